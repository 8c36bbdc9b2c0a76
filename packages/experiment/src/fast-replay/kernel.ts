import { MAXULONG, type Moderation } from "@ndkpi/types";
import type { Assumptions } from "../machine/setup.ts";
import type { Consumer } from "./consumers.ts";

/** The part of a replay to run. */
export interface Stretch {
  /** No window opens with a later arrival than this. */
  readonly lastOpener?: number;
  /** With more, a search has no use for the run. */
  readonly mostInterrupts?: number;
}

/** What the loop needs of a setting and a machine. Each field keeps one kind of number, so that V8 compiles the loop once. */
class Rules {
  intervalNs = Number.NaN;
  wakeNs = Number.NaN;
  completionCostNs = Number.NaN;
  /** How many arrivals after the one that opens a window the count is reached. */
  countOffset = 0;
  cqDepth = 0;
  fromLastInterrupt = false;
  fromLastCompletion = false;

  constructor({ intervalUs, count }: Moderation, machine: Assumptions, completions: number) {
    this.intervalNs = intervalUs === MAXULONG ? Infinity : intervalUs * 1000;
    this.wakeNs = machine.deliveryNs + machine.interruptCostNs;
    this.completionCostNs = machine.completionCostNs;
    this.cqDepth = Math.min(machine.cqDepth, completions) | 0;
    this.fromLastInterrupt = machine.adapter.timerStart === "last-interrupt";
    this.fromLastCompletion = machine.adapter.timerStart === "last-completion";
    // A count above the depth is never reached: the CQ overruns first.
    this.countOffset = (count > machine.cqDepth ? completions : Math.max(1, count) - 1) | 0;
  }
}

/**
 * A plain host's replay as one loop over the arrivals, with no event queue. It gives the full stack's
 * answers, because the CQ is always empty when it is armed: each turn is one window and its handling.
 */
export class KernelRun {
  delivered = 0;
  /** Infinity if the CQ has not overrun. */
  overrunAtNs = Infinity;
  interrupts = 0;
  /** Interrupts that the tally raised; under "off", all of them. */
  byCount = 0;
  lastInterruptNs = -Infinity;
  /** The most completions that one interrupt led to. */
  mostTaken = 0;
  /** The most completions in a window that the timer closed. If no count did, any higher count runs the same. */
  mostTimedTally = 0;
  /** Any interval from this one up runs the same. Infinity if the timer decided anything. */
  neededIntervalNs = -Infinity;
  readonly #timesNs: Float64Array;
  readonly #machine: Assumptions;

  /** It begins where `earlier` has got to. */
  constructor(timesNs: Float64Array, machine: Assumptions, earlier?: KernelRun) {
    this.#timesNs = timesNs;
    this.#machine = machine;
    Object.assign(this, earlier);
  }

  /** Runs on to the end of the stretch, or until the consumer gives up. */
  advance(moderation: Moderation, consumer: Consumer, stretch: Stretch = {}): this {
    const { length } = this.#timesNs;
    const { lastOpener = length, mostInterrupts = length } = stretch;
    if (this.overrunAtNs === Infinity) {
      this.#loop(
        new Rules(moderation, this.#machine, length),
        consumer,
        Math.min(length, lastOpener + 1) | 0,
        Math.floor(Math.max(-1, Math.min(length, mostInterrupts))) | 0,
      );
    }
    return this;
  }

  #loop(rules: Rules, consumer: Consumer, openers: number, mostInterrupts: number): void {
    const { intervalNs, wakeNs, completionCostNs, countOffset } = rules;
    const timesNs = this.#timesNs;
    const { cqDepth, fromLastInterrupt, fromLastCompletion } = rules;
    let end = timesNs.length;

    while (
      this.delivered < Math.min(openers, end) &&
      this.interrupts <= mostInterrupts &&
      !consumer.hasGivenUp
    ) {
      const first = this.delivered;
      const openedNs = timesNs[first] as number;
      const timerFromNs = fromLastInterrupt ? this.lastInterruptNs : openedNs;
      const countAtNs =
        first + countOffset < end ? (timesNs[first + countOffset] as number) : Infinity;
      let deadlineNs = intervalNs === Infinity ? Infinity : timerFromNs + intervalNs;
      if (fromLastCompletion) deadlineNs = quietAtNs(timesNs, first, intervalNs, countAtNs);
      if (deadlineNs < openedNs) deadlineNs = openedNs;
      const countWins = countAtNs <= deadlineNs;
      const raisedNs = countWins ? countAtNs : deadlineNs;
      if (raisedNs === Infinity) return;

      this.lastInterruptNs = raisedNs;
      this.interrupts++;
      this.byCount += +countWins;
      // An interrupt that comes at once by count, or with no earlier one to count from, needs no interval.
      const neededNs = countWins ? countAtNs - timerFromNs : Infinity;
      if (
        neededNs > this.neededIntervalNs &&
        (countWins ? countAtNs > openedNs : timerFromNs > -Infinity)
      )
        this.neededIntervalNs = neededNs;
      while (
        !countWins &&
        first + this.mostTimedTally < end &&
        (timesNs[first + this.mostTimedTally] as number) <= raisedNs
      )
        this.mostTimedTally++;

      const startNs = raisedNs + wakeNs;
      // Only a busy period that goes on for more than a full CQ can overrun it.
      if (
        first + cqDepth < end &&
        (timesNs[first + cqDepth] as number) <= startNs + cqDepth * completionCostNs
      ) {
        const taken = takenBeforeOverrun(timesNs, first, startNs, this.#machine);
        if (taken >= 0) {
          end = taken;
          this.overrunAtNs = timesNs[taken + cqDepth] as number;
          if (!countWins && this.overrunAtNs <= raisedNs) this.interrupts--;
        }
      }
      this.delivered = consumer.drain(timesNs, first, end, startNs, completionCostNs);
      this.mostTaken = Math.max(this.mostTaken, this.delivered - first);
    }
  }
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
