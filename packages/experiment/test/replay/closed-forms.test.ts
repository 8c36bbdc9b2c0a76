import { simulate } from "@ndkpi/experiment";
import { expect, test } from "vitest";
import { FREE } from "../support/costs.ts";
import { expectWithin } from "../support/near.ts";

const poisson = (ratePerSecond) => ({ kind: "poisson", ratePerSecond, completions: 500_000 });

test.for([
  [1e4, 20],
  [2e5, 10],
  [1e6, 50],
])("Poisson at %d per second, interval %d µs alone", async ([rate, intervalUs]) => {
  const result = await simulate({ ...FREE, workload: poisson(rate), moderation: { intervalUs } });
  const load = (rate * intervalUs) / 1e6;
  expectWithin(0.01, result.interruptsPerSecond, rate / (1 + load));
  expectWithin(0.01, result.latencyNs.mean, (intervalUs * 1000 * (1 + load / 2)) / (1 + load));
});

test.for([
  [1e4, 2],
  [1e6, 16],
])("Poisson at %d per second, count %d alone", async ([rate, count]) => {
  const result = await simulate({ ...FREE, workload: poisson(rate), moderation: { count } });
  expectWithin(0.01, result.interruptsPerSecond, rate / count);
  expectWithin(0.01, result.latencyNs.mean, (1e9 * (count - 1)) / (2 * rate));
});

test("a constant rate keeps its spacing without drift", async () => {
  const result = await simulate({
    workload: { kind: "constant", ratePerSecond: 300_000, completions: 300_001 },
  });
  expect(result.arrivalSpanNs).toBe(1e9);
});

test("bursts keep their average rate, and a count of their size gives one interrupt each", async () => {
  const workload = {
    kind: "bursts",
    ratePerSecond: 1e5,
    completions: 1_000_000,
    burstSize: 10,
    burstGapNs: 1000,
  };
  const result = await simulate({ ...FREE, workload, moderation: { count: 10 } });
  expectWithin(0.01, result.completionsPerSecond, 1e5);
  expect(result).toMatchObject({ interrupts: 100_000, latencyNs: { mean: 4500, max: 9000 } });
});

test("one seed gives one result, and another seed another", async () => {
  const run = (seed) => simulate({ workload: { ...poisson(1e6), completions: 1000 }, seed });
  expect(await run(7)).toEqual(await run(7));
  expect((await run(8)).arrivalSpanNs).not.toBe((await run(7)).arrivalSpanNs);
});
