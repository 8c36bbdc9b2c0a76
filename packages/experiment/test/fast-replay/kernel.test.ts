import { simulate, tune } from "@ndkpi/experiment";
import { BUILT_IN_PROFILES } from "@ndkpi/rnic";
import { TIMER_STARTS } from "@ndkpi/rnic/internal";
import { MAXULONG } from "@ndkpi/types";
import fc from "fast-check";
import { expect, test } from "vitest";
import { KernelFigures } from "../../src/fast-replay/kernel-figures.ts";

const stubborn = {
  name: "stubborn",
  maxIntervalUs: 9,
  maxCount: 20,
  canSwitchOffInterval: false,
  canSwitchOffCount: false,
};
const cases = [...BUILT_IN_PROFILES, stubborn].flatMap((adapter) =>
  TIMER_STARTS.map((timerStart) => ({ name: adapter.name, adapter, timerStart })),
);

// Round values make ties between arrivals, timers and polls common.
const roundNs = (most) =>
  fc.oneof(
    fc.nat(most / 500).map((steps) => steps * 500),
    fc.nat(most),
  );
const scenario = fc.record({
  gapsNs: fc.array(fc.oneof({ arbitrary: roundNs(1500), weight: 6 }, roundNs(20_000)), {
    maxLength: 150,
    size: "max",
  }),
  moderation: fc.record({
    intervalUs: fc.oneof(fc.nat(12), fc.constantFrom(70, MAXULONG)),
    count: fc.oneof(fc.nat(14), fc.constant(MAXULONG)),
  }),
  cqDepth: fc.constantFrom(1, 3, 8, 12, 4096),
  deliveryNs: roundNs(2000),
  interruptCostNs: roundNs(1000),
  completionCostNs: roundNs(1000),
  pollBatch: fc.integer({ min: 1, max: 20 }),
  dpcBudget: fc.option(fc.integer({ min: 1, max: 20 }), { freq: 2 }),
  cpus: fc.constantFrom(1, 2),
  queues: fc.constant(1),
});

function timesFrom(gapsNs) {
  const timesNs = Float64Array.of(0, ...gapsNs);
  for (let index = 1; index < timesNs.length; index++) timesNs[index] += timesNs[index - 1];
  return timesNs;
}

test.for(cases)(
  "the kernel equals the full stack on $name, timer from $timerStart",
  async ({ adapter, timerStart }) => {
    const property = fc.asyncProperty(scenario, async ({ gapsNs, moderation, ...machine }) => {
      const timesNs = timesFrom(gapsNs);
      const workload = { kind: "recording", timesNs };
      const full = await simulate({
        ...machine,
        adapter,
        timerStart,
        workload,
        moderation: adapter.supportsModeration === false ? undefined : moderation,
      });
      fc.pre(full.effective !== null);
      const kernel = new KernelFigures(workload, timesNs, full.assumptions);
      expect(full).toMatchObject(kernel.of(full.effective));
    });
    await fc.assert(property, { seed: 1, numRuns: 200 });
  },
);

test.for(TIMER_STARTS)(
  "counts that share a run each equal the full stack, timer from %s",
  async (timerStart) => {
    const counts = fc.shuffledSubarray([0, 1, 2, 3, 4, 5, 6, 7, 8, 10, 13, 200, MAXULONG], {
      minLength: 6,
    });
    const property = fc.asyncProperty(
      scenario,
      counts,
      async ({ gapsNs, moderation, ...machine }, counts) => {
        const options = {
          ...machine,
          timerStart,
          workload: { kind: "recording", timesNs: timesFrom(gapsNs) },
        };
        const { points } = await tune({
          ...options,
          intervalsUs: [moderation.intervalUs, 3],
          counts,
        });
        for (const { intervalUs, count, status, interrupts, causes, latencyNs } of points) {
          const full = await simulate({ ...options, moderation: { intervalUs, count } });
          expect([status, interrupts, causes, latencyNs?.mean]).toEqual([
            full.status,
            full.interrupts,
            full.causes,
            full.latencyNs?.mean,
          ]);
        }
      },
    );
    await fc.assert(property, { seed: 2, numRuns: 100 });
  },
);
