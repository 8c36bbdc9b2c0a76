/**
 * Readers and analysis for recordings.
 * @module ndkpi/trace
 */

export type {
  Analysis,
  Breach,
  ContractCheck,
  ContractRule,
  Estimate,
  SourceAnalysis,
  Verdict,
} from "./analysis/analysis.ts";
export { analyze } from "./analysis/analyze.ts";
export type { AnalyzeOptions, InterruptFormat } from "./analysis/options.ts";
export { InputError } from "./diagnostics/input-error.ts";
export type { Activity, Excerpt } from "./statistics/activity.ts";
export type { HistogramBin, Summary } from "./statistics/distribution.ts";
export type { DecimalMark } from "./time/number-style.ts";
export type { TimeUnit } from "./time/units.ts";
export type { ArrivalFormat, ReadArrivalsOptions, ReadTrafficOptions } from "./traffic/options.ts";
export { type RecordedArrivals, readArrivals } from "./traffic/read-arrivals.ts";
export { type RecordedTraffic, readTraffic } from "./traffic/read-traffic.ts";
