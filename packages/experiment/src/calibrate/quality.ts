import { MEASUREMENT_COLUMNS } from "@ndkpi/trace/internal";
import type { FitError } from "../machine/machine-file.ts";
import type { Assumptions } from "../machine/setup.ts";
import { median } from "../numbers/sample.ts";
import type { Replay } from "../workloads/workload.ts";
import { entriesOf, errorOf, type Figure, type RowFigures } from "./row-figures.ts";
import type { Row } from "./table.ts";

/** One measured figure, and by what share a model misses it. */
interface Miss {
  readonly row: Row;
  readonly figure: Figure;
  readonly error: number;
}

/** A fit is poor if it misses the median figure by more than this, many figures by far, or any wildly. */
const POOR_MEDIAN = 0.1;
const FAR = 0.2;
const WILD = 0.4;
const MOST_FAR_SHARE = 0.1;
const BUSY_SHARE = 0.7;
/** As shares of a throughput: a change that counts as none, and a loss that only the model has. */
const SAME_RATE = 0.05;
const HIDDEN_LOSS = 0.1;

/** An open replay is given its rate, so that to match it is no merit. */
export function missesOf(
  rows: readonly Row[],
  modelled: ReadonlyMap<string, RowFigures>,
  replay: Replay,
): Miss[] {
  const misses = rows.flatMap((row) =>
    entriesOf(row.measured).map(([figure, value]) => ({
      row,
      figure,
      error: errorOf(value, modelled.get(row.key)?.[figure]),
    })),
  );
  const isGiven = ({ figure, error }: Miss): boolean =>
    replay === "open" && figure === "completionsPerSecond" && error <= POOR_MEDIAN;
  return misses.filter((miss) => !isGiven(miss));
}

export function fitErrorOf(misses: readonly Miss[]): FitError {
  const errors = Float64Array.from(misses, ({ error }) => error);
  return { median: median(errors), worst: Math.max(...errors) };
}

export function isPoor(misses: readonly Miss[]): boolean {
  const far = misses.filter(({ error }) => error > FAR);
  const { median, worst } = fitErrorOf(misses);
  return median > POOR_MEDIAN || worst > WILD || far.length > MOST_FAR_SHARE * misses.length;
}

export function missWarnings(
  misses: readonly Miss[],
  machine: Assumptions,
  replay: Replay,
): string[] {
  const worst = misses.reduce((a, b) => (b.error > a.error ? b : a));
  const fact = `misses ${MEASUREMENT_COLUMNS[worst.figure]} on ${worst.row.name} by ${Math.round(100 * worst.error)}%`;
  if (!isPoor(misses))
    return worst.error > FAR
      ? [`The fit ${fact}. Do not rely on that figure near that setting.`]
      : [];

  const hasOtherRate =
    replay === "open" && misses.some(({ figure }) => figure === "completionsPerSecond");
  const mechanisms = [
    !machine.sendCompletions && "--send-completions",
    !machine.bothEnds && replay === "closed" && "--both-ends",
    "--queues",
    "--timer-start",
  ].filter(Boolean);
  const cure = hasOtherRate
    ? "The workload's rate is not the one in completions_per_second. Give the load that was measured."
    : `Check that the figures are in their columns' units, that the workload is the one that was measured, that no value given by a flag is wrong, and whether the machine needs ${mechanisms.join(", ")}.`;
  return [`The fit is poor: it ${fact}. ${cure}`];
}

/** A server's queue hides a setting's delay, which no cost of the host can do. */
export function queueWarnings(
  rows: readonly Row[],
  modelled: ReadonlyMap<string, RowFigures>,
  replay: Replay,
): string[] {
  const rates = rows.flatMap((row) => {
    const measured = row.measured.completionsPerSecond;
    const fitted = modelled.get(row.key)?.completionsPerSecond;
    return measured && fitted ? [{ row, measured, fitted }] : [];
  });
  if (replay !== "closed" || rates.length < 2) return [];
  const fastest = rates.reduce((a, b) => (b.fitted > a.fitted ? b : a));
  const hidden = rates
    .map(({ row, measured, fitted }) => ({
      row,
      kept: measured / fastest.measured,
      keptInModel: fitted / fastest.fitted,
    }))
    .find(
      ({ row, kept, keptInModel }) =>
        row.intervalUs > fastest.row.intervalUs &&
        Math.abs(kept - 1) <= SAME_RATE &&
        kept - keptInModel > HIDDEN_LOSS,
    );
  if (!hidden) return [];
  return [
    `The measured throughput is about the same on ${fastest.row.name} and ${hidden.row.name}, but the model's falls by ${Math.round(100 * (1 - hidden.keptInModel))}%. The real server may have a queue that hides the delay, and that this workload lacks. To fit the costs all the same, give --poisson with the measured rate, keep only the rows that reach it, and leave out p50_us and p99_us.`,
  ];
}

/** Real costs vary, which lengthens a busy CPU's queue more than two rows can show. */
export function busyWarnings(
  rows: readonly Row[],
  { cpus, spinUs }: Assumptions,
  replay: Replay,
): string[] {
  const busy = rows.find(({ measured }) => (measured.cpuShare ?? 0) > BUSY_SHARE * cpus);
  if (!busy || replay === "closed" || spinUs > 0) return [];
  return [
    `The CPU is more than ${100 * BUSY_SHARE}% busy on ${busy.name}. At such a load, response times at other settings can be far off even if the fit is good. Measure more settings, and confirm the one that you choose.`,
  ];
}
