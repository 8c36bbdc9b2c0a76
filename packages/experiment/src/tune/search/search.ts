import { MAXULONG, type ModerationSettings } from "@ndkpi/types";
import { type Plan, typicalInFlight } from "../../run/plan.ts";
import { frontierOf, isOff, isSafe, kneeOf, type Point } from "../goals/point.ts";
import { kernelInput } from "../trials/subject.ts";
import type { Trials } from "../trials/trials.ts";
import { applicableGrid, axesOf, type Grid, gridOf } from "./candidates.ts";
import { climb } from "./climb.ts";
import { climbingGrid, replayGrid } from "./coarse-grid.ts";
import { searchReplay } from "./search-replay.ts";

/** The user's own axes, present setting and size of sample, if any. */
export interface Scope extends Partial<Grid> {
  readonly current?: ModerationSettings;
  readonly sampleRequests?: number;
}

export function isSweep({ intervalsUs, counts }: Scope): boolean {
  return intervalsUs !== undefined || counts !== undefined;
}

export interface Found {
  /** The best setting, or the nearest; null if none is safe. */
  readonly pick: Point | null;
  readonly knee: Point | null;
  /** Measured in full. It holds the pick, unless that is off. */
  readonly grid: Grid;
  /** The user's grid in their order, if they gave one. */
  readonly swept: readonly ModerationSettings[] | null;
}

/** Measures a grid, improves on it unless it is the user's own, and picks. */
export async function search(trials: Trials, plan: Plan, scope: Scope): Promise<Found> {
  const { aim } = trials;
  const { machine } = trials.subject;
  const recording = kernelInput(trials.subject);
  // The kernel's own search knows one replay, and no limit but the p99 and the budgets.
  const suitsKernel =
    recording !== null &&
    aim.rule !== "balance" &&
    !aim.robust &&
    aim.goal.maxResponseP99Us === undefined;
  const coarse = suitsKernel
    ? replayGrid(recording, aim.goal)
    : climbingGrid(trials, typicalInFlight(plan));
  const settings = isSweep(scope)
    ? gridOf(scope.intervalsUs ?? coarse.intervalsUs.map(Math.ceil), scope.counts ?? [MAXULONG])
    : applicableGrid(coarse.intervalsUs, coarse.counts, machine);

  const improves = !isSweep(scope) && aim.rule !== "knee" && machine.adapter.supportsModeration;
  await (improves && suitsKernel ? searchReplay(trials, settings) : trials.measure(settings));
  if (improves && !suitsKernel) {
    await climb(trials);
    // A climb can miss a setting, and must never recommend a worse one than the user has.
    if (scope.current) await trials.measure([scope.current]);
  }
  const knee = kneeOf(frontierOf(trials.points.filter(isSafe)));
  const pick = aim.rule === "knee" ? knee : await trials.settle();
  const grid = await measureGrid(trials, settings, pick);
  return {
    pick: suitsKernel ? pick : await trials.settle(),
    knee,
    grid,
    swept: isSweep(scope) ? settings : null,
  };
}

/** Measures the smallest grid that holds the settings, and the pick unless that is off. */
export async function measureGrid(
  trials: Trials,
  settings: readonly ModerationSettings[],
  pick: Point | null,
): Promise<Grid> {
  const grid = axesOf(pick && !isOff(pick) ? [...settings, pick] : settings);
  await trials.measure(gridOf(grid.intervalsUs, grid.counts));
  return grid;
}
