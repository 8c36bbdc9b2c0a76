// Prints predicted beside measured for a folder of real programs: each NAME.csv or NAME.csv.gz is a
// run with no moderation, and NAME.json has what was measured. A test keeps docs/reference/accuracy.md in step.
// usage: node scripts/program-accuracy.js FOLDER
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { simulate, tune } from "@ndkpi/experiment";
import { readTraffic } from "@ndkpi/trace";
import { MAXULONG } from "@ndkpi/types";

const folder = process.argv[2];
const FIGURES = { completionsPerSecond: "Throughput", interruptsPerSecond: "Interrupts" };
const percent = (share) => `${(100 * share).toFixed(1)}%`;

async function programOf(file) {
  const name = file.replace(/\.csv(\.gz)?$/, "");
  const traffic = { ...(await readTraffic(join(folder, file))), kind: "recording" };
  const [off, ...settings] = JSON.parse(readFileSync(join(folder, `${name}.json`), "utf8"));
  const trials = [];
  for (const measured of settings) {
    const moderation = { intervalUs: measured.intervalUs, count: measured.count };
    const run = (replay) => simulate({ workload: { ...traffic, replay }, moderation });
    trials.push({ name, measured, closed: await run("auto"), open: await run("open") });
  }
  const timed = settings.filter(({ count }) => count === MAXULONG);
  const { best } = await tune({
    workload: { ...traffic, replay: "auto" },
    goal: { maxP99Us: 4000 },
    intervalsUs: timed.map(({ intervalUs }) => intervalUs),
  });
  const pick = timed.find(({ intervalUs }) => intervalUs === best.intervalUs);
  const kept = pick && pick.completionsPerSecond / off.completionsPerSecond;
  return { name, trials, pick: pick ? `${pick.intervalUs} µs kept ${percent(kept)}` : "off" };
}

const programs = [];
const recordings = readdirSync(folder).filter((file) => /\.csv(\.gz)?$/.test(file));
for (const file of recordings.sort()) programs.push(await programOf(file));

const row = (...cells) => console.log(`| ${cells.join(" | ")} |`);
const whole = (value) => Math.round(value).toLocaleString("en-US");
const errorOf = (trial, replay, key) => Math.abs(trial[replay][key] / trial.measured[key] - 1);
const settingOf = ({ measured: { intervalUs, count } }) =>
  `${intervalUs} µs${count === MAXULONG ? "" : `, count ${count}`}`;

row("Error in", "Replay", "Median", "90th percentile", "Worst", "Worst case");
row("---", "---", "--:", "--:", "--:", "---");
for (const [key, figure] of Object.entries(FIGURES)) {
  for (const replay of ["closed", "open"]) {
    const error = (trial) => errorOf(trial, replay, key);
    const rising = programs.flatMap(({ trials }) => trials).sort((a, b) => error(a) - error(b));
    const ranked = [0.5, 0.9, 1].map((share) => rising[Math.ceil(share * rising.length) - 1]);
    const worst = `\`${ranked[2].name}\` at ${settingOf(ranked[2])}`;
    row(figure, replay, ...ranked.map((trial) => percent(error(trial))), worst);
  }
}

const settings = programs[0].trials.map(settingOf);
for (const [key, figure] of Object.entries(FIGURES)) {
  const withPick = (cell) => (key === "completionsPerSecond" ? [cell] : []);
  console.log();
  row(`${figure} per second`, ...settings, ...withPick("Pick"));
  row("---", ...settings.map(() => "--:"), ...withPick("---"));
  for (const { name, trials, pick } of programs) {
    const cells = trials.map((trial) => {
      const pair = `${whole(trial.closed[key])} / ${whole(trial.measured[key])}`;
      return errorOf(trial, "closed", key) > 0.2 ? `**${pair}**` : pair;
    });
    row(`\`${name}\``, ...cells, ...withPick(pick));
  }
}
