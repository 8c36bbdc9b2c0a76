/**
 * Readers and analysis for recordings.
 * @module ndkpi/trace
 */

export type { Analysis } from "./analysis/analysis.ts";
export { analyze } from "./analysis/analyze.ts";
export type { Breach, ContractCheck, ContractRule, Verdict } from "./analysis/contract/findings.ts";
export type { AnalyzeOptions } from "./analysis/options.ts";
export type { Estimate } from "./analysis/timing/estimator.ts";
export type { SourceAnalysis } from "./analysis/timing/source-statistics.ts";
export { InputError } from "./diagnostics/input-error.ts";
export type { ArrivalFormat, InterruptFormat } from "./formats/formats.ts";
export type { Measurement } from "./measurements/measurement.ts";
export {
  type Measurements,
  type ReadMeasurementsOptions,
  readMeasurements,
} from "./measurements/read-measurements.ts";
export type { Activity, Excerpt } from "./statistics/activity.ts";
export type { HistogramBin, Summary } from "./statistics/distribution.ts";
export type { DecimalMark } from "./time/number-style.ts";
export type { TimeUnit } from "./time/units.ts";
export type { ReadArrivalsOptions, ReadTrafficOptions } from "./traffic/options.ts";
export { type RecordedArrivals, readArrivals } from "./traffic/read-arrivals.ts";
export { type RecordedTraffic, readTraffic } from "./traffic/read-traffic.ts";
