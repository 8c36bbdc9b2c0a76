import { simulate, tune } from "@ndkpi/experiment";
import { expect, test } from "vitest";
import { exponential, FAMILIES, jittered, run } from "../support/programs.ts";

const SAMPLE = { sampleRequests: 2000, threads: 0 };
const WINDOW = { window: 8, service: jittered(20_000, 0.5), spanNs: 3e7 };

/** One recording after another, with a pause between them. */
function joined(pauseNs, ...programs) {
  const all = { kind: "recording", replay: "auto", timesNs: [], issuedNs: [], connections: [] };
  for (const [seed, program] of programs.entries()) {
    const { timesNs, issuedNs, connections } = run(program, {}, seed + 1).workload;
    const originNs = seed === 0 ? 0 : all.timesNs.at(-1) + pauseNs;
    all.timesNs.push(...timesNs.map((ns) => originNs + ns));
    all.issuedNs.push(...issuedNs.map((ns) => originNs + ns));
    all.connections.push(...connections);
  }
  return all;
}

test.for([
  ["a window", WINDOW, { maxP99Us: 30 }],
  ["a busy server", { ...WINDOW, channels: 2, service: exponential(5000) }, {}],
  ["one in flight", { ...FAMILIES["one in flight"], spanNs: 1e9 }, {}],
  [
    "a client that never waits",
    { window: Infinity, pace: exponential(5000), service: jittered(4000), spanNs: 5e7 },
    { maxP99Us: 40 },
  ],
])("a sample of %s gives nearly the pick that all of it does", async ([, program, goal]) => {
  const { workload } = run(program);
  const sampled = await tune({ workload, goal, ...SAMPLE });
  const whole = await tune({ workload, goal, sampleRequests: Infinity, threads: 0 });
  expect(sampled.sample.requests).toBeLessThan(workload.timesNs.length / 3);
  expect(whole.sample).toBeNull();
  expect(sampled.verdict).toBe(whole.verdict);
  expect(sampled.best.completionsPerInterrupt).toBeGreaterThan(
    0.9 * whole.best.completionsPerInterrupt,
  );
  expect(sampled.baseline).toMatchObject({ interrupts: whole.baseline.interrupts });
});

test("the pick, no moderation and the current setting have the figures of the whole recording", async () => {
  const { workload } = run(WINDOW);
  const current = { intervalUs: 3, count: 2 };
  const result = await tune({ workload, goal: { maxP99Us: 30 }, current, robust: true, ...SAMPLE });
  const { best, baseline, whatIf, points, sample } = result;
  const { intervalUs, count } = best;
  for (const [figures, moderation] of [
    [best, { intervalUs, count }],
    [baseline, "off"],
    [result.current, current],
  ]) {
    const { interrupts, completionsPerSecond } = await simulate({ workload, moderation });
    expect(figures).toMatchObject({ interrupts, completionsPerSecond });
  }
  expect(best.completionsPerSecond / baseline.completionsPerSecond).toBeGreaterThanOrEqual(0.95);
  expect(whatIf.doubleLoad).toMatchObject({
    completions: workload.timesNs.length,
    meetsGoal: true,
  });
  expect(new Set(points.map(({ completions }) => completions))).toEqual(new Set([sample.requests]));
});

test("a sample that misses where the time goes is not used", async () => {
  // Nearly all of the time is one pause, so that no delay costs much throughput.
  const workload = joined(5e9, WINDOW, { ...WINDOW, spanNs: 2e6 });
  const options = { workload, goal: { maxP99Us: 100 } };
  const whole = await tune({ ...options, sampleRequests: Infinity, threads: 0 });
  expect(await tune({ ...options, ...SAMPLE })).toMatchObject({ sample: null, best: whole.best });
});

test("a short slow phase between the excerpts still holds the pick to the floor", async () => {
  // Few requests, each of which waits out a whole interval.
  const serial = { service: jittered(5000), spanNs: 1e6 };
  const deep = { window: 8, channels: 1, service: jittered(2000), spanNs: 12e6 };
  const workload = joined(0, deep, serial, deep);
  const { best } = await tune({ workload, goal: { maxP99Us: 500 }, ...SAMPLE });
  const rateOf = async (moderation) =>
    (await simulate({ workload, moderation })).completionsPerSecond;
  const { intervalUs, count } = best;
  expect(await rateOf({ intervalUs, count })).toBeGreaterThanOrEqual(0.95 * (await rateOf("off")));
});

test("a grid of the user's own runs on the whole recording", async () => {
  const { workload } = run({ ...WINDOW, spanNs: 3e8 });
  const { sample, points } = await tune({ workload, intervalsUs: [2], threads: 0 });
  expect(workload.timesNs.length).toBeGreaterThan(4 * 24_000);
  expect(sample).toBeNull();
  expect(points).toMatchObject([{ completions: workload.timesNs.length }]);
});

test("a sample too small for a p99 is refused", async () => {
  const { workload } = run(WINDOW);
  await expect(tune({ workload, sampleRequests: 50 })).rejects.toThrow(/sampleRequests/);
});
