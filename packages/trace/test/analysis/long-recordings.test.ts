import { expect, test } from "vitest";
import { EventTape } from "../../src/analysis/timing/event-tape.ts";
import { analyzed } from "../support/analyzing.ts";

const each = (count, make) => Array.from({ length: count }, (_, index) => make(index));
const table = (rows) => `time_us,source,event,count,interval_us\n${rows.join("")}`;

test("rows in any order are sorted, and those of one time keep the file's order", async () => {
  const WINDOWS = 30_000;
  // 7,919 is a prime, so this visits every window once.
  const scattered = (row) => each(WINDOWS, (at) => row(100 * ((at * 7919) % WINDOWS), at % 3));
  const { sources, verdict } = await analyzed(
    table([
      ...each(3, (cq) => `0,${cq},moderated,max,50\n`),
      // An interrupt lies 30,000 rows before the poll of its own microsecond.
      ...scattered((us, cq) => `${us + 50},${cq},interrupt,,\n`),
      ...scattered((us, cq) => `${us + 50},${cq},polled,1,\n`),
      ...scattered((us, cq) => `${us},${cq},armed,,\n`),
      ...scattered((us, cq) => `${us},${cq},placed,,\n`),
    ]),
  );
  const exactly = (ns) => ({ mean: ns, max: ns });
  const figures = {
    interrupts: WINDOWS / 3,
    gapNs: exactly(300_000),
    deferralNs: exactly(50_000),
    latencyNs: exactly(50_000),
    dpcDelayNs: null,
    batchSize: exactly(1),
  };
  expect({ verdict, sources }).toMatchObject({
    verdict: "passed",
    sources: each(3, () => figures),
  });
});

test("a source with megabytes of events loses none, beside one with a few", async () => {
  const rows = each(400_000, (at) => `${10 * at},${at < 2 ? "rare" : "busy"},interrupt,,\n`);
  const { sources } = await analyzed(table(rows), { activity: true });
  expect(sources).toMatchObject([
    { name: "busy", interrupts: 399_998, gapNs: { mean: 10_000, max: 10_000 } },
    { name: "rare", interrupts: 2 },
  ]);
  const drawn = sources.map(({ activity }) => activity.interrupts.reduce((a, b) => a + b));
  expect(drawn).toEqual([399_998, 2]);
});

test("a tape plays every kind of event as it was recorded", () => {
  const events = [
    { kind: "sized", depth: 64 },
    { kind: "sized", depth: 32, isResize: true },
    { kind: "moderated", intervalUs: 50, count: 2 ** 32 - 1 },
    { kind: "moderated", intervalUs: 0, count: 3, appliedAfterNs: 0 },
    { kind: "armed", type: "solicited" },
    { kind: "placed", solicited: true },
    { kind: "interrupt" },
    { kind: "interrupt", cause: "interval", deferralNs: 1, handlerNs: 2, dpcDelayNs: 3 },
    { kind: "serviced", handlerNs: 4 },
    { kind: "serviced", dpcDelayNs: 5 },
    { kind: "notified" },
    { kind: "polled", count: 2 },
    { kind: "handled", latencyNs: 6 },
    { kind: "handled", latencyNs: 7, isSend: false },
    { kind: "unhandled" },
    { kind: "ended" },
  ].map((event, at) => ({ ...event, atNs: (at * 7919) % 100 }));
  const [tape, played] = [new EventTape(), []];
  for (const event of events) tape.record(event);
  tape.play((event) => played.push(event));
  expect(played).toEqual(events);
});
