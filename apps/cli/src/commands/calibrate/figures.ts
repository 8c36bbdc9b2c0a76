import type { Calibration, RowFigures } from "@ndkpi/experiment";
import { duration, percent, rounded } from "../../notation/numbers.ts";
import type { Quantity } from "../../report/charts.ts";

export type Figure = keyof RowFigures;

interface Notation {
  readonly axis: Quantity;
  /** Turns a reading into the axis' unit. */
  readonly scale: number;
  readonly text: (scaled: number) => string;
}

export const NOTATIONS: Record<Figure, Notation> = {
  completionsPerSecond: { axis: { label: "completions per second" }, scale: 1, text: rounded },
  interruptsPerSecond: { axis: { label: "interrupts per second" }, scale: 1, text: rounded },
  cpuShare: {
    axis: { label: "CPU use", unit: "%" },
    scale: 100,
    text: (each) => percent(each / 100),
  },
  p50Us: { axis: { label: "p50 response time", unit: "ns" }, scale: 1000, text: duration },
  p99Us: { axis: { label: "p99 response time", unit: "ns" }, scale: 1000, text: duration },
};
export const FIGURES = Object.keys(NOTATIONS) as Figure[];

export function measuredFigures({ rows }: Calibration): Figure[] {
  return FIGURES.filter((figure) => rows.some(({ measured }) => measured[figure] !== undefined));
}
