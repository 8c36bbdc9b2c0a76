import { Simulation } from "@ndkpi/provider";
import { DISPATCH_LEVEL, PASSIVE_LEVEL } from "@ndkpi/types";
import { expect, test } from "vitest";
import { cqRig } from "../support/cq-rig.ts";

test("the clock stands still until every async function waits", async () => {
  const simulation = new Simulation();
  simulation.sleep(11);
  const seenNs = await simulation.run(async () => {
    await simulation.sleep(10);
    for (let hop = 0; hop < 1000; hop++) await Promise.resolve();
    return simulation.nowNs;
  });
  expect(seenNs).toBe(10);
});

test("a hold stops the clock for something real, and its failure fails the run", async () => {
  const simulation = new Simulation();
  simulation.sleep(5);
  const real = () => new Promise((resolve) => setTimeout(resolve, 5));
  expect(await simulation.run(() => simulation.hold(real()).then(() => simulation.nowNs))).toBe(0);
  simulation.hold(Promise.reject(new Error("export failed")));
  await expect(simulation.runCallbacks()).rejects.toThrow("export failed");
});

test("deferred work on one CPU takes turns, and on two runs side by side", async () => {
  const simulation = new Simulation();
  const host = simulation.addHost();
  const ran = [];
  for (const cpu of [1, 1, 2])
    host.defer(() => ran.push([host.nowNs, host.currentCpu, host.currentIrql]), 100, cpu);
  await simulation.runCallbacks();
  expect(ran).toEqual([
    [100, 1, DISPATCH_LEVEL],
    [100, 2, DISPATCH_LEVEL],
    [200, 1, DISPATCH_LEVEL],
  ]);
  expect(host.currentIrql).toBe(PASSIVE_LEVEL);
});

test("an error in a callback fails the run", async () => {
  const rig = cqRig();
  rig.onCallback = () => expect.unreachable("from the consumer");
  rig.arm();
  rig.place([1]);
  await expect(rig.callbackTimesUs()).rejects.toThrow("from the consumer");
});

test.for([[[2, 1]], [[-1]], [[0.0005]], [[Number.NaN]]])(
  "completion times %j are refused",
  ([timesUs]) => {
    expect(() => cqRig().place(timesUs)).toThrow(/whole nanoseconds, in order/);
  },
);

test("a bad option is named", () => {
  expect(() => new Simulation().addHost({ adapter: "mlx6" })).toThrow(/"mlx6".*mlx5/);
  expect(() => new Simulation().addHost({ deliveryNs: -1 })).toThrow(/deliveryNs/);
});
