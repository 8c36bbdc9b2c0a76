import { simulate } from "@ndkpi/experiment";
import { BUILT_IN_PROFILES } from "@ndkpi/rnic";
import fc from "fast-check";
import { expect, test } from "vitest";
import { FREE } from "../support/costs.ts";

const loop = (workload, options) =>
  simulate({
    ...FREE,
    workload: { kind: "closed-loop", serviceNs: 10_000, completions: 2400, ...workload },
    ...options,
  });

test.for([
  [1, 1, 20],
  [4, 1, 50],
  [12, 5, 7],
])(
  "%d in flight on %d connections complete every service time plus %d µs",
  async ([inFlight, connections, intervalUs]) => {
    const result = await loop({ inFlight, connections }, { moderation: { intervalUs, count: 16 } });
    expect(result).toMatchObject({ delivered: 2400, interrupts: 2400 / inFlight });
    expect(result.completionsPerSecond).toBeCloseTo(
      (inFlight * 1e9) / (10_000 + 1000 * intervalUs),
      3,
    );
  },
);

test("a round trip adds up the adapter, the wire and the host", async () => {
  const adapter = { name: "slow", linkGbps: 8, linkLatencyNs: 700, requestNs: 50 };
  const result = await loop(
    { inFlight: 1, messageBytes: 1000 },
    { adapter, deliveryNs: 30, interruptCostNs: 40, completionCostNs: 900 },
  );
  expect(result.arrivalSpanNs / 2400).toBe(10_000 + 2 * (50 + 1000 + 700) + 30 + 40 + 900);
});

test.for(["exponential", "uniform"])("%s service keeps its mean", async (serviceDistribution) => {
  const result = await loop({ inFlight: 4, serviceDistribution, completions: 200_000 });
  expect(Math.abs(result.completionsPerSecond / 400_000 - 1)).toBeLessThan(0.01);
  expect(result.interrupts).toBeGreaterThan(190_000);
});

test("a count above the requests in flight, with no timer, stalls the loop", async () => {
  const result = await loop({ inFlight: 4 }, { moderation: { count: 8 } });
  expect(result).toMatchObject({
    delivered: 0,
    stranded: 4,
    warnings: [expect.stringContaining("stalled after 0 of 2400")],
  });
});

test.for(["ideal", "mlx5"])("more answers than the CQ holds overrun it, on %s", async (adapter) => {
  const result = await loop({ inFlight: 64 }, { adapter, cqDepth: 4, deliveryNs: 5000 });
  expect(result).toMatchObject({ delivered: 0, stranded: 0, overrunAtNs: expect.any(Number) });
});

test("a message must fit the adapter's MaxTransferLength", async () => {
  const adapter = { name: "short", maxTransferLength: 4096 };
  const longest = await loop({ inFlight: 1, messageBytes: 4096, completions: 10 }, { adapter });
  expect(longest.delivered).toBe(10);
  await expect(loop({ inFlight: 1, messageBytes: 4097 }, { adapter })).rejects.toThrow(
    "at most 4096 bytes, not 4097",
  );
});

test("a loop that nothing watches equals one that posts every message", async () => {
  // Few and round values, so that many events fall on one instant.
  const ns = fc.constantFrom(0, 100, 1000);
  const shapes = fc.record({
    inFlight: fc.integer({ min: 3, max: 20 }),
    connections: fc.integer({ min: 1, max: 3 }),
    serviceNs: ns,
    serviceDistribution: fc.constantFrom("fixed", "exponential"),
    messageBytes: fc.constantFrom(1, 4096, 100_000),
    completions: fc.constant(120),
  });
  const hosts = fc.record({
    adapter: fc.constantFrom(...BUILT_IN_PROFILES.map(({ name }) => name)),
    cqDepth: fc.constantFrom(16, 64),
    deliveryNs: ns,
    interruptCostNs: ns,
    completionCostNs: ns,
    workCostNs: fc.constantFrom(0, 0, 300),
    spinUs: fc.constantFrom(0, 0, 2),
    bothEnds: fc.boolean(),
    queues: fc.integer({ min: 1, max: 2 }),
  });
  const controls = fc.constantFrom(
    {},
    { adaptive: "dim" },
    { moderation: { intervalUs: 1 } },
    { moderation: { intervalUs: 20, count: 4 } },
    { moderation: { count: 8 } },
  );
  const outcome = (run) => run.catch(({ message }) => message);
  await fc.assert(
    fc.asyncProperty(shapes, hosts, controls, async (shape, host, control) => {
      const posted = await outcome(loop(shape, { ...host, ...control, instrument() {} }));
      expect(await outcome(loop(shape, { ...host, ...control }))).toEqual(posted);
      fc.pre(posted.status === "STATUS_SUCCESS");
    }),
    { numRuns: 300, seed: 1 },
  );
});
