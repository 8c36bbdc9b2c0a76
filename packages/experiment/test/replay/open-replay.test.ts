import { simulate } from "@ndkpi/experiment";
import { TIMER_STARTS } from "@ndkpi/rnic/internal";
import { MAXULONG } from "@ndkpi/types";
import fc from "fast-check";
import { expect, test } from "vitest";
import vectors from "../fixtures/replay.json";
import { replayByTicks, TICK_NS } from "../support/tick-model.ts";

function run({ name: _name, expected: _expected, arrivalsNs, intervalUs, count, ...machine }) {
  return simulate({
    workload: { kind: "recording", timesNs: arrivalsNs },
    moderation: { intervalUs, count },
    ...machine,
  });
}

function expectAnswer(result, { latencyNs, ...exact }) {
  expect(result).toMatchObject(exact);
  if (latencyNs === null) expect(result.latencyNs).toBeNull();
  for (const [key, value] of Object.entries(latencyNs ?? {})) {
    const tolerance = { p50: 0.01, p99: 0.01, mean: 1e-12, max: 0 }[key];
    expect(Math.abs(result.latencyNs[key] - value), key).toBeLessThanOrEqual(value * tolerance);
  }
}

test.for(vectors)("$name", async (vector) => expectAnswer(await run(vector), vector.expected));

test("random replays agree with a model that steps through time tick by tick", async () => {
  const ticks = (most) => fc.nat(most).map((count) => count * TICK_NS);
  const scenario = fc.record({
    arrivalsNs: fc
      .array(ticks(300), { maxLength: 80, size: "max" })
      .map((times) => [0, ...times].sort((a, b) => a - b)),
    intervalUs: fc.oneof(fc.nat(12), fc.constant(MAXULONG)),
    count: fc.integer({ min: 0, max: 12 }),
    cqDepth: fc.constantFrom(12, 64),
    deliveryNs: ticks(6),
    interruptCostNs: ticks(6),
    completionCostNs: ticks(4),
    pollBatch: fc.integer({ min: 1, max: 8 }),
    timerStart: fc.constantFrom(...TIMER_STARTS),
  });
  const property = fc.asyncProperty(scenario, async (each) =>
    expectAnswer(await run(each), replayByTicks(each)),
  );
  await fc.assert(property, { seed: 1, numRuns: 500 });
});

test("time zero is the first arrival, also where settings apply late", async () => {
  const result = await simulate({
    workload: { kind: "recording", timesNs: [5000, 7000, 9000], speedup: 2 },
    adapter: "mlx4",
    cqDepth: 2,
    moderation: { intervalUs: 100 },
  });
  expect(result).toMatchObject({ overrunAtNs: 2000, arrivalSpanNs: 2000, interrupts: 0 });
});
