import type { ModerationSettings } from "@ndkpi/types";
import type { InputDescription } from "../inference/description.ts";
import type { Fit, MachineFile } from "../machine/machine-file.ts";
import type { Assumptions } from "../machine/setup.ts";
import type { DescribedWorkload, Replay } from "../workloads/workload.ts";
import type { NextSetting } from "./next-setting.ts";
import type { RowFigures } from "./row-figures.ts";

/** One row of the measurements, beside the model's figures for its setting. */
export interface CalibratedRow extends ModerationSettings {
  readonly measured: RowFigures;
  /** What the fitted machine gives. It lacks a figure where that machine is overloaded or overruns. */
  readonly fitted: RowFigures;
  /** What a machine that was fitted without this setting gives. Null with fewer than three settings. */
  readonly leftOut: RowFigures | null;
}

export interface Calibration {
  readonly formatVersion: 1;
  /** To save as JSON, or to give to `simulate` and `tune` as their `machine`. */
  readonly machine: MachineFile & { readonly fit: Fit };
  readonly rows: readonly CalibratedRow[];
  /** Null if every usual setting has been measured. */
  readonly next: NextSetting | null;
  readonly warnings: readonly string[];
  readonly workload: DescribedWorkload;
  readonly replay: Replay;
  /** Only for a `TrafficWorkload`. */
  readonly input?: InputDescription;
  /** The fitted machine, as a run on it states it. */
  readonly assumptions: Assumptions;
}
