import type { ModerationSettings } from "@ndkpi/types";
import { completionsIn, isUndecided, type Plan, planOf } from "../run/plan.ts";
import { coarseRequestsFault } from "../run/warnings.ts";
import type { CheckedRecording, Replay } from "../workloads/workload.ts";
import { aimOf, misfitOf, type Wishes } from "./goals/aim.ts";
import { isOff, type Point } from "./goals/point.ts";
import { choose, type Sample, sampleIn } from "./search/choose.ts";
import type { Scope } from "./search/search.ts";
import { subjectOf } from "./trials/subject.ts";
import { Trials } from "./trials/trials.ts";
import { judge, type TuneVerdict } from "./verdict.ts";

/** What `tune` would answer on times alone, if it were told how to replay them. */
export interface PossibleReplay {
  readonly replay: Replay;
  /** Null for the open replay. */
  readonly inFlight: number | null;
  readonly verdict: TuneVerdict;
  readonly best: Point | null;
  readonly baseline: Point;
  readonly sample: Sample | null;
  /** The share of this replay's throughput that the open replay's pick would leave; null if it has none. */
  readonly throughputKeptByOpenPick: number | null;
}

/** With fewer, a p99 is only the worst completion. */
const FEWEST_COMPLETIONS = 100;

const isTooShort = ({ input, playable }: Plan): boolean =>
  input !== undefined && completionsIn(playable) < FEWEST_COMPLETIONS;

/** Why a recording allows no recommendation, and what to record instead; null if it allows one. */
export function doubtOf(plan: Plan): string | null {
  const both = "each request's issue time and completion time";
  if (isTooShort(plan))
    return `The recording is too short: a verdict needs at least ${FEWEST_COMPLETIONS} completions. Record a few thousand requests under the real load, with ${both}.`;
  if (!isUndecided(plan)) return coarseRequestsFault(plan);
  return `The file has only one time for each request, so it does not show whether the client waits for its completions. Record ${both}, or say how to replay this file.`;
}

/** The two extremes: a client that never waits, and one that waits for every completion. */
export async function possibleReplays(
  { subject: { machine }, workers }: Trials,
  plan: Plan,
  wishes: Wishes,
  scope: Scope,
): Promise<PossibleReplay[]> {
  if (isTooShort(plan) || !isUndecided(plan)) return [];
  const replays: PossibleReplay[] = [];
  let openPick: ModerationSettings | null = null;
  for (const [replay, inFlight] of [["open"], ["closed", 1]] as const) {
    const told = planOf({ ...(plan.given as CheckedRecording), replay, inFlight });
    if (misfitOf(told, machine, wishes.goal)) continue;
    const aim = aimOf(told, machine, wishes);
    const trials = await Trials.start(subjectOf(told.playable, machine), aim, workers);
    const choice = await choose(trials, told, scope);
    const { verdict, pick } = judge(choice, told);
    const best = verdict === "goal-not-met" ? null : pick;
    const [underOpenPick] = await trials.measure(openPick ? [openPick] : []);
    replays.push({
      replay,
      inFlight: inFlight ?? null,
      verdict,
      best,
      baseline: trials.baseline,
      sample: sampleIn(choice),
      throughputKeptByOpenPick: underOpenPick?.effective ? underOpenPick.throughputKept : null,
    });
    openPick = best && !isOff(best) ? best : null;
  }
  return replays;
}
