import { expect, test } from "vitest";
import { expectRefusal, FREE, ndkpi, ndkpiJson, save } from "../support/run-cli.ts";

// A completion every microsecond: an interval of T gathers T + 1, and the first waits T.
const STEADY = `tune --constant 1e6 --completions 1000 ${FREE}`;

test("the recommendation comes with the call, the gain and the caveats", async () => {
  const { stdout } = await ndkpi(`${STEADY} --max-p99-us 9 --intervals 4,9,19`);
  expect(stdout).toMatch(
    /^Moderate, with an interval of 9 µs and no count limit\.\nInterrupts fall by 90\.0%/,
  );
  for (const part of [
    "NdkControlCqInterruptModeration(cq, 9, MAXULONG);",
    "cq.moderate({ intervalUs: 9 });",
    "half the load",
    "double the load",
    "timer starts at last-interrupt",
    "DIM",
    "closed loop",
  ]) {
    expect(stdout).toContain(part);
  }
});

test("a grid gives one point for each setting, as JSON and as CSV", async () => {
  const flags = `${STEADY} --intervals 4,8-9 --counts 2,max`;
  const { points, frontier } = await ndkpiJson(flags);
  expect(points.map(({ interrupts }) => interrupts)).toEqual([500, 200, 500, 112, 500, 100]);
  expect(frontier.map(({ interrupts }) => interrupts)).toEqual([1000, 500, 200, 112, 100]);
  const [headings, ...rows] = (await ndkpi(`${flags} --csv`)).stdout
    .trimEnd()
    .split("\n")
    .map((line) => line.split(","));
  expect(rows.map((row) => Number(row[headings.indexOf("interrupts")]))).toEqual([
    500, 200, 500, 112, 500, 100,
  ]);
});

test("a list may come with spaces for its commas, as PowerShell passes it on", async () => {
  const { points } = await ndkpiJson(STEADY, { more: ["--intervals", "4 8-9, 12"] });
  expect(points.map(({ intervalUs }) => intervalUs)).toEqual([4, 8, 9, 12]);
});

test("without a goal, the knee is marked and picked", async () => {
  expect((await ndkpi(`${STEADY} --intervals 1,4,9,19`)).stdout).toMatch(
    /interval 4 µs, count max .* ← knee, recommended/,
  );
});

test("an impossible goal shows the nearest, and exits 1", async () => {
  expect(await ndkpiJson("tune --poisson 1000 --completions 500 --max-p99-us 1")).toMatchObject({
    exit: 1,
    best: null,
    nearest: { intervalUs: 0, latencyNs: { p99: 2000 } },
  });
});

test("a goal for CPU use covers all the CPUs, so it may be above one", async () => {
  // Two CPUs each do 0.6 s of work per second.
  const flags = `${STEADY} --work-cost-ns 1200 --cpus 2 --intervals 9 --max-cpu-share`;
  expect(await ndkpiJson(`${flags} 130%`)).toMatchObject({ exit: 0, goal: { maxCpuShare: 1.3 } });
  expect(await ndkpiJson(`${flags} 1.1`)).toMatchObject({ exit: 1, verdict: "goal-not-met" });
});

test("a search on a sample says so, and --sample-requests all takes none", async () => {
  const timesNs = Array.from({ length: 4200 }, (_, index) => 10_000 * index);
  const rows = timesNs.map((ns) => `${ns},${ns + 9000}`);
  const path = save("long.csv", ["issued_ns,completed_ns", ...rows].join("\n"));
  const { stdout } = await ndkpi(`tune ${path} --sample-requests 1k`);
  expect(stdout).toMatch(
    /on a sample of [\d,]+ requests, and its answer was confirmed on all 4,200/,
  );
  expect(await ndkpiJson(`tune ${path} --sample-requests all`)).toMatchObject({ sample: null });
});

test("the frontier's table holds the recommendation, also where other settings beat it", async () => {
  const result = await ndkpiJson(`${STEADY} --intervals 10,20,40 --max-p99-us 25`);
  const frontier = result.frontier.filter(({ intervalUs }) => intervalUs !== 20);
  const { stdout } = await ndkpi(
    `show ${save("off.json", JSON.stringify({ ...result, frontier }))}`,
  );
  expect(stdout).toMatch(/interval 20 µs, count max .* ← recommended, off the frontier/);
});

test("simulate runs DIM, which leaves a slow, steady stream unmoderated", async () => {
  expect(
    await ndkpiJson("simulate --constant 1000 --completions 1000 --adaptive dim"),
  ).toMatchObject({
    interrupts: 1000,
    adaptive: { policy: "dim", changes: 0 },
  });
});

test.for([
  ["tune --poisson 1 --intervals 4,,8", /--intervals/],
  ["tune --poisson 1 --intervals 1-1000 --counts 1-1000", /at most 250000 settings/],
  ["tune --poisson 1 --min-completions-per-second 5", /needs a closed loop/],
  ["tune --poisson 1 --max-cpu-share 20", /is 20, and the host has 1 CPU\./],
  ["tune --poisson 1 --max-cpu-share 2.5 --cpus 2", /has 2 CPUs/],
  ["tune --poisson 1 --outside-cpu-share 20", /--outside-cpu-share.*from 0 to 1/],
  ["tune --poisson 1e-9", /104 days/],
  ["tune --in-flight 40000 --service-ns 1 --threads 1", /at most 32768/],
  ["simulate --poisson 1 --adaptive dim --count 4", /one or the other/],
])("%s is refused", async ([words, cause]) => expectRefusal(await ndkpi(words), cause));
