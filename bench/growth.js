import { rmSync } from "node:fs";
import { devNull } from "node:os";
import { figure, inTurns, ndkpi, secondsOf, section, times } from "./measure.js";
import { kernelTrace, requests, table } from "./recordings.js";

const SETTING = "--interval 50 --count 16";
const generated = (completions) => ["--poisson", "1e6", "--completions", `${completions}`];

/** A label, the larger size, the command, and what writes its file, if it has one. */
const WORKS = [
  ["simulate, generated", 40_000_000, `simulate ${SETTING}`],
  ["simulate --trace", 2_000_000, `simulate ${SETTING} --trace ${devNull}`],
  ["tune, generated", 10_000_000, "tune --max-p99-us 50"],
  ["simulate --arrivals", 100_000_000, `simulate ${SETTING} --arrivals`, table],
  ["simulate FILE", 10_000_000, `simulate ${SETTING}`, requests],
  ["tune FILE", 10_000_000, "tune --max-p99-us 50", requests],
  ["analyze, 4,000 sources", 8_000_000, "analyze", kernelTrace],
];

export async function run() {
  const rows = [];
  for (const [label, size, words, write] of WORKS) {
    const inputs = [size / 10, size].map((count) => (write ? [write(count)] : generated(count)));
    const [short, long] = await inTurns(
      inputs.map((input) => () => ndkpi(words, ...input)),
      3,
    );
    if (write) for (const [path] of inputs) rmSync(path);
    const [shortMb, longMb] = [short, long].map((runs) => runs.map(({ peakMb }) => peakMb));
    const bytes = longMb.map((mb, round) => ((mb - shortMb[round]) * 2 ** 20) / (0.9 * size));
    rows.push([
      `${label}, ${size / 1e6} million`,
      figure(secondsOf(long), "s"),
      times(secondsOf(long), secondsOf(short)),
      figure(longMb, "MB"),
      figure(bytes, "bytes"),
    ]);
  }
  section(
    "Growth: time, against a tenth of the input; peak memory, and for each further item",
    rows,
  );
}
