import { cpSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { tools } from "../../../../packages/driver/test/support/rig.ts";
import { expectRefusal, FREE, ndkpi, ndkpiJson, read, save, scratch } from "../support/run-cli.ts";

// These files stand for what users have stored. Never edit them: a new version gets a new folder,
// and so does a release that adds keys to this version.
cpSync(new URL("../fixtures/v1", import.meta.url), scratch, { recursive: true });
cpSync(new URL("../../../c-ping-pong/src", import.meta.url), `${scratch}/ping-pong`, {
  recursive: true,
});
save("late.json", '{ "name": "late", "timerStart": "last-completion" }');

// Of arrivals at 0, 10, 20, 30 and 100 µs, three meet the count and two wait out the 25 µs.
const CAUSES = { unmoderated: 0, count: 1, interval: 2 };

test("a trace of version 1 is analyzed and replayed", async () => {
  expect(await ndkpiJson("analyze trace.jsonl")).toMatchObject({
    verdict: "passed",
    warnings: [],
    sources: [{ causes: CAUSES, delivered: 5, latencyNs: { mean: 16_000, max: 25_000 } }],
  });
  expect(await ndkpiJson("simulate --arrivals trace.jsonl --interval 25 --count 3")).toMatchObject({
    causes: CAUSES,
  });
});

test.for(["0.2/trace.jsonl", "0.2/trace.pb"])(
  "%s, which has sends and a run's id, is analyzed and replayed",
  async (file) => {
    expect(await ndkpiJson(`analyze ${file}`)).toMatchObject({
      verdict: "passed",
      warnings: [],
      sources: JSON.parse(read("0.2/analyze.json")).sources,
    });
    expect(await ndkpiJson(`simulate --arrivals ${file}`)).toMatchObject({ completions: 10 });
  },
);

test.for(["profile.json", "0.2/profile.json"])("%s keeps every field", async (file) => {
  const { assumptions } = await ndkpiJson(`explain --adapter ${file}`);
  expect(assumptions.adapter).toMatchObject(JSON.parse(read(file)));
});

test.for([
  ["machine.json", "--constant 1000"],
  ["0.2/machine.json", "0.2/requests.csv"],
])("%s keeps every value", async ([file, workload]) => {
  const { formatVersion, timerStart, adapter, ...values } = JSON.parse(read(file));
  const { assumptions } = await ndkpiJson(`simulate ${workload} --machine ${file}`);
  expect(assumptions).toMatchObject({ ...values, adapter: { name: adapter.name, timerStart } });
});

function keysOf(value, path = "") {
  if (Array.isArray(value)) return value.flatMap((item) => keysOf(item, `${path}[]`));
  if (value === null || typeof value !== "object") return [`${path}: ${typeof value}`];
  return Object.entries(value).flatMap(([key, inner]) => keysOf(inner, `${path}.${key}`));
}

const longRows = Array.from({ length: 4200 }, (_, at) => `${10_000 * at},${10_000 * at + 9000}`);
save("long.csv", ["issued_ns,completed_ns", ...longRows].join("\n"));

// Each file, a command whose result has the same keys, and a part of what `show` prints.
describe.for([
  [
    "simulate",
    `simulate --arrivals times.csv --interval 25 --count 3 ${FREE}`,
    "took 3 interrupts",
  ],
  [
    "tune",
    "tune --arrivals times.csv --intervals 25,50 --counts 3 --max-p99-us 30",
    "an interval of 25 µs and a count of 3",
  ],
  [
    "calibrate",
    "calibrate measured.csv --constant 10000 --completions 300 --timer-start first-completion",
    "The model fits the 3 measured settings",
  ],
  ["analyze", "analyze trace.jsonl", "3 interrupts from 1 source"],
  ["explain", "explain --adapter profile.json --interval 22", "20 µs or 64 completions"],
  ["conform", "conform --adapter late.json", "FAILED: later completions do not extend"],
  [
    "test-driver",
    "test-driver ping-pong -D LOSE_WAKE_UP --runs 3",
    "at PlayRound (apps/c-ping-pong/src/pingpong.c:69)",
  ],
  [
    "0.2/simulate",
    "simulate 0.2/requests.csv --machine 0.2/machine.json --interval 20 --count 4",
    "a p99 response time of 68.2 µs",
  ],
  [
    "0.2/simulate-overloaded",
    "simulate --poisson 330k --completions 2000 --work-cost-ns 4us --queues 2 --dpc-budget 8 --spin-us 5",
    "The host is overloaded",
  ],
  [
    "0.2/tune",
    "tune 0.2/requests.csv --work-cost-ns 1us --queues 2 --cpus 1 --intervals 2 --counts max --current 50us,16 --robust --max-response-p99-us 200 --keep-throughput 80%",
    "Spread over 2 CPUs",
  ],
  [
    "0.2/tune-cannot-tell",
    "tune 0.2/times.csv --intervals 100 --counts max",
    "--replay closed --in-flight 1",
  ],
  [
    "0.2/tune-sampled",
    "tune long.csv --sample-requests 1k --intervals 1",
    "confirmed on all 4,200",
  ],
  [
    "0.2/calibrate",
    "calibrate 0.2/measured.csv 0.2/requests.csv --send-completions --timer-start first-completion",
    "200 in 1.23 ms",
  ],
  ["0.2/analyze", "analyze 0.2/trace.jsonl", "Latency without 5 sends"],
  ["0.2/analyze-shared-irq", "analyze 0.2/irq.txt", "besides 1 unhandled call"],
  ["0.2/explain", "explain --adapter 0.2/profile.json --interval 22", "STATUS_NOT_SUPPORTED"],
  ["0.2/conform", "conform --adapter 0.2/profile.json", "174 passed, 0 failed, 39 skipped"],
  ["0.2/test-driver", "test-driver 0.2/leaky.c --runs 2", "1 failure and 1 warning"],
])("the stored result %s.json", ([name, command, line]) => {
  const stored = () => JSON.parse(read(`${name}.json`));

  test("opens whole", async () => {
    expect(await ndkpi(`show ${name}.json`)).toMatchObject({
      status: 0,
      stdout: expect.stringContaining(line),
    });
    expect(JSON.parse((await ndkpi(`show ${name}.json --json`)).stdout)).toEqual(stored());
  });

  test.skipIf(!tools && command.startsWith("test-driver"))(
    "has no key that the command has stopped printing",
    async () => {
      const printed = new Set(keysOf(await ndkpiJson(command)));
      expect(keysOf(stored()).filter((key) => !printed.has(key))).toEqual([]);
    },
  );
});

test.for([
  "simulate --in-flight 4 --service-ns 1000 --completions 200 --adaptive dim",
  "simulate --poisson 1000 --interval 5 --adapter unmoderated",
  "simulate --bursts 1e6 --completions 500 --count 7 --cq-depth 8",
  "tune --constant 1000 --completions 50 --max-p99-us 0.001",
  "tune --poisson 1e5 --completions 50 --intervals 1-50 --counts 2-50,max",
  "simulate --poisson 1e6 --completions 500 --work-cost-ns 3000 --queues 4 --cpus 2",
  "tune --poisson 1e5 --completions 300 --intervals 20 --queues 2 --machine machine.json",
  "explain --interval max --count max",
])("show prints the same table from what PowerShell saved of: %s", async (command) => {
  const json = (await ndkpi(`${command} --json`)).stdout.replaceAll("\n", "\r\n");
  const file = save("saved.json", Buffer.from(`\ufeff${json}`, "utf16le"));
  const { stdout, stderr } = await ndkpi(command);
  expect(await ndkpi(`show ${file}`)).toMatchObject({ stdout, stderr, status: 0 });
});

test.for([
  ["analyze", "trace.jsonl", /(format_version.*?)1/g],
  ["simulate --arrivals", "trace.jsonl", /(format_version.*?)1/g],
  ["explain --adapter", "profile.json", /(formatVersion": )1/],
  ["simulate --poisson 1 --machine", "machine.json", /(formatVersion": )1/],
  ["show", "tune.json", /(formatVersion": )1/],
])("%s refuses a newer %s by its version", async ([command, name, version]) => {
  const newer = save(`newer-${name}`, read(name).replace(version, "$17"));
  expectRefusal(await ndkpi(`${command} ${newer}`), /format version 7.*Update ndkpi/);
});

test("show says what is wrong with another file", async () => {
  expectRefusal(await ndkpi("show profile.json"), /not a result/);
  const damaged = read("tune.json").replace('"baseline"', '"gone"');
  expectRefusal(await ndkpi(`show ${save("damaged.json", damaged)}`), /damaged at baseline/);
});
