import { simulate, tune } from "@ndkpi/experiment";
import { BUILT_IN_PROFILES } from "@ndkpi/rnic";
import { TIMER_STARTS } from "@ndkpi/rnic/internal";
import { MAXULONG } from "@ndkpi/types";
import fc from "fast-check";
import { expect, test } from "vitest";
import { LateCounter } from "../../src/fast-replay/consumers.ts";
import { KernelRun } from "../../src/fast-replay/kernel.ts";
import { KernelFigures } from "../../src/fast-replay/kernel-figures.ts";
import { pollingFigures } from "../../src/fast-replay/polling-kernel.ts";
import { sharedTimes } from "../../src/workloads/arrivals.ts";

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
  "settings that share a run each equal the full stack, timer from %s",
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
          intervalsUs: [moderation.intervalUs, 3, 25, 60],
          counts,
        });
        for (const { intervalUs, count, meetsGoal, throughputKept, ...point } of points) {
          const full = await simulate({ ...options, moderation: { intervalUs, count } });
          // The pick's p99 is exact, and may lower its median.
          const { p50, p99, ...latencyNs } = point.latencyNs ?? {};
          expect(full).toMatchObject({ ...point, ...(point.latencyNs && { latencyNs }) });
        }
      },
    );
    await fc.assert(property, { seed: 2, numRuns: 50 });
  },
);

test.for(TIMER_STARTS)(
  "a replay that is long enough to count its latencies in a table equals the full stack, timer from %s",
  async (timerStart) => {
    const workload = { kind: "poisson", ratePerSecond: 1e6, completions: 40_000 };
    const timesNs = sharedTimes(workload, 1);
    let kernel: KernelFigures | undefined;
    // The table ends at 10 µs, so the longer settings have latencies on both sides of that.
    for (const count of [3, 12, MAXULONG]) {
      for (const intervalUs of [90, 60, 9, 2]) {
        const full = await simulate({ workload, timerStart, moderation: { intervalUs, count } });
        kernel ??= new KernelFigures(workload, timesNs, full.assumptions);
        expect(full).toMatchObject(kernel.of(full.effective));
      }
    }
  },
);

test("the search's count of late completions is that of the full stack's latencies", async () => {
  const property = fc.asyncProperty(
    scenario,
    roundNs(20_000),
    async ({ gapsNs, moderation, ...machine }, limitNs) => {
      const timesNs = timesFrom(gapsNs);
      let late = 0;
      const polled = (_, { count, placedNs, startNs, completionCostNs }) => {
        for (let k = 0; k < count; k++)
          if (startNs + k * completionCostNs - placedNs[k] > limitNs) late++;
      };
      const { effective, assumptions } = await simulate({
        ...machine,
        workload: { kind: "recording", timesNs },
        moderation,
        instrument: (simulation) => simulation.observe({ polled }),
      });
      fc.pre(effective !== null && late > 0);
      const givesUp = (mostLate) => {
        const counter = new LateCounter(limitNs, mostLate);
        new KernelRun(timesNs, assumptions).advance(effective, counter);
        return counter.hasGivenUp;
      };
      expect([givesUp(late - 1), givesUp(late)]).toEqual([true, false]);
    },
  );
  await fc.assert(property, { seed: 3, numRuns: 300 });
});

test("the kernel for polling equals the full stack, wherever it gives an answer", async () => {
  const property = fc.asyncProperty(
    scenario,
    fc.constantFrom(0.0015, 0.5, 1, 3, 50),
    fc.boolean(),
    async ({ gapsNs, moderation, ...machine }, spinUs, hasIssueTimes) => {
      const timesNs = timesFrom(gapsNs);
      const recordedNs = (request) => 100 * (request % 7);
      const issuedNs = hasIssueTimes ? timesNs.map((ns, at) => ns - recordedNs(at)) : undefined;
      const workload = { kind: "recording", replay: "open", timesNs, issuedNs };
      const full = await simulate({ ...machine, spinUs, workload });
      const figures = pollingFigures(timesNs, hasIssueTimes ? recordedNs : null, full.assumptions);
      fc.pre(figures !== null);
      expect(full).toMatchObject(figures);
    },
  );
  await fc.assert(property, { seed: 4, numRuns: 600 });
});

test.for(TIMER_STARTS)(
  "the kernel for DIM equals the full stack, wherever it gives an answer, timer from %s",
  async (timerStart) => {
    let changes = 0;
    const property = fc.asyncProperty(
      scenario,
      fc.constantFrom("ideal", { name: "coarse steps", intervalStepUs: 4, maxCount: 10 }, "mlx5"),
      fc.array(fc.integer({ min: 1, max: 4 }), { minLength: 20, maxLength: 20 }),
      async ({ gapsNs, moderation, ...machine }, adapter, paces) => {
        // DIM changes its setting only when the rate does, and after 64 interrupts.
        const timesNs = timesFrom(paces.flatMap((pace) => gapsNs.map((ns) => pace * ns)));
        const workload = { kind: "recording", timesNs };
        const full = await simulate({ ...machine, adapter, timerStart, workload, adaptive: "dim" });
        const figures = new KernelFigures(workload, timesNs, full.assumptions).underDim();
        fc.pre(figures !== null);
        changes += full.adaptive.changes;
        expect(full).toMatchObject(figures);
      },
    );
    await fc.assert(property, { seed: 5, numRuns: 100 });
    expect(changes).toBeGreaterThan(200);
  },
);
