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

test("one seed gives one file, whatever the environment says of sampling", async () => {
  await ndkpi(`${POISSON} --interval 20 --trace a.jsonl --perfetto a.json`);
  spawnNdkpi(`${POISSON} --interval 20 --trace b.jsonl --perfetto b.json`, {
    env: { ...process.env, OTEL_TRACES_SAMPLER: "always_off" },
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
