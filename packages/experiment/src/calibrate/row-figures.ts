import type { Measurement } from "@ndkpi/trace";
import { copes, type RefusedPoint, type Unjudged } from "../tune/goals/point.ts";

/** The figures of one setting, as measured or as modelled. */
export type RowFigures = Omit<Measurement, "intervalUs" | "count" | "line">;
export type Figure = keyof RowFigures;

/** The share by which a good model may miss each figure. These are assumptions. */
export const TOLERANCES: Record<Figure, number> = {
  completionsPerSecond: 0.02,
  interruptsPerSecond: 0.04,
  cpuShare: 0.03,
  p50Us: 0.03,
  p99Us: 0.04,
};
export const FIGURES = Object.keys(TOLERANCES) as Figure[];

/** The figures that are present, each with its value. */
export function entriesOf(figures: RowFigures): [Figure, number][] {
  return FIGURES.flatMap((figure) => {
    const value = figures[figure];
    return value === undefined ? [] : [[figure, value]];
  });
}

/** A run that overruns or is overloaded has no latency. */
export function rowFiguresOf(point: Unjudged | RefusedPoint): RowFigures {
  if (!point.effective || point.overrunAtNs !== null) return {};
  const timesNs = copes(point) ? (point.responseNs ?? point.latencyNs) : null;
  return {
    completionsPerSecond: point.completionsPerSecond ?? undefined,
    interruptsPerSecond: point.interruptsPerSecond ?? undefined,
    cpuShare: point.cpuShare ?? undefined,
    ...(timesNs && { p50Us: timesNs.p50 / 1000, p99Us: timesNs.p99 / 1000 }),
  };
}

/** As a share of what was measured. A figure that the model lacks is wholly wrong. */
export function errorOf(measured: number, modelled: number | undefined): number {
  return modelled === undefined ? 1 : Math.abs(modelled / measured - 1);
}
