import { simulate } from "@ndkpi/experiment";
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
