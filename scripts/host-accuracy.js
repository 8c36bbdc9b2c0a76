// Prints the tables of docs/reference/accuracy.md on real adapters, from a folder of their measurements.
// A test keeps the page in step.
import { join } from "node:path";
import { calibrate, simulate } from "@ndkpi/experiment";
import { readMeasurements } from "@ndkpi/trace";

const folder = process.argv[2];
if (!folder)
  throw new Error("Give the folder that holds memcached-RATE.csv, ping-pong.csv and optane.csv.");

const FIGURES = {
  completionsPerSecond: ["throughput", (run) => run.completionsPerSecond],
  interruptsPerSecond: ["interrupts", (run) => run.interruptsPerSecond],
  cpuShare: ["CPU", (run) => run.cpuShare],
  p50Us: ["p50", (run) => run.responseNs?.p50 / 1000],
  p99Us: ["p99", (run) => run.responseNs?.p99 / 1000],
};
const RATES = [12_500, 25_000, 37_500];

const rowsIn = async (name) => (await readMeasurements(join(folder, name))).rows;
const print = (...cells) => console.log(`| ${cells.join(" | ")} |`);
const poisson = (ratePerSecond) => ({ kind: "poisson", ratePerSecond, completions: 100_000 });
const loop = (inFlight, serviceNs) => ({
  kind: "closed-loop",
  inFlight,
  serviceNs,
  completions: 30_000,
});
const memcachedRows = async (rate) =>
  (await rowsIn(`memcached-${rate}.csv`)).filter(({ intervalUs }) => intervalUs >= 10);

function medianAndWorst(errors) {
  const sorted = errors.toSorted((a, b) => a - b);
  const median = (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
  return `${(100 * median).toFixed(1)} / ${(100 * sorted.at(-1)).toFixed(1)}%`;
}

async function judge(data, model, rows, options) {
  const runs = [];
  for (const { intervalUs, count } of rows)
    runs.push(await simulate({ ...options, moderation: { intervalUs, count } }));
  const cells = Object.entries(FIGURES).map(([key, [, figureOf]]) => {
    const isGiven = key === "completionsPerSecond" && options.workload.kind === "poisson";
    const errors = rows.map((row, index) => Math.abs(figureOf(runs[index]) / row[key] - 1));
    return isGiven || errors.some(Number.isNaN) ? "" : medianAndWorst(errors);
  });
  print(data, model, ...cells);
}

/** Fits on the rows that `isFitted` picks, and judges the default host and the fitted one on the rest. */
async function fitAndJudge(
  data,
  fittedOn,
  rows,
  isFitted,
  { workload, timerStart, ...mechanisms },
) {
  const measurements = rows.filter(isFitted);
  const { machine } = await calibrate({ measurements, workload, timerStart, ...mechanisms });
  const others = rows.filter((row) => !isFitted(row));
  await judge(data, "default", others, { workload, timerStart });
  await judge("", `fitted on ${fittedOn}`, others, { workload, machine });
  return machine;
}

print("Data", "Host", ...Object.values(FIGURES).map(([name]) => name));
print("---", "---", ...Object.keys(FIGURES).map(() => "--:"));
const machines = new Map();
for (const rate of RATES) {
  const options = { workload: poisson(rate), timerStart: "last-interrupt", sendCompletions: true };
  const isFitted = ({ intervalUs }) => intervalUs === 10 || intervalUs === 100;
  const data = `memcached, ${rate.toLocaleString("en-US")}/s`;
  machines.set(
    rate,
    await fitAndJudge(data, "10 and 100 µs", await memcachedRows(rate), isFitted, options),
  );
}
await fitAndJudge(
  "ping-pong",
  "8 and 24 µs",
  await rowsIn("ping-pong.csv"),
  ({ intervalUs }) => intervalUs === 8 || intervalUs === 24,
  { workload: loop(1, 0), timerStart: "last-interrupt", sendCompletions: true, bothEnds: true },
);

const optaneRows = await rowsIn("optane.csv");
const optane = { workload: loop(256, 10_000), timerStart: "last-completion" };
await fitAndJudge(
  "Optane",
  "counts 1 and 32",
  optaneRows,
  ({ count }) => count === 1 || count === 32,
  optane,
);
const given = { interruptCostNs: 1000, completionCostNs: 0, workCostNs: 2661 };
await judge("", "costs given by flag", optaneRows, { ...optane, ...given });

const [lightest, , heaviest] = RATES;
for (const [from, to] of [
  [lightest, heaviest],
  [heaviest, lightest],
]) {
  const [data, model] = [to, from].map((rate) => `${rate.toLocaleString("en-US")}/s`);
  const options = { workload: poisson(to), machine: machines.get(from) };
  await judge(`memcached, ${data}`, `fitted at ${model}`, await memcachedRows(to), options);
}
