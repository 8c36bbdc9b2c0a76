import { simulate } from "@ndkpi/experiment";
import fc from "fast-check";
import { expect, test } from "vitest";
import { FREE } from "../support/costs.ts";
import { exponential, FAMILIES, fixed, jittered, run } from "../support/programs.ts";

const errorOf = (ours, theirs) => Math.abs(ours / theirs - 1);

function traffic(rows) {
  const sorted = rows.toSorted((a, b) => a.doneNs - b.doneNs);
  return {
    kind: "recording",
    replay: "auto",
    timesNs: sorted.map(({ doneNs }) => doneNs),
    issuedNs: sorted.map(({ atNs }) => atNs),
    connections: sorted.map(({ connection = 0 }) => connection),
  };
}

async function expectRecordingBack(workload) {
  const { timesNs, issuedNs } = workload;
  const latenciesNs = timesNs.map((doneNs, index) => doneNs - issuedNs[index]);
  const result = await simulate({ ...FREE, workload });
  expect(result).toMatchObject({
    replay: "closed",
    delivered: timesNs.length,
    arrivalSpanNs: timesNs.at(-1) - Math.min(...issuedNs),
    responseNs: {
      max: Math.max(...latenciesNs),
      mean: expect.closeTo(latenciesNs.reduce((a, b) => a + b) / timesNs.length, 3),
    },
  });
  return result;
}

test("with no moderation and no costs, any recording gives back its span and response times", async () => {
  // Round values make ties common.
  const ns = fc.oneof(
    fc.nat(4).map((steps) => 1000 * steps),
    fc.nat(9000),
  );
  const row = fc.record({ gapNs: ns, latencyNs: ns, connection: fc.nat(3) });
  const rows = fc.array(row, { minLength: 1, maxLength: 200, size: "max" });
  const property = fc.asyncProperty(rows, async (given) => {
    let atNs = 0;
    const timed = given.map(({ gapNs, latencyNs, connection }) => {
      atNs += gapNs;
      return { atNs, doneNs: atNs + latencyNs, connection };
    });
    await expectRecordingBack(traffic(timed));
  });
  await fc.assert(property, { seed: 1, numRuns: 300 });
});

test.for(Object.entries(FAMILIES))("%s is read as that, and predicted", async ([, program]) => {
  const recorded = run(program);
  const { input, completionsPerSecond } = await expectRecordingBack(recorded.workload);
  expect(input.client).toBe(program.client);
  expect(errorOf(completionsPerSecond, recorded.completionsPerSecond)).toBeLessThan(0.02);
  for (const moderation of [
    { intervalUs: 30 },
    { intervalUs: 300 },
    { intervalUs: 100, count: 4 },
  ]) {
    const ours = await simulate({ ...FREE, workload: recorded.workload, moderation });
    const real = run(program, moderation, 2);
    expect(errorOf(ours.completionsPerSecond, real.completionsPerSecond)).toBeLessThan(0.05);
    expect(errorOf(ours.interruptsPerSecond, real.interruptsPerSecond)).toBeLessThan(0.1);
  }
});

test("a recording of a generated closed loop, replayed under a setting, agrees with that loop", async () => {
  const scenario = fc.record({
    window: fc.integer({ min: 1, max: 12 }),
    connections: fc.integer({ min: 1, max: 3 }),
    serviceNs: fc.integer({ min: 20_000, max: 200_000 }),
    intervalUs: fc.integer({ min: 1, max: 300 }),
    count: fc.constantFrom(2, 4, 16, 1000),
  });
  const property = fc.asyncProperty(scenario, async (given) => {
    const { window, connections, serviceNs, intervalUs, count } = given;
    const [inFlight, completions] = [window * connections, 4000];
    const spanNs = (completions * serviceNs) / inFlight;
    const { workload } = run({ window, connections, service: jittered(serviceNs, 1), spanNs });
    // A link so fast that the loop's round trip is its service time alone.
    const adapter = { name: "wireless", linkGbps: 1e6, linkLatencyNs: 0, requestNs: 0 };
    const options = { ...FREE, adapter, moderation: { intervalUs, count } };
    const loop = { inFlight, connections, serviceNs, completions, serviceDistribution: "uniform" };
    const generated = await simulate({ ...options, workload: { kind: "closed-loop", ...loop } });
    const replayed = await simulate({ ...options, workload });
    for (const key of ["completionsPerSecond", "interruptsPerSecond"])
      expect(errorOf(replayed[key], generated[key]), key).toBeLessThan(0.06);
  });
  await fc.assert(property, { seed: 1, numRuns: 30 });
});

test("one in flight completes every latency, pause and interval, and each takes an interrupt", async () => {
  const { workload } = run({ service: fixed(70_000), pause: fixed(10_000), spanNs: 1e8 });
  expect(await simulate({ ...FREE, workload, moderation: { intervalUs: 120 } })).toMatchObject({
    completionsPerSecond: expect.closeTo(5000),
    interruptsPerSecond: expect.closeTo(5000),
    responseNs: { mean: 190_000 },
    latencyNs: { mean: 120_000 },
  });
});

test("ten users who think at random on one connection are counted", async () => {
  const { workload } = run({
    window: 10,
    pause: exponential(300_000),
    service: jittered(100_000),
    spanNs: 4e8,
  });
  const { input } = await expectRecordingBack(workload);
  expect(input.reason).toMatch(/about (9|10|11) users/);
});

test("long polls do not widen a serial client's window", async () => {
  const serial = Array.from({ length: 1000 }, (_, at) => ({
    atNs: 10_000 * at,
    doneNs: 10_000 * (at + 1),
  }));
  const polls = [1, 2, 3].map((atNs) => ({ atNs, doneNs: 1e7 }));
  const result = await simulate({
    ...FREE,
    workload: traffic([...serial, ...polls]),
    moderation: { intervalUs: 40 },
  });
  expect(errorOf(result.completionsPerSecond, 1e9 / 50_000)).toBeLessThan(0.01);
});

test.for([{ moderation: { count: 16 } }, { moderation: { intervalUs: 500 }, cqDepth: 4 }])(
  "a replay that stops under %j has no throughput",
  async (options) => {
    const { workload } = run({ window: 8, service: jittered(10_000), spanNs: 1e6 });
    expect(await simulate({ workload, ...options })).toMatchObject({
      delivered: 0,
      completionsPerSecond: 0,
    });
  },
);

test("rates are of the steady part, before a connection runs out and the count stops filling", async () => {
  const lane = (connection, length, latencyNs) =>
    Array.from({ length }, (_, at) => ({
      atNs: at * latencyNs,
      doneNs: (at + 1) * latencyNs,
      connection,
    }));
  const workload = traffic([...lane(0, 200, 10_000), ...lane(1, 400, 5000)]);
  const result = await simulate({ ...FREE, workload, moderation: { intervalUs: 1000, count: 2 } });
  // The two go in step, at the slower one's pace.
  expect(result).toMatchObject({
    delivered: 600,
    completionsPerSecond: expect.closeTo(200_000),
    interruptsPerSecond: expect.closeTo(100_000),
  });
});

test("an open replay of requests keeps their completion times, and still has response times", async () => {
  const { workload } = run({ service: fixed(100_000), spanNs: 1e8 });
  const result = await simulate({
    ...FREE,
    workload: { ...workload, replay: "open" },
    moderation: { intervalUs: 50 },
  });
  expect(result).toMatchObject({ replay: "open", responseNs: { mean: 150_000 } });
  expect(errorOf(result.completionsPerSecond, 10_000)).toBeLessThan(0.002);
});

test("times alone replay closed with a given number in flight: Q / (S + T)", async () => {
  const timesNs = Array.from({ length: 2000 }, (_, index) => 1000 * index);
  const workload = { kind: "recording", timesNs, replay: "closed", inFlight: 4 };
  const result = await simulate({ ...FREE, workload, moderation: { intervalUs: 16 } });
  expect(result.completionsPerSecond).toBeCloseTo(4 / 20e-6);
});

test("the input is described by what it holds", async () => {
  const { workload } = run({ connections: 3, window: 2, service: jittered(10_000), spanNs: 1e7 });
  expect((await simulate({ workload })).input).toMatchObject({
    hasRequests: true,
    completions: workload.timesNs.length,
    connections: 3,
    inFlight: { median: 6, max: 6 },
  });
});

test.for([
  [{ replay: "closed" }, /needs --in-flight/],
  [{ replay: "open", inFlight: 2 }, /goes with --replay closed/],
  [{ replay: "closed", inFlight: 3 }, /too short for 3 in flight/],
  [{ replay: "closed", inFlight: 1, issuedNs: [0, 1, 2] }, /shows its own requests/],
  [{ issuedNs: [0, 7, 2] }, /number 2 is issued at 7 and completes at 6/],
  [{ issuedNs: [0, 1] }, /one entry for each/],
])("%j is refused", ([more, message]) =>
  expect(
    simulate({ workload: { kind: "recording", timesNs: [5, 6, 7], ...more } }),
  ).rejects.toThrow(message),
);
