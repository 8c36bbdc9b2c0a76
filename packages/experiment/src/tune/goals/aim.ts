import { OptionError } from "@ndkpi/rnic";
import { type Host, isPlain, timesResponses } from "../../machine/host.ts";
import type { Figures } from "../../measurement/result.ts";
import { hasIssueTimes, type Plan, replayOf } from "../../run/plan.ts";
import { type Goal, goalStrain, isEmpty, strainOn, wantsLowestP99 } from "./goal.ts";
import { copes, interruptsPerCompletion, type Point, p99Of } from "./point.ts";

/** What the user asked of the pick. */
export interface Wishes {
  readonly goal: Goal;
  readonly keepThroughput?: number;
  readonly robust: boolean;
}

/** What a setting must keep to, and what makes one better than another. */
export interface Aim {
  readonly goal: Goal;
  readonly isClosed: boolean;
  /** The share of the unmoderated throughput that must be left; null if no such floor applies. */
  readonly keepThroughput: number | null;
  readonly robust: boolean;
  /**
   * "balance" is the rule for no goal, which judges each setting on its own. The "knee" depends on
   * the range that was searched, and stays for the workloads that were released with it.
   */
  readonly rule: "goal" | "balance" | "knee";
}

const DEFAULT_KEEP_THROUGHPUT = 0.95;
/** With no goal: the share of the interrupts that is enough to save, and how much slower responses may get. */
export const ENOUGH_SAVING = 0.9;
const MOST_SLOWDOWN = 1.25;
/** For the most throughput: the gain that twice the p99 must buy, so that no latency is spent on noise. */
const GAIN_PER_DOUBLING = 0.0025;
/** A shorter latency is no better. */
const NEGLIGIBLE_NS = 1000;

export function aimOf(
  { playable, input }: Plan,
  host: Host,
  { goal, keepThroughput, robust }: Wishes,
): Aim {
  const isClosed = replayOf(playable) === "closed";
  const hasFloor = goal.minCompletionsPerSecond !== undefined;
  const kept = keepThroughput ?? (hasFloor ? null : DEFAULT_KEEP_THROUGHPUT);
  const withNoGoal = isClosed || input || robust || !isPlain(host) ? "balance" : "knee";
  return {
    goal,
    isClosed,
    keepThroughput: isClosed ? kept : null,
    robust,
    rule: isEmpty(goal) ? withNoGoal : "goal",
  };
}

/** The error for a goal on a figure that this workload does not have; null if there is none. */
export function misfitOf({ playable }: Plan, host: Host, goal: Goal): OptionError | null {
  if (goal.minCompletionsPerSecond !== undefined && replayOf(playable) === "open") {
    return new OptionError(
      "A minimum throughput needs a closed loop: in an open replay, no setting changes the arrivals.",
    );
  }
  if (goal.mostThroughput && replayOf(playable) === "open") {
    return new OptionError(
      "Seeking the most throughput needs a closed loop: in an open replay, no setting changes the arrivals. Describe one with --in-flight and --service-ns.",
    );
  }
  if (goal.maxResponseP99Us === undefined || hasIssueTimes(playable) || timesResponses(host))
    return null;
  return new OptionError(
    "A goal on response times needs issue times, and this workload has completion times alone. Tune a file of requests, as in ndkpi tune FILE, or use --max-p99-us.",
  );
}

/** Null where a run is too short to have a rate. */
function throughputKept(figures: Figures, baseline: Figures): number | null {
  // The loop stalled before its last request.
  if (figures.completions < baseline.completions) return 0;
  const [rate, unmoderated] = [figures.completionsPerSecond, baseline.completionsPerSecond];
  return rate === null || !unmoderated ? null : rate / unmoderated;
}

/** On the goal and the floor on throughput. */
function askedStrain(aim: Aim, figures: Figures, baseline: Figures | null): number {
  if (!copes(figures)) return Infinity;
  const kept = (baseline && throughputKept(figures, baseline)) ?? Infinity;
  return Math.max(goalStrain(figures, aim.goal), strainOn(aim.keepThroughput ?? 0, kept));
}

/** How figures stand against what the user asked. An open replay needs no baseline. */
export function standingOf(
  aim: Aim,
  figures: Figures,
  baseline: Figures | null,
): Pick<Point, "meetsGoal" | "throughputKept"> {
  return {
    meetsGoal: askedStrain(aim, figures, baseline) <= 1,
    throughputKept: aim.isClosed && baseline ? throughputKept(figures, baseline) : null,
  };
}

/** A user who gives up more throughput accepts the slower responses that go with it. */
export function mostSlowdown({ keepThroughput }: Aim): number {
  return Math.max(MOST_SLOWDOWN, 1 / (keepThroughput ?? 1));
}

/**
 * The share of its worst limit that a setting takes: above 1 if it misses any. The balance limits
 * the interval too, since the last requests of a burst wait for the timer.
 */
export function strain(aim: Aim, point: Point, baseline: Figures | null): number {
  const asked = askedStrain(aim, point, baseline);
  if (aim.rule !== "balance" || !baseline?.responseNs || !point.responseNs) return asked;
  const mostNs = mostSlowdown(aim) * baseline.responseNs.mean;
  const intervalNs = point.effective.intervalUs * 1000;
  return Math.max(asked, strainOn(point.responseNs.mean, mostNs), strainOn(intervalNs, mostNs));
}

/** Interrupts per completion, below which a further saving counts for nothing. */
export function fewEnough({ rule }: Aim, baseline: Figures): number {
  // A count of 10 saves 90% exactly, which rounding must not undo.
  return rule === "balance" ? (1 - ENOUGH_SAVING + 1e-9) * interruptsPerCompletion(baseline) : 0;
}

/** Orders figures that keep the limits, from the best. */
export function byMerit(aim: Aim, baseline: Figures): (a: Figures, b: Figures) => number {
  const floor = fewEnough(aim, baseline);
  const cost = (figures: Figures): number => Math.max(floor, interruptsPerCompletion(figures));
  if (aim.goal.mostThroughput) {
    const worth = (figures: Figures): number =>
      Math.log(throughputKept(figures, baseline) ?? 1) -
      GAIN_PER_DOUBLING * Math.log2(Math.max(NEGLIGIBLE_NS, p99Of(figures)));
    return (a, b) => worth(b) - worth(a) || p99Of(a) - p99Of(b) || cost(a) - cost(b);
  }
  return wantsLowestP99(aim.goal)
    ? (a, b) => p99Of(a) - p99Of(b) || cost(a) - cost(b)
    : (a, b) => cost(a) - cost(b) || p99Of(a) - p99Of(b);
}
