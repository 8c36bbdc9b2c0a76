import { OptionError } from "@ndkpi/rnic";
import { checkOptions } from "@ndkpi/rnic/internal";
import type { Measurement } from "@ndkpi/trace";
import { MAX_MEASUREMENTS, MEASUREMENT_COLUMNS } from "@ndkpi/trace/internal";
import { MAXULONG, type Moderation } from "@ndkpi/types";
import * as z from "zod";
import type { Assumptions } from "../machine/setup.ts";
import { explainSettings } from "../run/explain.ts";
import { keyOf, OFF } from "../tune/goals/point.ts";
import { callFor } from "../tune/trials/tasks.ts";
import type { Replay } from "../workloads/workload.ts";
import { entriesOf, FIGURES, type Figure, type RowFigures } from "./row-figures.ts";

/** A measurement that has been checked. */
export interface Row {
  readonly intervalUs: number;
  readonly count: number;
  readonly measured: RowFigures;
  /** Rows whose settings have the same effect share this. */
  readonly key: string;
  readonly effective: Moderation;
  /** What a message calls it. */
  readonly name: string;
}

/** Two runs of one setting may differ by this factor. */
const MOST_REPEAT_RATIO = 1.25;
/** Stronger moderation may seem to take this many times the interrupts, before it is more than noise. */
const MOST_RISE = 1.5;
/** A counter may read a little over a full CPU. */
const CPU_SLACK = 1.05;

const ulong = z.int().min(0).max(MAXULONG);
const figure = z.number().positive().optional();
const tableSchema = z.lazy(() =>
  z
    .array(
      z.strictObject({
        intervalUs: ulong,
        count: ulong,
        completionsPerSecond: figure,
        interruptsPerSecond: figure,
        cpuShare: figure,
        p50Us: figure,
        p99Us: figure,
        line: z.int().optional(),
      } satisfies Record<keyof Measurement, z.ZodType>),
    )
    .max(MAX_MEASUREMENTS, `calibrate takes at most ${MAX_MEASUREMENTS} rows`),
);

/** @throws OptionError if the rows are too few, or no machine could give them. */
export function rowsOf(
  measurements: readonly Measurement[],
  machine: Assumptions,
  replay: Replay,
): Row[] {
  const rows = checkOptions(tableSchema, measurements, "Measurements").map((each, index) =>
    rowOf(each, each.line ? `line ${each.line}` : `row ${index + 1}`, machine),
  );
  for (const [index, row] of rows.entries())
    for (const earlier of rows.slice(0, index)) checkPair(earlier, row);
  const isRateAlone = ({ measured }: Row): boolean =>
    entriesOf(measured).every(([name]) => name === "completionsPerSecond");
  if (replay === "open" && rows.length > 0 && rows.every(isRateAlone))
    throw new OptionError(
      "The measurements have only completions_per_second, and an open workload is given its rate, so there is nothing to fit. Add another figure. If the client waits for its completions, describe it with --in-flight and --service-ns.",
    );
  if (new Set(rows.map(({ key }) => key)).size >= 2) return rows;

  const found =
    rows.length < 2
      ? `there ${rows.length === 1 ? "is 1 row" : "are no rows"}`
      : `all ${rows.length} rows have the same setting, as the adapter applies it`;
  throw new OptionError(
    `Too few rows: a fit needs at least two different settings, and ${found}. Measure a short interval and a long one, such as 10 and 100 µs.`,
  );
}

export function hasFigure(rows: readonly Row[], name: Figure): boolean {
  return rows.some(({ measured }) => measured[name] !== undefined);
}

function rowOf(measurement: Measurement, name: string, machine: Assumptions): Row {
  const { intervalUs, count, line: _line, ...measured } = measurement;
  const refuse = (problem: string): OptionError =>
    new OptionError(`The measurements' ${name} ${problem}`);
  const { effective, status, reason } = explainSettings(callFor(measurement), machine);
  if (!effective) throw refuse(`has a setting that gets ${status}. ${reason}`);
  if (entriesOf(measured).length === 0)
    throw refuse(
      `has no figure. Give at least one of ${FIGURES.map((each) => MEASUREMENT_COLUMNS[each]).join(", ")}.`,
    );
  const { p50Us = 0, p99Us = Infinity, cpuShare = 0 } = measured;
  if (p50Us > p99Us)
    throw refuse(`contradicts itself: p50_us is ${p50Us}, which is above its p99_us of ${p99Us}.`);
  if (cpuShare > CPU_SLACK * machine.cpus)
    throw refuse(
      `has a cpu_share of ${cpuShare}, which contradicts a host with ${machine.cpus} busy CPU${machine.cpus > 1 ? "s" : ""}. One full CPU is 1, not 100. If more CPUs took part, give --cpus.`,
    );
  const key = keyOf(effective.mode === "off" ? OFF : effective);
  return { intervalUs, count, measured, key, effective, name };
}

function checkPair(a: Row, b: Row): void {
  const refuse = (problem: string): OptionError =>
    new OptionError(
      `The measurements' ${a.name} and ${b.name} contradict each other: ${problem}. Measure both again, under the same load.`,
    );
  if (a.key === b.key) {
    for (const [name, value] of entriesOf(a.measured)) {
      const other = b.measured[name] ?? value;
      if (Math.max(value / other, other / value) > MOST_REPEAT_RATIO)
        throw refuse(
          `they have the same setting, but ${MEASUREMENT_COLUMNS[name]} is ${value} in one and ${other} in the other`,
        );
    }
  }
  for (const [weak, strong] of [
    [a, b],
    [b, a],
  ] as const) {
    if (
      isAtLeastAsStrong(strong.effective, weak.effective) &&
      interruptRise(weak, strong) > MOST_RISE
    )
      throw refuse(
        `${strong.name} moderates more, yet takes ${strong.measured.interruptsPerSecond} interrupts a second against ${weak.measured.interruptsPerSecond}`,
      );
  }
}

function isAtLeastAsStrong(a: Moderation, b: Moderation): boolean {
  return (
    b.mode === "off" || (a.mode !== "off" && a.intervalUs >= b.intervalUs && a.count >= b.count)
  );
}

/** For the same work. 0 where a row does not say. */
function interruptRise({ measured: from }: Row, { measured: to }: Row): number {
  const work = (to.completionsPerSecond ?? Number.NaN) / (from.completionsPerSecond ?? Number.NaN);
  return (
    (to.interruptsPerSecond ?? 0) / (from.interruptsPerSecond ?? Infinity) / Math.max(1, work || 1)
  );
}
