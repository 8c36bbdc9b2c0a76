import { readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { describe, expect, test } from "vitest";
import {
  expectRefusal,
  FREE,
  hasShared,
  ndkpi,
  ndkpiJson,
  save,
  sharedTraces,
} from "../support/run-cli.ts";

const examples = fileURLToPath(new URL("../../../../examples", import.meta.url));
const lines = (length, line) => Array.from({ length }, (_, index) => `${line(index)}\n`).join("");

// One in flight: each takes 90 µs, and the next follows 10 µs later.
const SERIAL = save(
  "serial.csv",
  `issued_us,completed_us\n${lines(200, (at) => `${100 * at},${100 * at + 90}`)}`,
);
const TIMES = save("times.csv", `time_us\n${lines(500, (at) => 10 * at)}`);

test("simulate FILE lets the delay feed back, and --replay open does not", async () => {
  const flags = `simulate ${SERIAL} --interval 100 ${FREE}`;
  expect(await ndkpiJson(flags)).toMatchObject({
    replay: "closed",
    completionsPerSecond: expect.closeTo(5000),
    responseNs: { mean: 190_000 },
  });
  expect(await ndkpiJson(`${flags} --replay open`)).toMatchObject({
    replay: "open",
    completionsPerSecond: expect.closeTo(10_050, -1),
  });
});

test.for(["tune", "simulate"])("%s describes the input first", async (command) => {
  const [first] = (await ndkpi(`${command} ${SERIAL}`)).stdout.split("\n\n");
  expect(first).toMatch(/Requests +200 in 20 ms, 10,005 per second, on 1 connection/);
  expect(first).toMatch(/In flight +1 at the median, 1 at most\n +Replay +closed, because/);
});

test("--arrivals warns of requests that wait, and still answers as an open replay", async () => {
  expect(
    await ndkpiJson(`tune --arrivals ${SERIAL} --intervals 250 --max-p99-us 300`),
  ).toMatchObject({
    exit: 0,
    verdict: "moderate",
    replay: "open",
    stderr: expect.stringContaining("requests that wait"),
  });
  expect((await ndkpi(`tune --arrivals ${TIMES} --intervals 250`)).stderr).toBe("");
});

test("times alone cannot tell, and each flag that the answer offers gives a verdict", async () => {
  expect(await ndkpiJson(`tune ${TIMES}`)).toMatchObject({
    verdict: "cannot-tell",
    best: null,
    exit: 1,
  });
  const offered = (await ndkpi(`tune ${TIMES}`)).stdout.match(
    /--replay (open|closed --in-flight 1)/g,
  );
  const verdicts = [];
  for (const flags of offered) verdicts.push((await ndkpiJson(`tune ${TIMES} ${flags}`)).verdict);
  expect(verdicts).toEqual(["moderate", "leave-off"]);
});

test("units give what the bare numbers give", async () => {
  const flags = (...values) =>
    "tune --in-flight 4 --completions # --service-ns # --max-p99-us # --intervals # --keep-throughput # --max-interrupts-per-second # --current #".replace(
      /#/g,
      () => values.shift(),
    );
  expect(
    await ndkpiJson(flags("0.5k", "20us", "1.001ms", "5us,0.01ms", "70%", "1M", "1ms,2")),
  ).toEqual(await ndkpiJson(flags(500, 20_000, 1001, "5,10", 0.7, 1e6, "1000,2")));
});

test("a p99 that is just over the goal is not printed as the goal", async () => {
  const { stdout } = await ndkpi(
    "tune --constant 100 --completions 200 --intervals 3000 --max-p99-us 3ms --current 3000,max",
  );
  expect(stdout).toMatch(/Current.* 3\.002 ms +misses the goal/);
});

test.for([
  [
    `simulate ${save("back.csv", "issued_ns,completed_ns\n1,5\n9,8\n")}`,
    /back\.csv:3: .*before it is issued.*--issue-column/,
  ],
  [
    `tune ${save("half.csv", "issued_ns,connection\n1,5\n")}`,
    /half\.csv:1: .*no completion time.*--completion-column/,
  ],
  [`tune ${TIMES} --replay closed`, /needs --in-flight/],
  [`tune ${TIMES} --arrivals ${TIMES}`, /--arrivals/],
  [`tune ${TIMES} --poisson 5`, /--poisson/],
  ["tune --poisson 5 --replay closed", /--replay/],
  ["tune --poisson 5 --max-response-p99-us 9", /needs issue times/],
  ["tune --poisson 5 --max-p99-us 5%", /ns, us, ms or s/],
  ["tune --poisson 5 --current 50", /--current/],
  ["simulate --poisson 5 --interval 1500ns", /whole number/],
])("%s is refused", async ([words, cause]) => expectRefusal(await ndkpi(words), cause));

test.for([
  ["many-in-flight.csv", "moderate"],
  ["one-in-flight.csv", "leave-off"],
  ["randread.iolog", "cannot-tell"],
])("the example %s gets %s", async ([name, verdict]) => {
  expect((await ndkpiJson("tune", { more: [join(examples, name)] })).verdict).toBe(verdict);
});

describe.skipIf(!hasShared)("public recordings", () => {
  test.for([
    ["blkparse_nvme.txt", "leave-off"],
    ["smb2_100_small_files.pcap", "leave-off"],
    ["nanosecs_big_endian.pcap", "cannot-tell"],
  ])("%s gets %s", async ([name, verdict]) => {
    expect((await ndkpiJson("tune", { more: [join(sharedTraces, name)] })).verdict).toBe(verdict);
  });
});

const programs = join(sharedTraces, "../measurements/programs");

test.skipIf(!hasShared).for([
  ["fio-depth-1", false],
  ["fio-depth-8", false],
  ["fio-think-time", false],
  ["smb-small-files", false],
  ["redis-pipelines", false],
  ["fio-busy-device", true],
  ["postgres-paced", true],
])("the pick for the real program %s kept 85% of its throughput", async ([name, mustModerate]) => {
  const flags = "tune --max-p99-us 4000 --intervals 300,1000,3000 --counts max";
  const { best } = await ndkpiJson(flags, { more: [join(programs, `${name}.csv`)] });
  const measured = JSON.parse(readFileSync(join(programs, `${name}.json`), "utf8"));
  const picked = measured.find(
    (each) => each.intervalUs === best.intervalUs && each.count === best.count,
  );
  expect(picked.completionsPerSecond / measured[0].completionsPerSecond).toBeGreaterThan(0.85);
  if (mustModerate) expect(best.intervalUs).toBeGreaterThan(0);
});
