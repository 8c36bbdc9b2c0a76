import { join } from "node:path";
import { expect, test } from "vitest";
import {
  expectRefusal,
  FREE,
  hasShared,
  ndkpi,
  ndkpiJson,
  save,
  sharedTraces,
  spawnNdkpi,
} from "../support/run-cli.ts";

const five = save("five.csv", "id,time_us\na,0\nb,40\nc,80\nd,120\ne,160\n");

test("a recording gives every figure, as JSON", async () => {
  expect(
    await ndkpiJson(`simulate --arrivals ${five} --interval 100 ${FREE} --interrupt-cost-ns 800`),
  ).toMatchObject({
    exit: 0,
    formatVersion: 1,
    status: "STATUS_SUCCESS",
    requested: { intervalUs: 100, count: 0xffffffff },
    effective: { mode: "interval", intervalUs: 100 },
    interrupts: 2,
    arrivalSpanNs: 160_000,
    completionsPerSecond: 31_250,
    interruptsPerSecond: 12_500,
    completionsPerInterrupt: 2.5,
    cpuShare: 0.01,
    latencyNs: { mean: 68_800, max: 100_800 },
    deferralNs: { mean: 100_000 },
  });
});

test("a closed loop shows what moderation costs a shallow queue", async () => {
  const flags = `--in-flight 4 --service-ns 10000 --completions 400 --interval 30 --count 16 ${FREE}`;
  expect((await ndkpiJson(`simulate ${flags}`)).completionsPerSecond).toBe(100_000);
});

test("the table leads with the finding and ends with a histogram", () => {
  const { stdout } = spawnNdkpi(`simulate --arrivals - --time-unit us --interval 100 ${FREE}`, {
    input: "0\n40\n",
  });
  expect(stdout).toMatch(/^2 completions took 1 interrupt, with a p99 latency of 100 µs\./);
  expect(stdout).toMatch(/≤ 100 µs +1 +50\.0% +█+\n$/);
});

test.for([
  ["--count 3", /2 completions are stranded/],
  ["--interval 500 --cq-depth 2", /overran at 80000 ns/],
  ["--interval 100 --adapter hns-hip08", /cut the interval from 100 µs to its maximum of 65 µs/],
  ["--interval 1 --adapter coarse", /moderation is off/],
  ["--interval 100 --timer-start last-completion", /breaks the contract/],
  ["--interval 2", /too coarse/],
])("%s is a result with a warning", async ([flags, warning]) => {
  const { status, stderr } = await ndkpi(`simulate --arrivals ${five} ${flags}`);
  expect([status, stderr]).toEqual([0, expect.stringMatching(warning)]);
});

test.for([
  ["--interval max --count max", "STATUS_INVALID_PARAMETER_MIX", 1],
  ["--interval 5 --adapter unmoderated", "STATUS_NOT_SUPPORTED", 1],
  ["--adapter unmoderated", "STATUS_SUCCESS", 0],
])("%s gives %s, from simulate and from explain", async ([flags, status, exit]) => {
  expect(await ndkpiJson(`simulate --constant 1000 --completions 3 ${flags}`)).toMatchObject({
    status,
    exit,
  });
  expect(await ndkpiJson(`explain ${flags}`)).toMatchObject({ status, exit });
});

test.for([
  ["--arrivals missing.csv", /missing\.csv/],
  [`--arrivals ${save("empty.csv", "")}`, /empty\.csv.*empty/],
  [`--arrivals ${save("bad.csv", "time_ns\n1\nn/a\n")}`, /bad\.csv:3: "n\/a"/],
  ["--poisson 1000 --interval 4294967296", /--interval.*ULONG/],
  ["--poisson 1000 --count -1", /--count.*ULONG/],
  ["--poisson 0", /--poisson.*above 0/],
  ["--interval 5", /Choose a workload/],
  ["--poisson 1 --constant 1", /Give one/],
  ["--poisson 1 --speedup 2", /--speedup has no meaning/],
  ["--in-flight 4", /needs --service-ns/],
  ["--in-flight 40000 --service-ns 1", /at most 32768/],
  ["--poisson 1e-9", /104 days/],
  ["--bursts 1e9", /cannot reach this rate/],
  ["--poisson 1 --adapter mlx6", /No adapter is named "mlx6"/],
  ["--poisson 1 --adapter mlx5 --cq-depth 5000000", /at most 4194303/],
  [
    `--poisson 1 --adapter ${save("bad.json", '{"name":"x","maxCount":"many"}')}`,
    /bad\.json: maxCount/,
  ],
])("%s is refused in one line", async ([flags, cause]) =>
  expectRefusal(await ndkpi(`simulate ${flags}`), cause),
);

test("explain says what takes effect on a user's profile, and the longest wait", async () => {
  const profile = save("mine.json", JSON.stringify({ name: "mine\u001b[2J", intervalStepUs: 8 }));
  const { stdout } = await ndkpi(`explain --interval 20 --count 16 --adapter ${profile}`);
  expect(stdout).toMatch(/rounded 20 µs down to 16 µs[\s\S]*Longest wait +16 µs/);
  expect(stdout).toContain("mine\\u001b[2J");
});

test("adapters lists the profiles, with sources and assumptions", async () => {
  const names = (await ndkpiJson("adapters")).adapters.map(({ name }) => name);
  expect(names).toEqual([
    "ideal",
    "mlx5",
    "mlx4",
    "hns-hip08",
    "coarse",
    "unmoderated",
    "iwarp",
    "minimal",
  ]);
  expect((await ndkpi("adapters")).stdout).toMatch(/\* assumed[\s\S]*include\/linux\/mlx5\/cq\.h/);
});

test.skipIf(!hasShared)("a real blkparse recording replays", async () => {
  const more = ["--arrivals", join(sharedTraces, "blkparse_nvme.txt")];
  expect(await ndkpiJson("simulate --interval 1000 --count 4", { more })).toMatchObject({
    delivered: 963,
    arrivalSpanNs: 345_484_861,
  });
});
