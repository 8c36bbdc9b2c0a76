// Prints the two tables of docs/reference/accuracy.md by running each row's command. A test keeps the page in step.
import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";

const launcher = fileURLToPath(new URL("../apps/cli/bin/ndkpi.js", import.meta.url));
const FREE = "--delivery-ns 0 --interrupt-cost-ns 0 --completion-cost-ns 0";

function simulate(flags) {
  const args = [launcher, "simulate", ...flags.replace("FREE", FREE).split(" "), "--json"];
  return JSON.parse(execFileSync(process.execPath, args, { encoding: "utf8", stdio: "pipe" }));
}

const whole = (value) => Math.round(value).toLocaleString("en-US");
const row = (...cells) => console.log(`| ${cells.join(" | ")} |`);

function closedForm(figure, flags, expected, pick) {
  const ours = pick(simulate(flags));
  row(
    figure,
    `\`${flags}\``,
    whole(expected),
    whole(ours),
    `${(100 * Math.abs(ours / expected - 1)).toFixed(2)}%`,
  );
}

function gain(claim, base, change, ratio) {
  row(
    claim,
    `\`${base}\`, then with \`${change}\``,
    `× ${ratio(simulate(base), simulate(`${base} ${change}`)).toFixed(2)}`,
  );
}

const [rate, intervalS, count] = [2e5, 20e-6, 16];
const load = rate * intervalS;
const timed = "--poisson 2e5 --completions 1e6 --interval 20 FREE";
const counted = "--poisson 2e5 --completions 1e6 --count 16 FREE";
const interruptRate = (result) => result.interruptsPerSecond;
const meanLatency = (result) => result.latencyNs.mean;

row("Closed form", "Flags", "Theory", "ndkpi", "Off by");
row("---", "---", "--:", "--:", "--:");
closedForm("interrupts per second, λ / (1 + λT)", timed, rate / (1 + load), interruptRate);
closedForm(
  "mean latency in ns, T (1 + λT/2) / (1 + λT)",
  timed,
  (1e9 * intervalS * (1 + load / 2)) / (1 + load),
  meanLatency,
);
closedForm("interrupts per second, λ / N", counted, rate / count, interruptRate);
closedForm(
  "mean latency in ns, (N − 1) / 2λ",
  counted,
  (1e9 * (count - 1)) / (2 * rate),
  meanLatency,
);
closedForm(
  "completions per second, Q / (S + T)",
  "--in-flight 4 --service-ns 10000 --interval 20 --count 16 FREE",
  4 / 30e-6,
  (result) => result.completionsPerSecond,
);

console.log();
row("Published", "Flags", "ndkpi");
row("---", "---", "--:");
const slowdown = (before, after) => before.completionsPerSecond / after.completionsPerSecond;
const speedup = (before, after) => slowdown(after, before);
gain(
  "A 10 µs device, 6 µs of coalescing: latency × 1.56 [1]",
  "--in-flight 1 --service-ns 10000",
  "--interval 6",
  slowdown,
);
gain(
  "An 80 µs device, 15 µs: latency × 1.19 [1]",
  "--in-flight 1 --service-ns 80000",
  "--interval 15",
  slowdown,
);
for (const [intervalUs, published] of [
  [50, 20_000],
  [125, 8000],
  [250, 4000],
]) {
  const flags = `--poisson 1e6 --interval ${intervalUs} --adapter mlx5`;
  row(
    `${intervalUs} µs under heavy load: about ${whole(published)} interrupts per second [2]`,
    `\`${flags}\``,
    whole(interruptRate(simulate(flags))),
  );
}
const storage = (bytes) =>
  `--in-flight 256 --service-ns 80000 --message-bytes ${bytes} --adapter mlx5`;
gain("DIM on 4 KB reads: IOPS × 1.47 [3]", storage(4096), "--adaptive dim", speedup);
gain("DIM on 64 KB reads: IOPS unchanged [3]", storage(65_536), "--adaptive dim", speedup);
