import { MAXULONG, type Moderation } from "@ndkpi/types";
import type { Figures } from "../measurement/result.ts";
import type { CheckedWorkload } from "../workloads/workload.ts";
import { completionsIn, isUndecided, type Plan, type Playable } from "./plan.ts";

/** A recording's clock should tick this many times an interval. */
const FEWEST_TICKS_PER_INTERVAL = 4;
/** Of requests that the clock cannot place. */
const MOST_UNRESOLVED_SHARE = 0.1;
/** A finer common step may be a moderation timer's, and real. */
const COARSE_TICK_NS = 1e6;
/** Fewer may really have completed at once. */
const FEWEST_IN_ONE_TICK = 20;
/** Completions this close together share an interrupt anyway. */
const FINE_TICK_NS = 1000;

export function outcomeWarnings(
  counts: Figures,
  playable: Playable,
  effective: Moderation,
  cqDepth: number,
): string[] {
  const { stranded, overrunAtNs, delivered } = counts;
  const completions = completionsIn(playable);
  const stall =
    delivered + stranded < completions
      ? ` The loop stalled after ${delivered} of ${completions} requests.`
      : "";
  if (overrunAtNs !== null) {
    return [
      `The CQ overran at ${overrunAtNs} ns: a completion found all ${cqDepth} entries full. That kills the CQ, so ${completions - delivered} of ${completions} completions were never delivered. Deepen the CQ, or lower the interval, the count or the load.`,
    ];
  }
  if (counts.overloaded) {
    return [
      `The host is overloaded: a CPU gets more work than it has time for. Its backlog grows for as long as the load lasts, so there is no response time to report. Take fewer interrupts, spread the load over more CPUs, or lower it.`,
    ];
  }
  if (stranded > 0) {
    return [
      `${stranded} ${stranded === 1 ? "completion is" : "completions are"} stranded: count-only moderation waits for ${effective.count}, and no more come.${stall} Add an interval.`,
    ];
  }
  return [];
}

export function coarseRecordingWarnings(
  workload: CheckedWorkload,
  { intervalUs }: Moderation,
): string[] {
  if (workload.kind !== "recording" || intervalUs === 0 || intervalUs === MAXULONG) return [];
  const stepUs = workload.resolutionNs / workload.speedup / 1000;
  if (stepUs * FEWEST_TICKS_PER_INTERVAL <= intervalUs) return [];
  return [
    `The recording is too coarse for an interval of ${intervalUs} µs: its times are all multiples of ${Number(stepUs.toPrecision(6))} µs, so completions that were apart may look simultaneous. Record with a finer clock.`,
  ];
}

/** Says that a recording's clock is too coarse to show what its requests waited for; null if it is not. */
export function coarseRequestsFault({ given }: Plan): string | null {
  if (given.kind !== "recording" || !given.issuedNs) return null;
  const { timesNs, issuedNs, resolutionNs } = given;
  const shareOf = (fits: (ns: number, at: number) => boolean): number =>
    timesNs.reduce((count, ns, at) => count + Number(fits(ns, at)), 0) / timesNs.length;
  const fault = (share: number, sign: string): string | null =>
    share <= MOST_UNRESOLVED_SHARE
      ? null
      : `The recording's clock is too coarse: ${Math.round(100 * share)}% of the requests ${sign}. Record with a clock that ticks many times in a request's latency.`;
  const instant = fault(
    shareOf((ns, at) => ns === issuedNs[at]),
    "seem to take no time",
  );
  // A recording that lies within one tick shows no step.
  const isOneTick = timesNs.length >= FEWEST_IN_ONE_TICK && timesNs[0] === timesNs.at(-1);
  const tickNs = isOneTick ? Number.POSITIVE_INFINITY : resolutionNs;
  if (instant || tickNs < COARSE_TICK_NS) return instant;
  // A latency column may be finer than the time beside it. Requests that followed each other then seem to overlap.
  const isHeaped = (ns: number, at: number): boolean =>
    ns === timesNs[at - 1] &&
    issuedNs[at] !== issuedNs[at - 1] &&
    ns - (issuedNs[at] as number) < tickNs;
  return fault(shareOf(isHeaped), "are shorter than its tick, and share their time with another");
}

/** A FILE's verdict rests on the interrupts with no moderation, which a coarse clock hides. */
export function sharedTickWarnings({ given, input }: Plan): string[] {
  if (given.kind !== "recording" || !input) return [];
  const tickNs = given.resolutionNs / given.speedup;
  if (tickNs <= Math.max(FINE_TICK_NS, (2 * input.spanNs) / input.completions)) return [];
  return [
    `The recording's times are all multiples of ${Number((tickNs / 1000).toPrecision(6))} µs, so many completions share one time, and one interrupt. If they were really apart, moderation saves more than is shown. Record with a finer clock.`,
  ];
}

/** What one run's figures take for granted about a recording. */
export function readingWarnings(plan: Plan): string[] {
  const fault = coarseRequestsFault(plan);
  if (fault) return [fault];
  if (!isUndecided(plan)) return sharedTickWarnings(plan);
  return [
    "The file has only one time for each request, so it was replayed open. A client that waits for its completions would lose throughput, which these figures do not show. Say which it is with --replay open, or with --replay closed --in-flight N.",
  ];
}
