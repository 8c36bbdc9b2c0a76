import { simulate, tune } from "@ndkpi/experiment";
import { MAXULONG } from "@ndkpi/types";
import { expect, test } from "vitest";
import { FREE } from "../support/costs.ts";
import { exponential, fixed, jittered, run } from "../support/programs.ts";

const SERIAL = { service: jittered(20_000), spanNs: 2e7 };
const BUSY = { window: 32, channels: 4, service: jittered(20_000, 0.5), spanNs: 1e7 };
const DEEP = { window: 16, service: jittered(100_000, 0.5), spanNs: 2e7 };
const tuned = (program, options) =>
  tune({ workload: run(program).workload, threads: 0, ...options });

test.for([{}, { maxP99Us: 500 }])("one in flight is left off, for the goal %j", async (goal) => {
  expect(await tuned(SERIAL, { goal })).toMatchObject({
    verdict: "leave-off",
    reason: expect.stringContaining("one request in flight"),
    best: { intervalUs: 0, count: 0 },
  });
});

test.for([
  ["a busy server", BUSY, {}],
  ["a busy server across a network", { ...BUSY, travelNs: 100_000 }, {}],
  [
    "a seldom busy server across a network",
    { ...DEEP, window: 32, channels: 1, service: jittered(2000), travelNs: 100_000 },
    {},
  ],
  [
    "many users who think",
    { window: 32, pause: exponential(100_000), service: jittered(10_000), spanNs: 2e7 },
    { maxP99Us: 200 },
  ],
  ["a deep window", DEEP, {}],
  ["a deep window with a loose goal", DEEP, { maxP99Us: 1000 }],
])("the pick for %s keeps the throughput of the program itself", async ([, program, goal]) => {
  const { verdict, best } = await tuned(program, { goal });
  const [before, after] = [run(program, {}, 2), run(program, best, 2)];
  expect(verdict).toBe("moderate");
  expect(after.completionsPerSecond / before.completionsPerSecond).toBeGreaterThan(0.93);
  expect(after.interruptsPerSecond / before.interruptsPerSecond).toBeLessThan(0.6);
});

test("a saving under 1% of a CPU is left off with no goal, and called small with one", async () => {
  // 5,000 completions a second take interrupts worth 0.45% of a CPU.
  const slow = { ...BUSY, service: jittered(800_000, 0.5), spanNs: 4e8 };
  expect(await tuned(slow)).toMatchObject({
    verdict: "leave-off",
    reason: expect.stringMatching(/save 0\.\d+% of one CPU/),
  });
  expect(await tuned(slow, { goal: { maxP99Us: 2000 } })).toMatchObject({
    verdict: "moderate",
    reason: expect.stringMatching(/small: .* 0\.\d+% of one CPU/),
  });
});

test("a recording that begins with the queue full cannot show the network's part, and allows for it", async () => {
  const program = { ...BUSY, channels: 1, service: jittered(4000), travelNs: 100_000, spanNs: 2e7 };
  const { workload } = run(program);
  const [timesNs, issuedNs] = [workload.timesNs.slice(500), workload.issuedNs.slice(500)];
  const { best } = await tune({
    workload: { kind: "recording", replay: "auto", timesNs, issuedNs },
    goal: { maxP99Us: 200 },
    threads: 0,
  });
  expect(
    run(program, best).completionsPerSecond / run(program).completionsPerSecond,
  ).toBeGreaterThan(0.93);
});

test("a clock that is coarser than the latencies cannot tell, and one near them gets a warning", async () => {
  const { workload } = run(DEEP);
  const ticking = (tickNs) => {
    const [timesNs, issuedNs] = [workload.timesNs, workload.issuedNs].map((column) =>
      column.map((ns) => ns - (ns % tickNs)),
    );
    return tune({
      workload: { ...workload, timesNs, issuedNs, resolutionNs: tickNs },
      intervalsUs: [200],
      threads: 0,
    });
  };
  expect(await ticking(1e6)).toMatchObject({
    verdict: "cannot-tell",
    reason: expect.stringContaining("too coarse"),
  });
  expect((await ticking(50_000)).warnings).toEqual([expect.stringContaining("multiples of 50 µs")]);
  expect((await ticking(1000)).warnings).toEqual([]);
});

test.for([
  ["whole milliseconds", 1e6, 1e6],
  ["one time for all", 1e12, 1],
])("exact latencies beside %s cannot tell", async ([, tickNs, resolutionNs]) => {
  const { workload } = run(DEEP);
  const timesNs = workload.timesNs.map((ns) => ns - (ns % tickNs));
  const issuedNs = workload.issuedNs.map((ns, at) => ns - (workload.timesNs[at] % tickNs));
  expect(
    await tune({ workload: { ...workload, timesNs, issuedNs, resolutionNs }, threads: 0 }),
  ).toMatchObject({
    verdict: "cannot-tell",
    reason: expect.stringContaining("shorter than its tick"),
  });
});

test.for([
  run(BUSY).workload,
  { kind: "closed-loop", inFlight: 4, serviceNs: 1000, completions: 200 },
])("a setting that stalls a $kind keeps none of its throughput", async (workload) => {
  const { current } = await tune({
    workload,
    current: { count: 128 },
    intervalsUs: [1],
    threads: 0,
  });
  expect(current).toMatchObject({ throughputKept: 0, meetsGoal: false });
});

test("99 completions are too few to tell, and 100 are enough", async () => {
  const ofLength = (length) => tuned({ service: fixed(1000), spanNs: 1000 * (length + 1) - 1 });
  expect(await ofLength(99)).toMatchObject({
    verdict: "cannot-tell",
    best: null,
    input: { completions: 99 },
  });
  expect((await ofLength(100)).verdict).toBe("leave-off");
});

test("times alone cannot tell, and show what each replay would answer", async () => {
  const { timesNs } = run(SERIAL).workload;
  const as = (more) => tune({ workload: { kind: "recording", timesNs, ...more }, threads: 0 });
  const [open, closed] = [
    await as({ replay: "open" }),
    await as({ replay: "closed", inFlight: 1 }),
  ];
  expect([open.verdict, closed.verdict]).toEqual(["moderate", "leave-off"]);
  expect(await as({ replay: "auto" })).toMatchObject({
    verdict: "cannot-tell",
    best: null,
    possibleReplays: [open, closed].map(({ replay, verdict, best: { intervalUs, count } }) => ({
      replay,
      verdict,
      best: { intervalUs, count },
    })),
  });
});

const LOOP = {
  ...FREE,
  adapter: { name: "wireless", linkGbps: 1e6, linkLatencyNs: 0, requestNs: 0 },
  workload: {
    kind: "closed-loop",
    inFlight: 8,
    serviceNs: 100_000,
    completions: 800,
    serviceDistribution: "uniform",
  },
  goal: { maxP99Us: 1000 },
  threads: 0,
};

test("a closed loop keeps 95% of its throughput, unless told otherwise", async () => {
  const keptWith = async (options) => {
    const { best, baseline } = await tune({ ...LOOP, ...options });
    return best.completionsPerSecond / baseline.completionsPerSecond;
  };
  expect(await keptWith({})).toSatisfy((kept) => kept >= 0.95 && kept < 1);
  expect(await keptWith({ keepThroughput: 0.7 })).toSatisfy((kept) => kept >= 0.7 && kept < 0.8);
  expect(await keptWith({ goal: { minCompletionsPerSecond: 50_000 } })).toSatisfy(
    (kept) => kept > 0.6 && kept < 0.7,
  );
});

test("fewer interrupts a second win nothing, if each completion still takes one", async () => {
  const workload = { ...LOOP.workload, inFlight: 1 };
  expect((await tune({ ...LOOP, workload, keepThroughput: 0.1 })).verdict).toBe("leave-off");
});

test("a budget that only a loss of throughput meets is not met, and says how to allow that", async () => {
  expect(await tuned(SERIAL, { goal: { maxInterruptsPerSecond: 10_000 } })).toMatchObject({
    verdict: "goal-not-met",
    reason: expect.stringContaining("--keep-throughput"),
    best: null,
    nearest: expect.any(Object),
  });
});

test("the loss that a missed budget names is enough to meet it", async () => {
  const goal = { maxInterruptsPerSecond: 30_000 };
  const { reason } = await tuned(SERIAL, { goal });
  const keepThroughput = Number(/keeps (\d+)%/.exec(reason)[1]) / 100;
  expect((await tuned(SERIAL, { goal, keepThroughput })).verdict).toBe("moderate");
});

test("with no goal, searching further leaves the pick as it was", async () => {
  const pickOf = async (intervalsUs) => (await tuned(BUSY, { intervalsUs })).best.intervalUs;
  const near = [5, 10, 20, 40, 60, 80];
  expect(await pickOf([...near, 500, 5000, 1e6])).toBe(await pickOf(near));
});

test.for([BUSY, DEEP])("the climb comes within 10% of a sweep's best", async (program) => {
  const goal = { maxP99Us: 200 };
  const intervalsUs = [2, 4, 6, 8, 10, 12, 15, 20, 30, 50, 70, 90, 110, 130, 150, 190];
  const swept = await tuned(program, {
    goal,
    intervalsUs,
    counts: [2, 3, 4, 6, 8, 12, 16, 20, 24, 28, MAXULONG],
  });
  const { best } = await tuned(program, { goal });
  expect(best.completionsPerInterrupt).toBeGreaterThan(0.9 * swept.best.completionsPerInterrupt);
});

test("where a client may be paced or may be pausing, the pick is safe for both", async () => {
  const program = {
    connections: 8,
    pause: exponential(400_000),
    service: jittered(100_000),
    spanNs: 1e8,
  };
  const { best, input, whatIf, reason } = await tuned(program, { goal: { maxP99Us: 1000 } });
  expect(input.otherReadings).toHaveLength(1);
  expect(reason).toContain("every possible reading");
  expect(
    Math.min(best.throughputKept, whatIf.otherReadings[0].throughputKept),
  ).toBeGreaterThanOrEqual(0.95);
  const [before, after] = [{}, best].map((each) => run({ ...program, spanNs: 2e9 }, each));
  expect(after.completionsPerSecond / before.completionsPerSecond).toBeGreaterThan(0.94);
});

test("a robust pick also meets the goal at other loads and under the other timer origin", async () => {
  const workload = { kind: "poisson", ratePerSecond: 5e5, completions: 5000 };
  const options = {
    workload,
    goal: { maxP99Us: 30 },
    intervalsUs: [20, 1000],
    counts: [4, 8, MAXULONG],
    threads: 0,
  };
  const lean = await tune({ ...options, intervalsUs: [1000] });
  expect([lean.best.count, lean.whatIf.halfLoad.meetsGoal]).toEqual([8, false]);
  const { best } = await tune({ ...options, intervalsUs: [1000], robust: true });
  for (const ratePerSecond of [2.5e5, 1e6]) {
    const moderation = best.intervalUs ? { intervalUs: best.intervalUs, count: best.count } : "off";
    const { latencyNs } = await simulate({ workload: { ...workload, ratePerSecond }, moderation });
    expect(latencyNs.p99).toBeLessThanOrEqual(30_000);
  }
});

test("a goal on response times counts the server's part", async () => {
  const { workload } = run({
    window: Infinity,
    pace: fixed(10_000),
    service: fixed(100_000),
    spanNs: 1e7,
  });
  const options = {
    ...FREE,
    workload: { ...workload, replay: "open" },
    intervalsUs: [25, 45, 55],
    threads: 0,
  };
  expect((await tune({ ...options, goal: { maxResponseP99Us: 150 } })).best.intervalUs).toBe(45);
  expect((await tune({ ...options, goal: { maxResponseP99Us: 90 } })).verdict).toBe("goal-not-met");
});

test("the current setting is run beside the pick", async () => {
  const { current } = await tuned(
    { service: fixed(50_000), spanNs: 1e7 },
    { ...FREE, current: { intervalUs: 150, count: 16 } },
  );
  expect(current).toMatchObject({
    intervalUs: 150,
    count: 16,
    meetsGoal: false,
    throughputKept: expect.closeTo(0.25),
  });
});
