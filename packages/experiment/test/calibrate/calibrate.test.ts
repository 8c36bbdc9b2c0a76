import { calibrate, parseMachine, simulate } from "@ndkpi/experiment";
import { Random } from "@ndkpi/rnic/internal";
import { MAXULONG } from "@ndkpi/types";
import { describe, expect, test } from "vitest";
import { isPoor } from "../../src/calibrate/quality.ts";
import { expectWithin } from "../support/near.ts";

const workload = { kind: "poisson", ratePerSecond: 40_000, completions: 40_000 };
const FIXED = { deliveryNs: 1100, completionCostNs: 200 };
const TRUTH = {
  ...FIXED,
  interruptCostNs: 3000,
  workCostNs: 8000,
  outsideP50Ns: 25_000,
  outsideP99Ns: 40_000,
};

/** What a machine shows under these intervals, on other arrivals than the fit's, each figure off by up to 2%. */
async function measured(machine, intervalsUs, seed = 7) {
  const random = new Random(seed);
  const noisy = (value) => value * (0.98 + 0.04 * random.fraction());
  const rows = [];
  for (const intervalUs of intervalsUs) {
    const run = await simulate({ ...machine, workload, seed, moderation: { intervalUs } });
    rows.push({
      intervalUs,
      count: MAXULONG,
      interruptsPerSecond: noisy(run.interruptsPerSecond),
      cpuShare: noisy(run.cpuShare),
      p50Us: noisy(run.responseNs.p50 / 1000),
      p99Us: noisy(run.responseNs.p99 / 1000),
    });
  }
  return rows;
}

const row = (intervalUs, figures) => ({ intervalUs, count: MAXULONG, ...figures });

test.for([
  ["first-completion", 7],
  ["last-interrupt", 8],
])("noisy figures give back a machine whose timer starts at %s", async ([timerStart, seed]) => {
  const measurements = await measured({ ...TRUTH, timerStart }, [0, 10, 40, 150], seed);
  const { machine, rows, next } = await calibrate({ ...FIXED, workload, measurements });

  expect(machine).toMatchObject({ ...FIXED, timerStart, outsideCpuShare: 0 });
  expectWithin(0.15, machine.interruptCostNs, TRUTH.interruptCostNs);
  expectWithin(0.05, machine.workCostNs, TRUTH.workCostNs);
  expectWithin(0.1, machine.outsideP50Ns, TRUTH.outsideP50Ns);
  expectWithin(0.1, machine.outsideP99Ns, TRUTH.outsideP99Ns);
  expect(machine.fit).toMatchObject({ settings: 4, isPoor: false, undetermined: [] });
  expect(machine.fit.fitted).not.toContain("deliveryNs");
  expect(machine.fit.leftOutError.worst).toBeLessThan(0.08);
  expect(rows.map((each) => Object.keys(each.leftOut).length)).toEqual([4, 4, 4, 4]);
  expect([0, 10, 40, 150]).not.toContain(next.intervalUs);

  const unseen = { workload, moderation: { intervalUs: 80 } };
  const truth = await simulate({ ...unseen, ...TRUTH, timerStart });
  const saved = parseMachine(JSON.parse(JSON.stringify(machine)));
  const predicted = await simulate({ ...unseen, machine: saved });
  expectWithin(0.03, predicted.cpuShare, truth.cpuShare);
  expectWithin(0.03, predicted.responseNs.p99, truth.responseNs.p99);
  expect([truth, predicted].map(({ assumptions }) => assumptions.costs)).toEqual([
    "assumed",
    "fitted",
  ]);
});

test("CPU use that the latencies cannot hold is put outside, with a warning", async () => {
  const held = { ...FIXED, timerStart: "first-completion" };
  const measurements = await measured({ ...TRUTH, ...held, outsideCpuShare: 0.3 }, [10, 100]);
  const { machine, warnings } = await calibrate({ ...held, workload, measurements });
  expectWithin(0.25, machine.outsideCpuShare, 0.3);
  expect(warnings.join()).toMatch(/unexplained/);
});

test.for([
  [0.3, false],
  [0.5, true],
])("one figure in twenty that is off by %d makes a poor fit: %s", ([error, expected]) => {
  const misses = [error, ...Array(19).fill(0)].map((each) => ({ error: each }));
  expect(isPoor(misses)).toBe(expected);
});

test("latencies in the wrong unit make a poor fit, and no overloaded machine", async () => {
  const measurements = [row(10, { p50Us: 0.051 }), row(100, { p50Us: 0.102 })];
  const { rows, warnings } = await calibrate({ ...FIXED, workload, measurements });
  expect(warnings.join()).toMatch(/poor.*units/);
  expect(rows[1].fitted.p50Us).toBeGreaterThan(10);
});

test.for([
  [0.69, []],
  [0.71, [expect.stringMatching(/more than 70% busy on row 1/)]],
])("a good fit to a CPU share of %d warns only if that is busy", async ([cpuShare, expected]) => {
  const { warnings } = await calibrate({
    ...FIXED,
    interruptCostNs: 0,
    timerStart: "first-completion",
    workload: { kind: "constant", ratePerSecond: 1e4, completions: 300 },
    measurements: [row(10, { cpuShare }), row(50, { cpuShare })],
  });
  expect(warnings).toEqual(expected);
});

describe("on throughput alone", () => {
  // A full CPU that takes 1,000 ns for an interrupt and 2,000 ns for a request.
  const options = {
    workload: { kind: "closed-loop", inFlight: 32, serviceNs: 10_000, completions: 4000 },
    timerStart: "first-completion",
    measurements: [1, 8].map((count) => ({
      intervalUs: 100,
      count,
      completionsPerSecond: 1e9 / (2000 + 1000 / count),
    })),
  };

  test("one seed gives one fit, on any number of threads", async () => {
    const fit = await calibrate({ ...options, threads: 1 });
    expect(await calibrate({ ...options, threads: 2 })).toEqual(fit);
    const { interruptCostNs, completionCostNs, workCostNs } = fit.machine;
    expectWithin(0.05, completionCostNs + workCostNs, 2000);
    expectWithin(0.15, interruptCostNs, 1000);
    expect(fit.machine.fit.undetermined).toContain("deliveryNs");
    expect(fit.machine.fit.fitted).not.toContain("outsideP50Ns");
    expect(fit.rows[0].leftOut).toBeNull();
  });

  test("a wrong value that is held fixed makes a poor fit, which later runs repeat", async () => {
    const { machine, warnings } = await calibrate({ ...options, workCostNs: 9000 });
    expect(machine).toMatchObject({ workCostNs: 9000, fit: { isPoor: true } });
    expect(warnings.join()).toMatch(/The fit is poor: it misses completions_per_second on row/);
    const later = await simulate({ workload: options.workload, machine });
    expect(later.warnings.join()).toMatch(/poor fit/);
  });
});

test.for([
  [38_000, true],
  [20_000, false],
])("a rate that goes from 38,000 to %i suggests a server's queue: %s", async ([rate, isQueue]) => {
  const { warnings } = await calibrate({
    ...FIXED,
    workCostNs: 0,
    timerStart: "first-completion",
    workload: { kind: "closed-loop", inFlight: 4, serviceNs: 100_000, completions: 400 },
    measurements: [
      row(0, { completionsPerSecond: 38_000 }),
      row(100, { completionsPerSecond: rate }),
    ],
    threads: 1,
  });
  expect(/same on row 1 and row 2.*may have a queue/.test(warnings.join())).toBe(isQueue);
});

test.for([
  [[], /Too few rows.*there are no rows/],
  [[row(10, { cpuShare: 0.5 })], /Too few rows.*there is 1 row/],
  [[row(10, { cpuShare: 0.5 }), row(10, { cpuShare: 0.51 })], /all 2 rows have the same setting/],
  [[row(10, { cpuShare: 0.5 }), row(10, { cpuShare: 0.9 })], /row 1 and row 2 contradict/],
  [
    [row(10, { interruptsPerSecond: 1000 }), row(100, { interruptsPerSecond: 9000 })],
    /row 2 moderates more, yet takes 9000/,
  ],
  [[row(10, { p50Us: 9, p99Us: 5 }), row(20, { p50Us: 9 })], /row 1 contradicts itself/],
  [[row(10, { cpuShare: 45 }), row(20, { cpuShare: 40 })], /One full CPU is 1, not 100/],
  [[10, 20].map((us) => row(us, { completionsPerSecond: 40_000 })), /nothing to fit/],
  [[row(10, {}), row(20, { cpuShare: 0.4 })], /row 1 has no figure/],
  [[row(MAXULONG, { cpuShare: 0.4 })], /STATUS_INVALID_PARAMETER_MIX/],
  [[row(10, { cpu: 0.4 })], /cpu/],
])("%j is refused by its cause", ([measurements, cause]) =>
  expect(calibrate({ workload, measurements })).rejects.toThrow(cause),
);
