import type { ModerationSettings } from "@ndkpi/types";
import type { InputDescription } from "../inference/description.ts";
import type { Assumptions } from "../machine/setup.ts";
import type { DescribedWorkload, Replay } from "../workloads/workload.ts";
import type { PossibleReplay } from "./doubt.ts";
import type { Goal } from "./goals/goal.ts";
import type { Point, RefusedPoint } from "./goals/point.ts";
import type { Grid } from "./search/candidates.ts";
import type { Sample } from "./search/choose.ts";
import type { Variant } from "./trials/condition.ts";
import type { Polling, Spread } from "./trials/rivals.ts";
import type { WhatIf } from "./trials/what-if.ts";
import type { TuneVerdict } from "./verdict.ts";

export interface TuneResult {
  readonly formatVersion: 1;
  readonly verdict: TuneVerdict;
  /** Why, in plain words. */
  readonly reason: string;
  readonly goal: Goal;
  /** The share of the unmoderated throughput that the pick had to keep; null if none was asked. */
  readonly keepThroughput: number | null;
  readonly robust: boolean;
  /**
   * The recommendation, with an exact p99. It is "off" for "leave-off",
   * and null for "cannot-tell" and "goal-not-met".
   */
  readonly best: Point | null;
  /** If nothing meets the goal, the safe setting that comes closest. */
  readonly nearest: Point | null;
  /** No moderation. */
  readonly baseline: Point;
  /** Only with the `current` option. */
  readonly current?: Variant & ModerationSettings;
  /** For `best`, or else `nearest`. */
  readonly whatIf: WhatIf | null;
  /** Linux's adaptive moderation on the same workload; null if the adapter cannot moderate. */
  readonly adaptive: (Variant & { readonly policy: "dim" }) | null;
  /** Polling in place of moderation; null for "cannot-tell". */
  readonly polling: Polling | null;
  /** Null unless some CQs share a CPU. */
  readonly spread: Spread | null;
  /** Only for "cannot-tell". It is empty unless the doubt is how to replay times alone. */
  readonly possibleReplays?: readonly PossibleReplay[];
  /** The safe settings that no other beats on both interrupts and p99, from the lowest p99. */
  readonly frontier: readonly Point[];
  readonly knee: ModerationSettings | null;
  /** Every setting that was measured to the end of the workload. */
  readonly points: readonly (Point | RefusedPoint)[];
  /** `points` has every setting of this. */
  readonly grid: Grid;
  /**
   * Null unless the search ran on a sample. Then `best`, `nearest`, `baseline`, `current` and the
   * cases that the pick had to pass are of the whole workload, and all other figures are of the sample.
   */
  readonly sample: Sample | null;
  readonly warnings: readonly string[];
  readonly workload: DescribedWorkload;
  readonly replay: Replay;
  /** Only for a `TrafficWorkload`. */
  readonly input?: InputDescription;
  readonly assumptions: Assumptions;
}
