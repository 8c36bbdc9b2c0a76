import {
  NDK_CQ_NOTIFY_ANY as ANY,
  NDK_CQ_NOTIFY_ERRORS as ERRORS,
  MAXULONG,
  NdkOperationTypeSend,
  NDK_CQ_NOTIFY_SOLICITED as SOLICITED,
  STATUS_BUFFER_OVERFLOW,
  STATUS_INTERNAL_ERROR,
  STATUS_INVALID_PARAMETER,
  STATUS_PENDING,
  STATUS_SUCCESS,
} from "@ndkpi/types";
import { expect, test } from "vitest";
import { cqRig } from "../support/cq-rig.ts";

// The choices of our model. What the contract demands is in the conformance suite.

test("unsolicited completions are tallied but open no window, and polling lowers no tally", async () => {
  const rig = cqRig({ rearm: false });
  rig.moderate(100, 3);
  rig.arm(SOLICITED);
  rig.place([1, 2, 3]);
  rig.at(5, () => rig.poll());
  rig.place([500], { solicited: true });
  await rig.callbackTimesUs();
  expect(rig.interrupts).toEqual([{ atUs: 500, cause: "count", tally: 4 }]);
});

test("a new entry satisfies an arm without deferral; an old one only adds to the tally", async () => {
  const rig = cqRig({ rearm: false });
  rig.moderate(100, 2);
  rig.place([1, 30]);
  rig.at(10, () => rig.arm());
  rig.at(20, () => rig.arm());
  await rig.callbackTimesUs();
  expect(rig.interrupts).toEqual([
    { atUs: 10, cause: "unmoderated", tally: 1 },
    { atUs: 30, cause: "count", tally: 2 },
  ]);
});

test("an entry that was polled, or does not match, satisfies no arm", async () => {
  const rig = cqRig({ rearm: false });
  rig.place([1], { solicited: true });
  rig.place([2]);
  rig.at(5, () => rig.poll(1) && rig.arm(SOLICITED));
  expect(await rig.callbackTimesUs()).toEqual([]);
});

test("an arm during an open window changes nothing", async () => {
  const rig = cqRig({ rearm: false });
  rig.moderate(100, MAXULONG);
  rig.arm();
  rig.place([0, 200]);
  rig.at(50, () => rig.arm());
  expect(await rig.callbackTimesUs()).toEqual([100]);
});

test.for([ANY, SOLICITED, ERRORS])(
  "an overrun is reported at once, and once, to arm type %d",
  async (type) => {
    const rig = cqRig({ depth: 2 });
    rig.moderate(100, MAXULONG);
    rig.arm(type);
    rig.place([0, 1, 2, 3]);
    rig.at(10, () => rig.arm());
    await rig.callbackTimesUs();
    expect(rig.callbacks).toEqual([{ atUs: 2, status: STATUS_BUFFER_OVERFLOW }]);
    expect(rig.poll()).toBe(0);
  },
);

test("an error waits for the next arm", async () => {
  const rig = cqRig();
  rig.host.breakCq(rig.cq);
  rig.at(7, () => rig.arm(ERRORS));
  await rig.callbackTimesUs();
  expect(rig.callbacks).toEqual([{ atUs: 7, status: STATUS_INTERNAL_ERROR }]);
});

test("a resize keeps the entries in order, and refuses to lose any", async () => {
  const { cq, place, resize, callbackTimesUs } = cqRig({ depth: 32, profile: { maxCqDepth: 64 } });
  place(
    Array.from({ length: 20 }, (_, index) => index),
    { result: { Type: NdkOperationTypeSend } },
  );
  await callbackTimesUs();
  expect([19, 65, 0, 20].map(resize)).toEqual([
    STATUS_BUFFER_OVERFLOW,
    STATUS_INVALID_PARAMETER,
    STATUS_INVALID_PARAMETER,
    STATUS_SUCCESS,
  ]);
  const results = [];
  expect(cq.Dispatch.NdkGetCqResultsEx(cq, results, 64)).toBe(20);
  expect(results.map((result) => result.RequestContext)).toEqual([...Array(20).keys()]);
  expect(results[19].Type).toBe(NdkOperationTypeSend);
});

test("a close from the callback pends until the callback returns, and no callback follows", async () => {
  const rig = cqRig();
  const order = [];
  rig.onCallback = () =>
    order.push(rig.cq.Dispatch.NdkCloseCq(rig.cq, () => order.push("closed"), null));
  rig.arm();
  rig.place([1, 2]);
  expect(await rig.callbackTimesUs()).toEqual([1]);
  expect(order).toEqual([STATUS_PENDING, "closed"]);
});

test("an interrupt that is on its way when the CQ closes gives no callback", async () => {
  const rig = cqRig({ host: { deliveryNs: 5000 } });
  rig.arm();
  rig.place([1]);
  rig.at(2, () => rig.cq.Dispatch.NdkCloseCq(rig.cq, () => {}, null));
  expect(await rig.callbackTimesUs()).toEqual([]);
});
