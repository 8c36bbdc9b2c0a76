import type { CalibratedRow, Calibration, Fittable, RowFigures } from "@ndkpi/experiment";
import { MEASUREMENT_COLUMNS } from "@ndkpi/trace/internal";
import { flagName } from "../../flags/values.ts";
import { percent, whole } from "../../notation/numbers.ts";
import { settingsInWords } from "../../notation/values.ts";
import { errorInWords } from "../../workloads/setup-text.ts";
import { FIGURES, type Figure, measuredFigures, NOTATIONS } from "./figures.ts";

const VALUE_NAMES: Record<Fittable, string> = {
  interruptCostNs: "CPU time per interrupt",
  completionCostNs: "CPU time per completion, in the DPC",
  workCostNs: "a thread's work per request",
  deliveryNs: "an interrupt's way to the CPU",
  sendDelayNs: "from a send to its completion",
  outsideP50Ns: "p50 latency outside the host",
  outsideP99Ns: "p99 latency outside the host",
  outsideCpuShare: "CPU use outside this traffic",
  timerStart: "the timer starts at",
};

export function headline({ machine: { fit } }: Calibration): string {
  const error = `its error is ${errorInWords(fit.error)}`;
  return fit.isPoor
    ? `The fit is poor: ${error}.`
    : `The model fits the ${fit.settings} measured settings: ${error}.`;
}

/** The sentences under the headline. */
export function explanation({ machine: { fit } }: Calibration): string[] {
  return [
    ...(fit.isPoor
      ? ["The model does not explain these measurements, so do not tune with this machine."]
      : []),
    fit.leftOutError
      ? `On a row that is left out of the fit, the error is ${errorInWords(fit.leftOutError)}.`
      : "With two settings, no row is left to check the fit against. It may be further off at other settings.",
  ];
}

function settingInWords(settings: Pick<CalibratedRow, "intervalUs" | "count">): string {
  return settings.intervalUs === 0 ? "no moderation" : settingsInWords(settings);
}

/** Measured beside fitted, under a row of headings. */
export function comparisonRows(result: Calibration): string[][] {
  const hasLeftOut = result.machine.fit.leftOutError !== null;
  const rowsOf = (row: CalibratedRow): string[][] =>
    FIGURES.filter((figure) => row.measured[figure] !== undefined).map((figure, index) => [
      index === 0 ? settingInWords(row) : "",
      NOTATIONS[figure].axis.label,
      cell(row.measured, figure),
      cell(row.fitted, figure),
      signedError(row.measured, row.fitted, figure),
      ...(row.leftOut ? [signedError(row.measured, row.leftOut, figure)] : []),
    ]);
  return [
    ["", "", "measured", "fitted", "error", ...(hasLeftOut ? ["error if left out"] : [])],
    ...result.rows.flatMap(rowsOf),
  ];
}

function cell(figures: RowFigures, figure: Figure): string {
  const { scale, text } = NOTATIONS[figure];
  const value = figures[figure];
  return value === undefined ? "cannot keep up" : text(scale * value);
}

function signedError(measured: RowFigures, modelled: RowFigures, figure: Figure): string {
  const value = modelled[figure];
  if (value === undefined) return percent(null);
  const error = value / (measured[figure] as number) - 1;
  const size = percent(Math.abs(error));
  return size === percent(0) ? size : `${error < 0 ? "-" : "+"}${size}`;
}

/** Each value that was fitted, its flag, and whether the measurements determine it. */
export function valueRows({ machine: { fit }, assumptions }: Calibration): string[][] {
  const shown = (name: Fittable): string => {
    if (name === "timerStart") return assumptions.adapter.timerStart;
    return name === "outsideCpuShare"
      ? percent(assumptions[name])
      : `${whole(assumptions[name])} ns`;
  };
  return (Object.keys(VALUE_NAMES) as Fittable[])
    .filter((name) => fit.fitted.includes(name))
    .map((name) => [
      VALUE_NAMES[name],
      flagName(name),
      shown(name),
      fit.undetermined.includes(name) ? "not determined" : "",
    ]);
}

export function advice(result: Calibration): string[] {
  const { next, machine } = result;
  const isOpen = machine.fit.undetermined.length > 0;
  const lacking = FIGURES.filter(
    (figure) =>
      !measuredFigures(result).includes(figure) &&
      (figure !== "completionsPerSecond" || result.replay === "closed"),
  );
  return [
    isOpen &&
      "The data cannot determine the marked values: quite different ones fit as well, so do not read them as measured. If you know one, give its flag.",
    isOpen &&
      lacking.length > 0 &&
      `More columns would help: ${lacking.map((figure) => MEASUREMENT_COLUMNS[figure]).join(", ")}.`,
    next &&
      `Next, measure ${next.intervalUs === 0 ? "with no moderation (interval 0)" : settingInWords(next)}. ${why(next.disagreement)}`,
  ].filter((line) => typeof line === "string");
}

function why(disagreement: number): string {
  return disagreement > 0
    ? `Machines that fit about as well differ there by up to ${percent(disagreement)}.`
    : "It is far from the settings that you have, so it tests the fit.";
}
