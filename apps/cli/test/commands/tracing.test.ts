import { join } from "node:path";
import { expect, test } from "vitest";
import {
  expectRefusal,
  FREE,
  hasShared,
  ndkpi,
  ndkpiJson,
  read,
  save,
  sharedTraces,
  spawnNdkpi,
} from "../support/run-cli.ts";

const POISSON = "simulate --poisson 300000 --completions 3000";

test.for([
  `${POISSON} --interval 20 --count 8 --adapter mlx5`,
  `${POISSON} --count 7 ${FREE}`,
  `${POISSON} --interval 100 --cq-depth 40`,
  "simulate --in-flight 8 --service-ns 5000 --completions 2000 --interval 5 --count 4 --adapter coarse",
])("analyze finds in the trace what simulate counted, and no breach: %s", async (flags) => {
  const { interrupts, causes, latencyNs } = await ndkpiJson(`${flags} --trace own.jsonl`);
  const analysis = await ndkpiJson("analyze own.jsonl");
  expect(analysis.sources.find(({ name }) => name === "client CQ 1")).toMatchObject({
    interrupts,
    causes,
    latencyNs,
    contract: { verdict: "passed" },
  });
  expect(analysis.exit).toBe(0);
});

test("a timer that restarts is found in breach under a steady stream", async () => {
  await ndkpi(
    "simulate --constant 100000 --completions 200 --interval 20 --count 50 --timer-start last-completion --trace restart.jsonl",
  );
  const { status, stdout } = await ndkpi("analyze restart.jsonl");
  expect([status, stdout]).toEqual([
    1,
    expect.stringMatching(/contract is broken[\s\S]*ns +interval-exceeded/),
  ]);
});

test("one seed gives one file, whatever the environment says", async () => {
  await ndkpi(`${POISSON} --interval 20 --trace a.jsonl --perfetto a.json`);
  spawnNdkpi(`${POISSON} --interval 20 --trace b.jsonl --perfetto b.json`, {
    env: { ...process.env, OTEL_TRACES_SAMPLER: "always_off", OTEL_SERVICE_NAME: "mine" },
  });
  expect(read("a.jsonl") === read("b.jsonl") && read("a.json") === read("b.json")).toBe(true);
});

test("a sampled trace is smaller, says so, and is not judged", async () => {
  const { interrupts } = await ndkpiJson(
    `${POISSON} --interval 20 --trace some.jsonl --trace-sample 0.25`,
  );
  const analysis = await ndkpiJson("analyze some.jsonl");
  expect(analysis.interrupts / interrupts).toBeCloseTo(0.25, 1);
  expect(analysis).toMatchObject({
    verdict: "cannot tell",
    stderr: expect.stringMatching(/sampl/),
  });
});

test("the Perfetto file has a slice for each window, and a pair of events for each completion", async () => {
  await ndkpi(
    `simulate --arrivals ${save("two.csv", "time_ns\n0\n1001\n")} --interval 5 ${FREE} --perfetto two.json`,
  );
  const { traceEvents } = JSON.parse(read("two.json"));
  const named = (name) =>
    traceEvents.filter((event) => event.name === name).map(({ ph, ts, dur }) => [ph, ts, dur]);
  expect(named("ndk.cq.interrupt")).toEqual([["X", 0, 5]]);
  expect(named("ndk.cq.completion").map(([ph, ts]) => ph + ts)).toEqual([
    "b0",
    "e5",
    "b1.001",
    "e5",
  ]);
});

test("a Perfetto file with a date counts from its start, where a viewer can hold nanoseconds", async () => {
  await ndkpi(
    `simulate --arrivals ${save("two.csv", "time_ns\n0\n1001\n")} --interval 5 ${FREE} --perfetto dated.json --trace-start 2026-01-01T00:00:00.25Z`,
  );
  const { traceEvents, otherData } = JSON.parse(read("dated.json"));
  const starts = traceEvents.filter(({ name, ph }) => name === "ndk.cq.completion" && ph === "b");
  expect([starts.map(({ ts }) => ts), otherData.timeZeroUnixNs]).toEqual([
    [0, 1.001],
    "1767225600250000000",
  ]);
});

test("runs that differ in anything share no id, and say which they are", async () => {
  // Each difference lies beyond the first batch of spans, or in no span at all.
  const times = (last) =>
    `time_us\n${Array.from({ length: 3000 }, (_, at) => at).join("\n")}\n${last}\n`;
  const runs = [
    [POISSON],
    [`${POISSON} --seed 2`],
    [`${POISSON} --completions 3001`],
    [`${POISSON} --outside-p99-ns 5`],
    [`${POISSON} --trace-start 1970-01-01T00:00:00.001Z`],
    ["simulate --arrivals same.csv", 4000],
    ["simulate --arrivals same.csv", 4001],
  ];
  const ids = [];
  for (const [words, last] of runs) {
    save("same.csv", times(last));
    await ndkpi(`${words} --trace run.jsonl`);
    ids.push(
      ...new Set(read("run.jsonl").match(/(?<=Id":"|run\.id","value":\{"stringValue":")\w+/g)),
    );
  }
  expect(ids.length).toBeGreaterThan(3000 * runs.length);
  expect(new Set(ids).size).toBe(ids.length);
  expect(read("run.jsonl")).toContain('"simulate --arrivals same.csv"');
});

test("two traces in one file give what each gives alone", async () => {
  const alone = [];
  for (const interval of [20, 50]) {
    await ndkpi(`${POISSON} --interval ${interval} --trace ${interval}.jsonl`);
    const [{ name, ...figures }] = (await ndkpiJson(`analyze ${interval}.jsonl`)).sources;
    alone.push(figures);
  }
  const joined = await ndkpiJson(
    `analyze ${save("both.jsonl", read("20.jsonl") + read("50.jsonl"))}`,
  );
  expect(joined).toMatchObject({ verdict: "passed", sources: alone });
});

test("a trace without one of its CQs is no pass, though the other's is", async () => {
  await ndkpi("simulate --constant 1e5 --completions 20 --queues 2 --cpus 2 --trace two.jsonl");
  const request = JSON.parse(read("two.jsonl"));
  const [scope] = request.resourceSpans[0].scopeSpans;
  scope.spans = scope.spans.filter(({ attributes }) =>
    attributes.some(({ key, value }) => key === "ndk.cq.id" && value.intValue === 1),
  );
  expect(await ndkpiJson(`analyze ${save("one.jsonl", JSON.stringify(request))}`)).toMatchObject({
    verdict: "cannot tell",
    sources: [{ contract: { verdict: "passed" } }],
    warnings: [expect.stringContaining("lacks every span of 1 CQ")],
  });
});

test("a trace without any one of its lines is not judged", async () => {
  await ndkpi("simulate --constant 1e5 --completions 2100 --trace whole.jsonl");
  const lines = read("whole.jsonl").trim().split("\n");
  expect(lines.length).toBe(4);
  for (const index of lines.keys()) {
    const { verdict } = await ndkpiJson(
      `analyze ${save("cut.jsonl", lines.toSpliced(index, 1).join("\n"))}`,
    );
    expect(verdict).toBe("cannot tell");
  }
});

test.for([
  ["--poisson 1 --otlp-endpoint localhost:4318", /http or https URL/],
  ["--poisson 1 --trace-sample 0.5", /needs --trace/],
])("%s is refused", async ([flags, cause]) =>
  expectRefusal(await ndkpi(`simulate ${flags}`), cause),
);

test.skipIf(!hasShared)("a real ftrace is analyzed, and a real capture replayed", async () => {
  const { sources } = await ndkpiJson("analyze", { more: [join(sharedTraces, "trace-cmd.txt")] });
  expect(sources[0]).toMatchObject({ name: expect.stringContaining("enp0s3"), interrupts: 185 });
  const more = ["--arrivals", join(sharedTraces, "smb2_bulk.pcap")];
  const from = await ndkpiJson("simulate --from :445", { more });
  const to = await ndkpiJson("simulate --to :445", { more });
  expect(from.completions + to.completions).toBe(1178);
});
