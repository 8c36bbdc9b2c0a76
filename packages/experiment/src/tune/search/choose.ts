import type { Figures } from "../../measurement/result.ts";
import type { Plan } from "../../run/plan.ts";
import { copes, interruptsPerCompletion, type Point, p99Of } from "../goals/point.ts";
import { withSample } from "../trials/subject.ts";
import { Trials } from "../trials/trials.ts";
import { gridOf } from "./candidates.ts";
import { type Found, isSweep, measureGrid, type Scope, search } from "./search.ts";

export interface Choice extends Found {
  /** On the whole workload, as the pick is. */
  readonly trials: Trials;
  /** Where the search ran: `trials` itself, or else a sample. The grid and the knee are from here. */
  readonly explored: Trials;
}

/** The part of a long closed replay on which the search ran. */
export interface Sample {
  readonly requests: number;
  /** It is this many stretches of the recording, played one after another. */
  readonly excerpts: number;
}

const DEFAULT_SAMPLE_REQUESTS = 24_000;
const SAMPLE_GROWTH = 4;
/** A sample stands for the whole if their figures differ by no more than these factors. */
const THROUGHPUT_TOLERANCE = 1.05;
const COST_TOLERANCE = 1.1;
/** The best setting that a sample rules out by no more than this is tried on the whole too. */
const NEAR_MISS = 1.02;
const MOST_CORRECTIONS = 3;

/** Searches the smallest sample that proves to stand for the workload, or else all of it. */
export async function choose(trials: Trials, plan: Plan, scope: Scope): Promise<Choice> {
  const { subject, aim, workers } = trials;
  let size = scope.sampleRequests ?? (isSweep(scope) ? Infinity : DEFAULT_SAMPLE_REQUESTS);
  for (let sample = withSample(subject, size); sample; sample = withSample(subject, size)) {
    const explored = await Trials.start(sample, aim, workers);
    size = SAMPLE_GROWTH * Math.max(size, explored.baseline.completions);
    if (!agree(explored.baseline, trials.baseline)) continue;
    const found = await search(explored, plan, scope);
    const pick = await confirmed(found.pick, explored, trials, scope);
    if (!(await isBorneOut(found.pick, explored, pick, trials))) continue;
    const settings = gridOf(found.grid.intervalsUs, found.grid.counts);
    const grid = found.swept ? found.grid : await measureGrid(explored, settings, pick);
    return { ...found, pick, grid, trials, explored };
  }
  return { ...(await search(trials, plan, scope)), trials, explored: trials };
}

/** Null if the search ran on the whole workload. */
export function sampleIn({ explored: { subject, baseline } }: Choice): Sample | null {
  const excerpts = subject.workload.kind === "program" && subject.workload.excerpts;
  return excerpts ? { requests: baseline.completions, excerpts: excerpts.length } : null;
}

/**
 * The best on the whole workload, of the sample's leaders. The best setting lies next to a limit, so
 * the sample's limits are corrected by how far it was off, until its leader is one that was tried.
 */
async function confirmed(
  first: Point | null,
  sample: Trials,
  whole: Trials,
  { current }: Scope,
): Promise<Point | null> {
  const others = first ? [await sample.settle(1 / NEAR_MISS), current] : [];
  let leader = first;
  for (let round = 0; leader && round <= MOST_CORRECTIONS; round++) {
    const [measured] = await whole.measure([leader, ...others.filter((each) => !!each)]);
    await whole.settle();
    const correction = whole.strain(measured as Point) / sample.strain(leader);
    if (!Number.isFinite(correction)) break;
    const next: Point | null = await sample.settle(correction);
    leader = next === leader ? null : next;
  }
  return whole.settle();
}

/** Whether the sample was right about its leader, and the pick is about as good as that promised. */
async function isBorneOut(
  leader: Point | null,
  sample: Trials,
  pick: Point | null,
  whole: Trials,
): Promise<boolean> {
  if (!leader || !pick) return leader === pick;
  const [measured] = await whole.measure([leader]);
  return (
    agree(leader, measured as Point) &&
    isNear(interruptsPerCompletion(leader), interruptsPerCompletion(pick), COST_TOLERANCE) &&
    (sample.shortfall(leader) === 0) === (whole.shortfall(pick) === 0)
  );
}

function agree(a: Figures, b: Figures): boolean {
  return (
    copes(a) === copes(b) &&
    isNear(a.completionsPerSecond ?? 0, b.completionsPerSecond ?? 0, THROUGHPUT_TOLERANCE) &&
    isNear(interruptsPerCompletion(a), interruptsPerCompletion(b), COST_TOLERANCE) &&
    isNear(p99Of(a), p99Of(b), COST_TOLERANCE)
  );
}

function isNear(a: number, b: number, factor: number): boolean {
  return a <= factor * b && b <= factor * a;
}
