/**
 * What a setting costs on a workload, and which one is best.
 * @module ndkpi/experiment
 */

export { type CalibrateOptions, calibrate } from "./calibrate/calibrate.ts";
export type { CalibratedRow, Calibration } from "./calibrate/calibration.ts";
export type { NextSetting } from "./calibrate/next-setting.ts";
export type { RowFigures } from "./calibrate/row-figures.ts";
export type { InFlight, InputDescription } from "./inference/description.ts";
export type { ClientKind } from "./inference/pacing.ts";
export type { Host } from "./machine/host.ts";
export {
  type Fit,
  type FitError,
  type Fittable,
  type MachineFile,
  parseMachine,
} from "./machine/machine-file.ts";
export type { Assumptions, MachineOptions } from "./machine/setup.ts";
export type {
  Counts,
  Figures,
  Refused,
  Simulated,
  SimulateResult,
  SteadyCounts,
} from "./measurement/result.ts";
export { type ExplainOptions, type Explanation, explain } from "./run/explain.ts";
export { type SimulateOptions, simulate } from "./run/simulate.ts";
export type { PossibleReplay } from "./tune/doubt.ts";
export type { Goal } from "./tune/goals/goal.ts";
export type { Point, RefusedPoint } from "./tune/goals/point.ts";
export type { Grid } from "./tune/search/candidates.ts";
export type { Sample } from "./tune/search/choose.ts";
export type { Variant } from "./tune/trials/condition.ts";
export type { Polling, Spread } from "./tune/trials/rivals.ts";
export type { WhatIf } from "./tune/trials/what-if.ts";
export type { PoolOptions, Progress } from "./tune/trials/workers.ts";
export { type TuneOptions, tune } from "./tune/tune.ts";
export type { TuneResult } from "./tune/tune-result.ts";
export type { TuneVerdict } from "./tune/verdict.ts";
export {
  type BurstsWorkload,
  type ClosedLoopWorkload,
  type DescribedWorkload,
  type RecordingWorkload,
  type Replay,
  SERVICE_DISTRIBUTIONS,
  type SteadyWorkload,
  type TrafficWorkload,
  type Workload,
} from "./workloads/workload.ts";
