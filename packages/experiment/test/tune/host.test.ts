import { simulate, tune } from "@ndkpi/experiment";
import { expect, test } from "vitest";
import { FREE } from "../support/costs.ts";
import { expectWithin } from "../support/near.ts";

const poisson = (ratePerSecond) => ({ kind: "poisson", ratePerSecond, completions: 10_000 });
const saturated = {
  ...FREE,
  interruptCostNs: 1000,
  workCostNs: 2000,
  workload: { kind: "closed-loop", inFlight: 64, serviceNs: 10_000, completions: 6000 },
};

test("seeking the most throughput wins back nearly all the time that interrupts took", async () => {
  const { verdict, best, baseline } = await tune({ ...saturated, goal: { mostThroughput: true } });
  expect(verdict).toBe("moderate");
  expectWithin(0.03, baseline.completionsPerSecond, 1e9 / 3000);
  expectWithin(0.03, best.completionsPerSecond, 1e9 / 2000);
});

test("the most throughput for one request in flight is with no moderation", async () => {
  const workload = { ...saturated.workload, inFlight: 1, completions: 500 };
  const result = await tune({ ...saturated, workload, goal: { mostThroughput: true } });
  expect(result.verdict).toBe("leave-off");
});

test.for([
  { workCostNs: 1500 },
  { sendCompletions: true },
  { queues: 3, cpus: 2 },
  { spinUs: 3 },
  { dpcBudget: 2 },
  { outsideCpuShare: 0.1 },
])("with %j, each point is what simulate gives", async (host) => {
  const options = { ...host, workload: { ...poisson(2e5), completions: 2000 } };
  const { points } = await tune({ ...options, intervalsUs: [5, 40], counts: [4] });
  expect(points.length).toBeGreaterThan(1);
  for (const { intervalUs, count, interrupts, cpuShare, longestDpcNs } of points) {
    expect(await simulate({ ...options, moderation: { intervalUs, count } })).toMatchObject({
      interrupts,
      cpuShare,
      longestDpcNs,
    });
  }
});

test("no setting is recommended that overloads the host", async () => {
  const host = { ...FREE, interruptCostNs: 1500, workCostNs: 2000, intervalsUs: [1, 50] };
  const cured = await tune({ ...host, workload: poisson(4e5) });
  expect(cured).toMatchObject({
    baseline: { overloaded: true },
    best: { intervalUs: 50, overloaded: false },
  });
  const hopeless = await tune({ ...host, workload: poisson(6e5) });
  expect(hopeless.best).toBeNull();
  expect(hopeless.warnings.join()).toMatch(/overloaded under every setting/);
});

test("polling and spreading stand beside the pick", async () => {
  const host = { ...FREE, workCostNs: 1000, queues: 4, intervalsUs: [20] };
  const { spread, baseline } = await tune({ ...host, workload: poisson(2e5) });
  expectWithin(0.03, baseline.busiestCpuShare, 0.2);
  expect(spread.cpus).toBe(4);
  expectWithin(0.06, spread.unmoderated.busiestCpuShare, 0.05);

  const alone = await tune({ ...FREE, intervalsUs: [20], workload: poisson(2e4) });
  expect(alone).toMatchObject({ spread: null, polling: { spinUs: 50 } });
  expectWithin(0.03, alone.polling.cpuShare, 1 - Math.exp(-1));
});

test("a pick that lengthens DPCs past the guidance says so", async () => {
  const options = {
    workload: { kind: "constant", ratePerSecond: 1e5, completions: 5000 },
    completionCostNs: 2000,
    goal: { maxP99Us: 2000 },
  };
  const warningsAt = async (intervalUs) =>
    (await tune({ ...options, intervalsUs: [intervalUs] })).warnings.join();
  // 1 ms gathers 100 completions, which take 200 µs.
  expect(await warningsAt(1000)).toMatch(/makes the longest DPC worse: it grows from 2 µs/);
  expect(await warningsAt(100)).not.toMatch(/DPC/);
});
