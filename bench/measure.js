import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const ROUNDS = 5;
export const launcher = fileURLToPath(new URL("../apps/cli/bin/ndkpi.js", import.meta.url));
const reportPeak = fileURLToPath(new URL("report-peak.cjs", import.meta.url));

export const scratch = mkdtempSync(join(tmpdir(), "ndkpi-bench-"));
process.on("exit", () => rmSync(scratch, { recursive: true, force: true }));

/**
 * Runs each of `attempts` once in every round, so that a change in the machine's speed meets all
 * alike. Gives a list of each one's results.
 */
export async function inTurns(attempts, rounds = ROUNDS) {
  const results = attempts.map(() => []);
  for (let round = 0; round < rounds; round++)
    for (const [index, attempt] of attempts.entries()) results[index].push(await attempt());
  return results;
}

export async function timed(work) {
  const startMs = performance.now();
  const result = await work();
  return { result, seconds: (performance.now() - startMs) / 1000 };
}

/** Runs a program to its end; null if it is not installed. */
export async function program(file, args, env = process.env) {
  const { result, seconds } = await timed(() =>
    spawnSync(file, args, { encoding: "utf8", maxBuffer: 2 ** 28, env }),
  );
  if (result.error?.code === "ENOENT") return null;
  if (result.status !== 0) throw new Error(`${file} failed: ${result.stderr}`);
  return { stdout: result.stdout, stderr: result.stderr, seconds };
}

/** Runs the whole command, start-up included. `words` is split at spaces; `more` is not. */
export async function ndkpi(words, ...more) {
  const args = ["--require", reportPeak, launcher, ...words.split(" "), ...more, "--json"];
  const { stdout, stderr, seconds } = await program(process.execPath, args);
  return {
    result: JSON.parse(stdout),
    seconds,
    peakMb: Number(/peak (\d+) kB/.exec(stderr)[1]) / 1024,
  };
}

/** The median and the range. */
export function figure(values, unit) {
  if (values.some(Number.isNaN)) return "peer not installed";
  const sorted = values.toSorted((a, b) => a - b).map((value) => Number(value.toPrecision(3)));
  return `${sorted[sorted.length >> 1]} ${unit} (${sorted[0]} to ${sorted.at(-1)})`;
}

export const secondsOf = (runs) => runs.map(({ seconds }) => seconds);
export const ratesOf = (runs, count) => runs.map(({ seconds }) => count / seconds);
export const millions = (rates) =>
  figure(
    rates.map((rate) => rate / 1e6),
    "M/s",
  );
/** Each value is compared with the base of its own round. */
export const times = (values, bases) =>
  figure(
    values.map((value, round) => value / bases[round]),
    "×",
  );

export function section(title, rows) {
  console.log(`\n${title}`);
  for (const [label, ...cells] of rows)
    console.log(`  ${label.padEnd(58)}${cells.map((cell) => cell.padEnd(28)).join("")}`.trimEnd());
}
