import type { Point, TuneResult } from "@ndkpi/experiment";
import { sameSettings } from "./tables.ts";

const FIGURES: Record<string, (point: Point) => number | string | boolean | null | undefined> = {
  mode: (point) => point.effective.mode,
  interrupts: (point) => point.interrupts,
  interruptsPerSecond: (point) => point.interruptsPerSecond,
  completionsPerSecond: (point) => point.completionsPerSecond,
  cpuShare: (point) => point.cpuShare,
  latencyMeanNs: (point) => point.latencyNs?.mean,
  latencyP50Ns: (point) => point.latencyNs?.p50,
  latencyP99Ns: (point) => point.latencyNs?.p99,
  latencyMaxNs: (point) => point.latencyNs?.max,
  stranded: (point) => point.stranded,
  overrunAtNs: (point) => point.overrunAtNs,
};

/** These come last, so that a program can read the other columns by their place. */
const LAST_FIGURES: typeof FIGURES = {
  responseMeanNs: (point) => point.responseNs?.mean,
  responseP99Ns: (point) => point.responseNs?.p99,
  completionsPerInterrupt: (point) => point.completionsPerInterrupt,
  throughputKept: (point) => point.throughputKept,
  busiestCpuShare: (point) => point.busiestCpuShare,
  overloaded: (point) => point.overloaded,
  longestDpcNs: (point) => point.longestDpcNs,
  longestDispatchNs: (point) => point.longestDispatchNs,
  completions: (point) => point.completions,
};

/** One row for each setting tried. Cells hold only numbers and our own words, so none needs quoting or can be a formula. */
export function pointsCsv({ points, frontier, best }: TuneResult): string {
  const onFrontier = new Set(frontier);
  const cells = (figures: typeof FIGURES, point: TuneResult["points"][number]): unknown[] =>
    Object.values(figures).map((figure) => (point.effective ? figure(point) : null));
  const rows = points.map((point) => [
    point.intervalUs,
    point.count,
    point.status,
    ...cells(FIGURES, point),
    onFrontier.has(point as Point),
    sameSettings(point, best),
    ...cells(LAST_FIGURES, point),
  ]);
  const headings = [
    "intervalUs",
    "count",
    "status",
    ...Object.keys(FIGURES),
    "frontier",
    "best",
    ...Object.keys(LAST_FIGURES),
  ];
  return [headings, ...rows].map((row) => `${row.join(",")}\n`).join("");
}
