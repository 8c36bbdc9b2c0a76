import { fileURLToPath } from "node:url";
import { simulate, tune } from "@ndkpi/experiment";
import { readArrivals } from "@ndkpi/trace";
import { MAXULONG } from "@ndkpi/types";
import fc from "fast-check";
import { expect, test } from "vitest";
import { screen } from "../../src/fast-replay/screen.ts";
import { assumptionsOf } from "../../src/machine/setup.ts";
import { Arrivals } from "../../src/workloads/arrivals.ts";
import { FREE } from "../support/costs.ts";

const range = (first, last) =>
  Array.from({ length: last - first + 1 }, (_, index) => first + index);
const COUNTS = [...range(2, 256), MAXULONG];
const sweepAll = (options, longestUs) =>
  tune({ ...options, intervalsUs: range(1, longestUs), counts: COUNTS });

const { timesNs } = await readArrivals(
  fileURLToPath(new URL("../../../../examples/randread.iolog", import.meta.url)),
);
const poisson = { kind: "poisson", ratePerSecond: 1e6, completions: 8000 };
const bursts = {
  kind: "bursts",
  ratePerSecond: 6e5,
  completions: 8000,
  burstSize: 12,
  burstGapNs: 300,
};
const recorded = { kind: "recording", timesNs, speedup: 1 };

test.for([
  [poisson, "ideal"],
  [poisson, "mlx5"],
  [bursts, "ideal"],
  [bursts, "coarse"],
  [recorded, "mlx4"],
  [recorded, "mlx5"],
])(
  "the pick matches an exhaustive sweep, and the shortcut is within 2%%: %#",
  async ([workload, adapter]) => {
    const options = { workload, adapter, goal: { maxP99Us: 20 } };
    const fewest = (await sweepAll(options, 40)).best.interrupts;
    const { best } = await tune(options);
    expect(best.interrupts).toBe(fewest);
    expect(best.latencyNs.p99).toBeLessThanOrEqual(20_000);

    const times = Float64Array.from(
      Array.from(new Arrivals(workload, 1).chunks(), (chunk) => [...chunk]).flat(),
    );
    const screening = {
      intervalsUs: range(1, 40).reverse(),
      counts: COUNTS.toReversed(),
      maxP99Ns: 20_000,
      mostInterrupts: Infinity,
      exhaustive: false,
    };
    expect(screen(times, assumptionsOf({ adapter }), screening).interrupts).toBeLessThanOrEqual(
      1.02 * fewest,
    );
  },
);

test("on small random workloads the search finds what a sweep finds", async () => {
  const scenario = fc.record({
    arrivals: fc.array(fc.nat(300_000), { minLength: 1, maxLength: 300, size: "max" }),
    maxP99Us: fc.integer({ min: 2, max: 10 }),
    cqDepth: fc.constantFrom(6, 4096),
    timerStart: fc.constantFrom("first-completion", "last-interrupt", "last-completion"),
  });
  const property = fc.asyncProperty(scenario, async ({ arrivals, maxP99Us, ...machine }) => {
    const options = {
      ...machine,
      workload: { kind: "recording", timesNs: arrivals.sort((a, b) => a - b) },
      goal: { maxP99Us },
    };
    const swept = await tune({
      ...options,
      intervalsUs: range(1, 2 * maxP99Us),
      counts: [...range(2, 60), MAXULONG],
    });
    expect((await tune(options)).best?.interrupts ?? Infinity).toBeLessThanOrEqual(
      swept.best?.interrupts ?? Infinity,
    );
  });
  await fc.assert(property, { seed: 1, numRuns: 30 });
});

test("a count that fits the bursts is found, though its neighbours are loses throughput", async () => {
  const times = range(0, 9999).map((index) => Math.floor(index / 50) * 20_000 + (index % 50));
  const { best } = await tune({
    ...FREE,
    workload: { kind: "recording", timesNs: times },
    goal: { maxP99Us: 21 },
  });
  // Two bursts an interrupt: a third would wait 40 µs.
  expect(best.interrupts).toBe(100);
});

test("the p99 that is held to the goal is exact", async () => {
  const workload = {
    kind: "recording",
    timesNs: [0, ...range(1, 199).map((index) => index * 1e6 + 1), 199e6 + 1 + 1e6],
  };
  const goalFor = async (maxP99Us) =>
    (await tune({ ...FREE, deliveryNs: 1001, workload, goal: { maxP99Us } })).best;
  expect([(await goalFor(1.001))?.latencyNs.p99, await goalFor(1)]).toEqual([1001, null]);
});

test("the pick's p99 is the nearest rank of its latencies", async () => {
  const { best } = await tune({ workload: poisson, goal: { maxP99Us: 33 } });
  const latencies = [];
  const polled = (_, { count, placedNs, startNs }) =>
    latencies.push(...range(0, count - 1).map((k) => startNs + 200 * k - placedNs[k]));
  await simulate({
    workload: poisson,
    moderation: { intervalUs: best.intervalUs, count: best.count },
    instrument: (simulation) => simulation.observe({ polled }),
  });
  expect(best.latencyNs.p99).toBe(latencies.sort((a, b) => a - b)[7920 - 1]);
});

test.for([{ maxInterruptsPerSecond: 60_000 }, { maxCpuShare: 0.25 }])(
  "a budget of %j gets the lowest p99, within 2%%",
  async (goal) => {
    const lowest = (
      await tune({
        workload: poisson,
        goal,
        intervalsUs: range(1, 60),
        counts: [...range(2, 60), MAXULONG],
      })
    ).best;
    const { best } = await tune({ workload: poisson, goal });
    expect(best.latencyNs.p99).toBeLessThanOrEqual(1.02 * lowest.latencyNs.p99);
    expect(best.interruptsPerSecond <= 60_000 && best.cpuShare <= (goal.maxCpuShare ?? 1)).toBe(
      true,
    );
  },
);

test("off is recommended when moderation gains nothing, or is not there", async () => {
  const sparse = { kind: "constant", ratePerSecond: 1000, completions: 200 };
  for (const options of [{ workload: sparse }, { workload: poisson, adapter: "unmoderated" }]) {
    expect((await tune({ ...options, goal: { maxP99Us: 50 } })).best).toMatchObject({
      intervalUs: 0,
      count: 0,
    });
  }
});

test("neither count-only moderation nor an overrun is recommended, though they have fewer interrupts", async () => {
  const workload = { kind: "constant", ratePerSecond: 1e6, completions: 6400 };
  const { best, points } = await tune({
    ...FREE,
    workload,
    cqDepth: 64,
    goal: { maxP99Us: 1000 },
    intervalsUs: [9, 500, MAXULONG],
    counts: [64, MAXULONG],
  });
  expect(points.map((point) => point.effective && (point.overrunAtNs ?? point.interrupts))).toEqual(
    [640, 640, 100, 64_000, 100, null],
  );
  expect(best).toMatchObject({ intervalUs: 500, count: 64 });
});

test("only what the adapter can apply is searched", async () => {
  const adapter = { name: "odd", intervalStepUs: 7, maxIntervalUs: 30, maxCount: 10 };
  for (const { intervalUs, count, effective } of (
    await tune({ workload: poisson, adapter, goal: { maxP99Us: 100 } })
  ).points) {
    expect(effective).toMatchObject({ intervalUs, count });
  }
});

test("a closed loop keeps its floor on throughput, with one interrupt for all that is in flight", async () => {
  const workload = { kind: "closed-loop", inFlight: 8, serviceNs: 10_000, completions: 800 };
  const { best, whatIf } = await tune({
    workload,
    adapter: "mlx4",
    goal: { minCompletionsPerSecond: 400_000 },
  });
  expect(best.interrupts).toBeLessThanOrEqual(100);
  expect([best.completionsPerSecond >= 400_000, whatIf.halfLoad.meetsGoal]).toEqual([true, false]);
});

test("threads change nothing", async () => {
  const options = { workload: bursts, goal: { maxP99Us: 30 } };
  expect(await tune({ ...options, threads: 2 })).toEqual(await tune({ ...options, threads: 0 }));
});

test.for([0, 2])("an abort stops a search on %d threads", async (threads) => {
  const controller = new AbortController();
  const search = sweepAll(
    {
      workload: poisson,
      threads,
      signal: controller.signal,
      onProgress: () => controller.abort(new Error("enough")),
    },
    100,
  );
  await expect(search).rejects.toThrow("enough");
});
