import { MAXULONG } from "@ndkpi/types";
import { ladder } from "../../numbers/ladder.ts";
import type { CheckedRecording } from "../../workloads/workload.ts";
import type { Goal } from "../goals/goal.ts";
import type { Trials } from "../trials/trials.ts";
import type { Grid } from "./candidates.ts";

const GOAL_MULTIPLES = [1 / 8, 1 / 4, 1 / 2, 3 / 4, 1, 2];
const MOST_INTERVALS = 16;
const MOST_ROUND_INTERVALS = 10;
/** The grid reaches the interval in which this many completions arrive on average. */
const LARGEST_BATCH = 128;
const IN_FLIGHT_SHARES = [1 / 8, 1 / 4, 1 / 2, 3 / 4, 1];
const ROUND_INTERVALS_US = Array.from({ length: 10 }, (_, decade) =>
  [1, 2, 5].map((digit) => digit * 10 ** decade),
).flat();

/** For an open replay: enough settings to show the trade-off; few, where a goal's own search follows. */
export function replayGrid({ timesNs }: CheckedRecording, { maxP99Us }: Goal): Grid {
  if (maxP99Us !== undefined) {
    const intervalsUs = GOAL_MULTIPLES.map((multiple) => multiple * maxP99Us);
    return { intervalsUs, counts: [4, 16, 64, MAXULONG] };
  }
  const reachUs = (LARGEST_BATCH * (timesNs.at(-1) as number)) / 1000 / timesNs.length;
  const longestUs = Math.min(Math.max(16, Math.ceil(reachUs)), MAXULONG - 1);
  return {
    intervalsUs: ladder(1, longestUs, Math.max(1.4, longestUs ** (1 / MOST_INTERVALS))),
    counts: [...ladder(2, LARGEST_BATCH, 2), MAXULONG],
  };
}

/**
 * Where a climb starts: round intervals from well below the response time up to the longest that
 * could be of use, and in a closed loop counts up to its typical number `inFlight`.
 */
export function climbingGrid({ baseline, aim }: Trials, inFlight: number | null): Grid {
  const batchUs = (LARGEST_BATCH * 1e6) / (baseline.completionsPerSecond ?? Infinity);
  const responseUs = baseline.responseNs && baseline.responseNs.mean / 1000;
  const { maxP99Us = Infinity, maxResponseP99Us = Infinity } = aim.goal;
  const goalUs = Math.min(maxP99Us, maxResponseP99Us);
  const openEndedUs =
    aim.rule === "balance" ? (responseUs ?? batchUs) : Math.max(2 * (responseUs ?? 0), batchUs);
  const longestUs = Math.max(2, goalUs < Infinity ? goalUs : openEndedUs);
  const shortestUs = Math.min(longestUs, responseUs ?? batchUs / 4) / 50;

  const inReach = ROUND_INTERVALS_US.filter((us) => us >= shortestUs && us < 2.5 * longestUs);
  const stride = Math.ceil(inReach.length / MOST_ROUND_INTERVALS);
  const counts =
    inFlight === null
      ? ladder(2, LARGEST_BATCH, 2)
      : IN_FLIGHT_SHARES.map((share) => Math.round(share * inFlight));
  return {
    intervalsUs: inReach.filter((_, index) => (inReach.length - 1 - index) % stride === 0),
    counts: [...counts, MAXULONG],
  };
}
