import { MAXULONG, type Moderation } from "@ndkpi/types";
import type { Assumptions } from "../machine/setup.ts";

export interface LatencySink {
  add(latencyNs: number): void;
}

/** Lets a search give a setting up as soon as it cannot win. */
export interface Cutoff {
  readonly latencyNs: number;
  /** How many completions may take longer than that. */
  readonly mostLate: number;
  readonly mostInterrupts: number;
}

export interface KernelRun {
  readonly delivered: number;
  readonly overrunAtNs: number | null;
  readonly interrupts: number;
  /** Interrupts that the tally raised; under "off", all of them. */
  readonly byCount: number;
  readonly cutOff: boolean;
  /** The most completions that one interrupt led to. */
  readonly mostTaken: number;
  /** The most completions in a window that the timer closed. If no count did, any higher count runs the same. */
  readonly mostTimedTally: number;
  /** Any interval from this one up runs the same. Infinity if the timer decided anything. */
  readonly neededIntervalNs: number;
}

const NO_CUTOFF: Cutoff = { latencyNs: Infinity, mostLate: 0, mostInterrupts: Infinity };

/**
 * A plain host's replay as one loop over the arrivals, with no event queue. It gives the full stack's
 * answers, because the CQ is always empty when it is armed: each turn is one window and its handling.
 */
export function runKernel(
  timesNs: Float64Array,
  moderation: Moderation,
  machine: Assumptions,
  sink: LatencySink | null,
  cutoff: Cutoff = NO_CUTOFF,
): KernelRun {
  const { cqDepth, completionCostNs } = machine;
  const { latencyNs: lateAboveNs, mostLate, mostInterrupts } = cutoff;
  const wakeNs = machine.deliveryNs + machine.interruptCostNs;
  const fromLastInterrupt = machine.adapter.timerStart === "last-interrupt";
  const fromLastCompletion = machine.adapter.timerStart === "last-completion";
  const intervalNs = moderation.intervalUs === MAXULONG ? Infinity : moderation.intervalUs * 1000;
  // A count above the depth is never reached: the CQ overruns first.
  const countOffset =
    (moderation.count > cqDepth ? timesNs.length : Math.max(1, moderation.count) - 1) | 0;

  let end = timesNs.length;
  let next = 0;
  let late = 0;
  let interrupts = 0;
  let byCount = 0;
  let mostTaken = 0;
  let mostTimedTally = 0;
  let neededIntervalNs = 0;
  let raisedNs = -Infinity;
  let overrunAtNs = Infinity;

  while (next < end && late <= mostLate && interrupts <= mostInterrupts) {
    const openedNs = timesNs[next] as number;
    const timerFromNs = fromLastInterrupt ? raisedNs : openedNs;
    const countAtNs = next + countOffset < end ? (timesNs[next + countOffset] as number) : Infinity;
    const deadlineNs = fromLastCompletion
      ? quietAtNs(timesNs, next, intervalNs, countAtNs)
      : intervalNs === Infinity
        ? Infinity
        : Math.max(openedNs, timerFromNs + intervalNs);
    const countWins = countAtNs <= deadlineNs;
    raisedNs = countWins ? countAtNs : deadlineNs;
    if (raisedNs === Infinity) break;

    if (countWins) {
      byCount++;
      if (countAtNs > openedNs)
        neededIntervalNs = Math.max(neededIntervalNs, countAtNs - timerFromNs);
    } else {
      // With no earlier interrupt, this one is at once whatever the interval.
      if (timerFromNs > -Infinity) neededIntervalNs = Infinity;
      while (next + mostTimedTally < end && (timesNs[next + mostTimedTally] as number) <= raisedNs)
        mostTimedTally++;
    }
    interrupts++;

    let nowNs = raisedNs + wakeNs;
    // Only a busy period that goes on for more than a full CQ can overrun it.
    if (
      next + cqDepth < end &&
      (timesNs[next + cqDepth] as number) <= nowNs + cqDepth * completionCostNs
    ) {
      const taken = takenBeforeOverrun(timesNs, next, nowNs, machine);
      if (taken >= 0) {
        end = taken;
        overrunAtNs = timesNs[taken + cqDepth] as number;
        if (!countWins && overrunAtNs <= raisedNs) interrupts--;
      }
    }

    // Batches follow each other without a pause, so their size changes no latency.
    const first = next;
    for (; next < end; next++, nowNs += completionCostNs) {
      const latencyNs = nowNs - (timesNs[next] as number);
      if (latencyNs < 0) break;
      late += +(latencyNs > lateAboveNs);
      if (sink !== null) sink.add(latencyNs);
    }
    if (next - first > mostTaken) mostTaken = next - first;
  }

  const cutOff = late > mostLate || interrupts > mostInterrupts;
  return {
    delivered: next,
    overrunAtNs: overrunAtNs === Infinity ? null : overrunAtNs,
    interrupts,
    byCount,
    cutOff,
    mostTaken,
    mostTimedTally,
    neededIntervalNs,
  };
}

/** When a timer that every completion restarts falls due, looking no further than `untilNs`. */
function quietAtNs(
  timesNs: Float64Array,
  first: number,
  intervalNs: number,
  untilNs: number,
): number {
  let deadlineNs = (timesNs[first] as number) + intervalNs;
  for (let index = first + 1; index < timesNs.length && deadlineNs < untilNs; index++) {
    if ((timesNs[index] as number) > deadlineNs) break;
    deadlineNs = (timesNs[index] as number) + intervalNs;
  }
  return deadlineNs;
}

/** Follows one busy period poll by poll. Returns how many entries are ever taken, or -1 if it does not overrun. */
function takenBeforeOverrun(
  timesNs: Float64Array,
  first: number,
  firstPollNs: number,
  { cqDepth, pollBatch, dpcBudget, completionCostNs }: Assumptions,
): number {
  let pollNs = firstPollNs;
  for (let next = first; next + cqDepth < timesNs.length; ) {
    if ((timesNs[next + cqDepth] as number) <= pollNs) return next;
    const allowance = dpcBudget === null ? pollBatch : dpcBudget - ((next - first) % dpcBudget);
    const most = Math.min(pollBatch, allowance);
    let taken = 0;
    while (taken < most && (timesNs[next + taken] as number) <= pollNs) taken++;
    if (taken === 0) break;
    next += taken;
    pollNs += taken * completionCostNs;
  }
  return -1;
}
