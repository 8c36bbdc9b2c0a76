import { expect, test } from "vitest";
import { withLowerableLimits } from "../../../../test/support/lowered-limits.ts";

const { lower, calibrate, simulate, tune } = await withLowerableLimits(
  new URL("../../src/workloads/limits.ts", import.meta.url),
  () => import("../../src/index.ts"),
);

const steady = (completions) => ({ kind: "constant", ratePerSecond: 1e6, completions });
const loop = { kind: "closed-loop", inFlight: 20_000, serviceNs: 1, completions: 10 };

// These are refused before any work is done, so their real values are quick to reach.
test.for([
  ["connections", { workload: { ...loop, connections: 10_001 } }, /connections.*10,?000/],
  [
    "a message",
    { workload: { ...loop, messageBytes: 2 ** 28 + 1 } },
    /messageBytes.*268,?435,?456/,
  ],
  ["CQs", { workload: steady(10), queues: 1025 }, /queues.*1,?024/],
  ["CPUs", { workload: steady(10), cpus: 1025 }, /cpus.*1,?024/],
])("one more than the limit on %s is refused", async ([, options, cause]) => {
  await expect(simulate(options)).rejects.toThrow(cause);
});

test("a calibration takes at most 200 rows", async () => {
  const measurements = Array.from({ length: 201 }, (_, at) => ({
    intervalUs: at,
    count: 8,
    p50Us: 30,
  }));
  await expect(calibrate({ workload: steady(10), measurements })).rejects.toThrow(
    "at most 200 rows",
  );
});

test("a search takes MAX_SEARCHED_COMPLETIONS, and refuses one more", async () => {
  lower({ MAX_SEARCHED_COMPLETIONS: 30 });
  const search = (completions) =>
    tune({ workload: steady(completions), intervalsUs: [5], counts: [2], threads: 1 });
  await search(30);
  await expect(search(31)).rejects.toThrow("at most 30 completions, not 31");
});

test("more waiting requests than MAX_BACKLOG count as overload", async () => {
  // Batches of ten, whose work takes a tenth of the CPU.
  const options = {
    workload: { ...steady(1000), ratePerSecond: 1e5 },
    moderation: { count: 10 },
    workCostNs: 1000,
  };
  lower({ MAX_BACKLOG: 10 });
  expect(await simulate(options)).toMatchObject({ overloaded: false });
  lower({ MAX_BACKLOG: 9 });
  expect(await simulate(options)).toMatchObject({ overloaded: true });
});
