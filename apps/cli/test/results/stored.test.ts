import { cpSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { expectRefusal, FREE, ndkpi, ndkpiJson, read, save, scratch } from "../support/run-cli.ts";

// These files stand for what users have stored. Never edit them: a new version gets a new folder.
cpSync(new URL("../fixtures/v1", import.meta.url), scratch, { recursive: true });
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

test("a profile of version 1 keeps every field", async () => {
  const { assumptions } = await ndkpiJson("explain --adapter profile.json");
  expect(assumptions.adapter).toMatchObject(JSON.parse(read("profile.json")));
});

test("a machine of version 1 keeps every value", async () => {
  const { formatVersion, timerStart, adapter, ...values } = JSON.parse(read("machine.json"));
  const { assumptions } = await ndkpiJson("simulate --constant 1000 --machine machine.json");
  expect(assumptions).toMatchObject({ ...values, adapter: { name: adapter.name, timerStart } });
});

test("a version 1 result of test-driver opens whole, with no compiler", async () => {
  const { stdout } = await ndkpi("show test-driver.json");
  expect(stdout).toContain("at PlayRound (apps/c-ping-pong/src/pingpong.c:69)");
  expect(JSON.parse((await ndkpi("show test-driver.json --json")).stdout)).toEqual(
    JSON.parse(read("test-driver.json")),
  );
});

function keysOf(value, path = "") {
  if (Array.isArray(value)) return value.flatMap((item) => keysOf(item, `${path}[]`));
  if (value === null || typeof value !== "object") return [`${path}: ${typeof value}`];
  return Object.entries(value).flatMap(([key, inner]) => keysOf(inner, `${path}.${key}`));
}

describe.for([
  ["simulate", `--arrivals times.csv --interval 25 --count 3 ${FREE}`, "took 3 interrupts"],
  [
    "tune",
    "--arrivals times.csv --intervals 25,50 --counts 3 --max-p99-us 30",
    "an interval of 25 µs and a count of 3",
  ],
  [
    "calibrate",
    "measured.csv --constant 10000 --completions 300 --timer-start first-completion",
    "The model fits the 3 measured settings",
  ],
  ["analyze", "trace.jsonl", "3 interrupts from 1 source"],
  ["explain", "--adapter profile.json --interval 22", "20 µs or 64 completions"],
  ["conform", "--adapter late.json", "FAILED: later completions do not extend"],
])("a version 1 result of %s", ([command, flags, line]) => {
  const stored = () => JSON.parse(read(`${command}.json`));

  test("opens whole", async () => {
    expect(await ndkpi(`show ${command}.json`)).toMatchObject({
      status: 0,
      stdout: expect.stringContaining(line),
    });
    expect(JSON.parse((await ndkpi(`show ${command}.json --json`)).stdout)).toEqual(stored());
  });

  test("has no key that the command has stopped printing", async () => {
    const printed = new Set(keysOf(await ndkpiJson(`${command} ${flags}`)));
    expect(keysOf(stored()).filter((key) => !printed.has(key))).toEqual([]);
  });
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
