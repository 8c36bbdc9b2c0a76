import { simulate } from "@ndkpi/experiment";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { FREE } from "../support/costs.ts";
import { expectWithin } from "../support/near.ts";

const poisson = (ratePerSecond, completions = 100_000) => ({
  kind: "poisson",
  ratePerSecond,
  completions,
});
const constant = (ratePerSecond) => ({ kind: "constant", ratePerSecond, completions: 5000 });
const recording = (times, more) => ({
  kind: "recording",
  timesNs: Float64Array.from(times),
  ...more,
});
const loop = (inFlight, serviceNs) => ({
  kind: "closed-loop",
  inFlight,
  serviceNs,
  completions: 20_000,
});

describe("a thread's work", () => {
  test.for([0.3, 0.6, 0.8])("at a load of %d, queues as M/D/1 does", async (load) => {
    const workCostNs = 2000;
    const workload = poisson((1e9 * load) / workCostNs, 300_000);
    const result = await simulate({ ...FREE, workCostNs, workload });
    expectWithin(0.02, result.responseNs.mean, workCostNs * (1 + load / (2 * (1 - load))));
    expectWithin(0.01, result.cpuShare, load);
    expect(result.latencyNs.max).toBe(0);
  });

  test("waits while a later interrupt and its DPC run", async () => {
    const costs = { deliveryNs: 100, interruptCostNs: 500, completionCostNs: 200 };
    const result = await simulate({ ...costs, workCostNs: 5000, workload: recording([0, 3000]) });
    // The first work starts at 800, loses 700 and ends at 6,500. The second ends at 11,500.
    expect(result).toMatchObject({
      interrupts: 2,
      latencyNs: { mean: 600, max: 600 },
      responseNs: { mean: (6500 + 8500) / 2, max: 8500 },
      cpuBusyNs: 11_400,
    });
  });

  test("comes before a closed loop's next request", async () => {
    const result = await simulate({ ...FREE, workCostNs: 3000, workload: loop(1, 7000) });
    expectWithin(0.001, result.completionsPerSecond, 1e5);
    expect(result.responseNs.max).toBe(10_000);
  });

  test.for([1, 2, 8])("on a full CPU, shares it with one interrupt in %d", async (count) => {
    const result = await simulate({
      ...FREE,
      interruptCostNs: 1000,
      workCostNs: 2661,
      timerStart: "last-completion",
      workload: loop(256, 10_000),
      moderation: { intervalUs: 50, count },
    });
    expectWithin(0.01, result.completionsPerSecond, 1e9 / (2661 + 1000 / count));
    expectWithin(0.01, result.cpuShare, 1);
  });
});

test("CPU time is conserved, and no CPU has more than the clock gives it", async () => {
  const cost = fc.nat(3000);
  const scenario = fc.record({
    deliveryNs: cost,
    interruptCostNs: cost,
    completionCostNs: cost,
    workCostNs: cost,
    sendCompletions: fc.boolean(),
    queues: fc.integer({ min: 1, max: 4 }),
    cpus: fc.integer({ min: 1, max: 4 }),
    dpcBudget: fc.option(fc.integer({ min: 1, max: 20 })),
    moderation: fc.record({ intervalUs: fc.nat(30), count: fc.nat(12) }),
    seed: fc.nat(),
    workload: fc.oneof(
      fc.integer({ min: 1000, max: 80_000 }).map((rate) => poisson(rate, 300)),
      fc.integer({ min: 1, max: 16 }).map((n) => ({ ...loop(n, 4000), completions: 300 })),
    ),
  });
  const property = fc.asyncProperty(scenario, async (host) => {
    const result = await simulate(host);
    expect(result).toMatchObject({
      delivered: 300,
      sendCompletions: host.sendCompletions ? 300 : 0,
      cpuBusyNs:
        result.interrupts * host.interruptCostNs +
        (host.sendCompletions ? 600 : 300) * host.completionCostNs +
        300 * host.workCostNs,
    });
    expect(result.busiestCpuShare).toBeLessThanOrEqual(1.01);
    expect(result.busiestCpuShare).toBeLessThanOrEqual(result.cpuShare);
    expect(result.cpuShare).toBeLessThanOrEqual(1.000001 * host.cpus * result.busiestCpuShare);
    expect(result.longestDpcNs).toBeLessThanOrEqual(result.longestDispatchNs);
  });
  await fc.assert(property, { seed: 1, numRuns: 200 });
});

describe("overload", () => {
  test("begins where the work exceeds the time, and has no response time", async () => {
    const at = (rate) => simulate({ ...FREE, workCostNs: 1000, workload: constant(rate) });
    expect(await at(1e6)).toMatchObject({ overloaded: false, responseNs: { max: 1000 } });
    const result = await at(1.05e6);
    expect(result).toMatchObject({ overloaded: true, responseNs: null });
    expect(result.warnings.join()).toMatch(/overloaded/);
    expectWithin(0.001, result.completionsPerSecond, 1e6);
  });

  test("of a recorded client depends on whether it keeps a schedule", async () => {
    // One request every 100 µs, and each takes up to 350 µs.
    const issuedNs = Float64Array.from({ length: 1000 }, (_, index) => 100_000 * index);
    const doneNs = issuedNs.map((atNs, index) => atNs + 150_000 + ((index * 7919) % 200) * 1000);
    const order = [...issuedNs.keys()].sort((a, b) => doneNs[a] - doneNs[b]);
    const workload = recording(
      order.map((index) => doneNs[index]),
      { issuedNs: Float64Array.from(order, (index) => issuedNs[index]), replay: "closed" },
    );
    const at = (workCostNs) => simulate({ ...FREE, workCostNs, workload });
    expect((await at(80_000)).overloaded).toBe(false);
    expect(await at(125_000)).toMatchObject({ overloaded: true, responseNs: null });

    const waits = recording(
      issuedNs.map((atNs) => atNs + 99_000),
      { issuedNs, replay: "closed" },
    );
    const slowed = await simulate({ ...FREE, workCostNs: 125_000, workload: waits });
    expect(slowed).toMatchObject({ overloaded: false, input: { client: "waits" } });
  });

  test("of a plain host, or by the outside share, is a warning", async () => {
    const warningsOf = async (host) =>
      (await simulate({ ...FREE, ...host, workload: constant(1e5) })).warnings.join();
    expect(await warningsOf({ completionCostNs: 11_000 })).toMatch(/as fast as they arrive/);
    expect(await warningsOf({ completionCostNs: 9000 })).toBe("");
    expect(await warningsOf({ workCostNs: 8500, outsideCpuShare: 0.2 })).toMatch(/may not keep up/);
    expect(await warningsOf({ workCostNs: 7500, outsideCpuShare: 0.2 })).toBe("");
  });

  test("that interrupts cause is cured by moderation, or by a second CPU", async () => {
    // 3,400 ns a request with its interrupt, and one arrives every 3,000.
    const host = {
      ...FREE,
      interruptCostNs: 900,
      workCostNs: 2500,
      workload: constant(1e9 / 3000),
    };
    expect((await simulate(host)).overloaded).toBe(true);
    expect((await simulate({ ...host, moderation: { intervalUs: 50 } })).overloaded).toBe(false);
    expect((await simulate({ ...host, cpus: 2 })).overloaded).toBe(false);
  });
});

describe("send completions", () => {
  const host = { ...FREE, workCostNs: 1000, sendCompletions: true, workload: constant(1000) };

  test("double the interrupts at light load, and change no rate or response time", async () => {
    const result = await simulate(host);
    expect(result).toMatchObject({ interrupts: 10_000, responseNs: { max: 1000 } });
    expectWithin(0.001, result.completionsPerSecond, 1000);
  });

  test("count towards the moderation count", async () => {
    // Each send waits for the next request, which then finds the count met.
    const result = await simulate({ ...host, moderation: { intervalUs: 5000, count: 2 } });
    const alone = await simulate({
      ...host,
      sendCompletions: false,
      moderation: { intervalUs: 5000, count: 2 },
    });
    expect(alone.interrupts).toBe(2500);
    expectWithin(0.001, result.interrupts, 5000);
  });
});

test("with both ends moderated, a round trip waits out two intervals", async () => {
  const options = { ...FREE, workload: loop(1, 10_000), moderation: { intervalUs: 20 } };
  expectWithin(0.001, (await simulate(options)).completionsPerSecond, 1e6 / 30);
  const both = await simulate({ ...options, bothEnds: true });
  expectWithin(0.001, both.completionsPerSecond, 1e6 / 50);
  expect(both.interrupts).toBe(20_000);
  await expect(simulate({ workload: poisson(1000), bothEnds: true })).rejects.toThrow(
    /needs a closed loop/,
  );
});

test("a loop that stalls at its peer has no throughput", async () => {
  const options = { workload: loop(1, 10_000), bothEnds: true, sendCompletions: true };
  expect(await simulate({ ...options, moderation: { count: 2 } })).toMatchObject({
    delivered: 0,
    stranded: 1,
    completionsPerSecond: 0,
  });
});

describe("several CQs", () => {
  test.for([1, 4])("on %d CPUs each moderate their own share of the load", async (cpus) => {
    const result = await simulate({
      ...FREE,
      interruptCostNs: 100,
      queues: 4,
      cpus,
      workload: poisson(2e5),
      moderation: { intervalUs: 20 },
    });
    // Each CQ gets 50,000 a second, so λT is 1.
    expectWithin(0.01, result.interruptsPerSecond, 1e5);
    expectWithin(0.02, result.busiestCpuShare, 0.01 / cpus);
  });

  test("keep each recorded connection whole, so a heavy one makes one CPU the busiest", async () => {
    const times = Array.from({ length: 4000 }, (_, index) => 10_000 * index);
    const connections = Uint32Array.from(times, (_, index) => (index % 4 === 3 ? 1 : 0));
    const workload = recording(times, { connections });
    const result = await simulate({ ...FREE, workCostNs: 4000, cpus: 4, workload });
    expectWithin(0.001, result.cpuShare, 0.4);
    expectWithin(0.001, result.busiestCpuShare, 0.3);
    expect(result.warnings.join()).toMatch(/only 2 of the 4 CQs/);
  });
});

test.for([5, 20])("polling for %d µs takes the arrivals that come within it", async (spinUs) => {
  const result = await simulate({ ...FREE, spinUs, workload: poisson(1e5) });
  const missed = Math.exp(-spinUs / 10);
  expectWithin(0.02, result.interruptsPerSecond, 1e5 * missed);
  expectWithin(0.01, result.cpuShare, 1 - missed);
});

describe("a burst's DPC", () => {
  const burst = (size, options) =>
    simulate({ workload: recording(new Array(size).fill(0)), interruptCostNs: 900, ...options });

  test("is within Microsoft's guidance up to 100 µs", async () => {
    expect(await burst(500)).toMatchObject({ longestDpcNs: 100_000, warnings: [] });
    expect(await burst(501)).toMatchObject({
      longestDpcNs: 100_200,
      warnings: [expect.stringMatching(/advises at most 100 µs\. Have each DPC/)],
    });
  });

  test("is cut short by a budget, which leaves the CPU at DISPATCH_LEVEL", async () => {
    expect(await burst(1000, { dpcBudget: 50 })).toMatchObject({
      delivered: 1000,
      interrupts: 1,
      longestDpcNs: 10_000,
      longestDispatchNs: 200_900,
      warnings: [],
    });
  });

  test("trips the watchdog after 20 s, and many short ones after 120 s", async () => {
    const warningsOf = async (...args) => (await burst(...args)).warnings.join();
    expect(await warningsOf(199, { completionCostNs: 1e8 })).not.toMatch(/0x133/);
    expect(await warningsOf(201, { completionCostNs: 1e8 })).toMatch(/0x133/);
    const budgeted = { completionCostNs: 1e8, dpcBudget: 1 };
    expect(await warningsOf(1199, budgeted)).not.toMatch(/0x133/);
    expect(await warningsOf(1201, budgeted)).toMatch(/stays at DISPATCH_LEVEL.*0x133/);
  });
});

test("the outside parts are added to the figures, and change nothing else", async () => {
  const outside = { outsideP50Ns: 30_000, outsideP99Ns: 50_000, outsideCpuShare: 0.25 };
  const result = await simulate({ ...FREE, ...outside, workCostNs: 1000, workload: constant(1e5) });
  expect(result).toMatchObject({ interrupts: 5000, responseNs: { p50: 31_000, p99: 51_000 } });
  expectWithin(0.001, result.cpuShare, 0.35);

  const scaled = { ...FREE, ...outside, workCostNs: 1000, cpus: 4, workload: constant(4e5) };
  expectWithin(0.001, (await simulate(scaled)).busiestCpuShare, 0.35);
});
