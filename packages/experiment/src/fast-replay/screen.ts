import { effectiveModeration } from "@ndkpi/rnic/internal";
import { MAXULONG, type ModerationSettings } from "@ndkpi/types";
import type { Assumptions } from "../machine/setup.ts";
import { LateCounter } from "./consumers.ts";
import { allowedAboveP99 } from "./exact-p99.ts";
import { KernelRun } from "./kernel.ts";

export interface Screening {
  /** Both from the highest down. */
  readonly intervalsUs: readonly number[];
  readonly counts: readonly number[];
  readonly maxP99Ns: number;
  readonly mostInterrupts: number;
  /** Whether to try even settings that are lower in both values than one that was good enough. */
  readonly exhaustive: boolean;
}

export interface Narrowed {
  readonly timerOnly: Finalist | null;
  /** What could still beat that. */
  readonly rest: Screening;
}

/** The best interval alone is quick to find, and is often the best of all: it sets a high bar. */
export function narrow(
  timesNs: Float64Array,
  machine: Assumptions,
  screening: Screening,
): Narrowed {
  const timerOnly = screen(timesNs, machine, { ...screening, counts: [MAXULONG] });
  const rest = timerOnly ? { ...screening, mostInterrupts: timerOnly.interrupts - 1 } : screening;
  const counts = rest.exhaustive ? rest.counts : countsThatCanWin(timesNs, machine, rest);
  return { timerOnly, rest: { ...rest, counts } };
}

/** Counts that cannot beat `mostInterrupts` even at the longest interval need not be tried at any. */
function countsThatCanWin(
  timesNs: Float64Array,
  machine: Assumptions,
  { intervalsUs, counts, mostInterrupts }: Screening,
): number[] {
  let [low, high] = [0, counts.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    const settings = { intervalUs: intervalsUs[0] ?? 0, count: counts[middle] as number };
    const { interrupts } = new KernelRun(timesNs, machine).advance(
      effectiveModeration(settings, machine.cqDepth, machine.adapter),
      new LateCounter(Infinity, 0),
      { mostInterrupts },
    );
    if (interrupts > mostInterrupts) high = middle;
    else low = middle + 1;
  }
  return counts.slice(0, low);
}

export interface Finalist extends ModerationSettings {
  readonly interrupts: number;
}

/**
 * Finds the setting with the fewest interrupts within an exact p99; null if there is none.
 *
 * Latency is not monotonic, so no setting is presumed too slow: each runs until it has more late
 * completions than the p99 allows, or is shown to run the same as one that did. Interrupts do fall,
 * nearly, as either value rises, and unless `exhaustive` that is used to skip lower settings.
 */
export function screen(
  timesNs: Float64Array,
  machine: Assumptions,
  screening: Screening,
): Finalist | null {
  const { intervalsUs, counts, exhaustive } = screening;
  const mostLate = allowedAboveP99(timesNs.length);
  let { mostInterrupts } = screening;
  const settledDownToNs = counts.map(() => Infinity);
  let outdoneUpToCount = 0;
  let best: Finalist | null = null;

  for (const intervalUs of intervalsUs) {
    let settledAboveCount = Infinity;
    for (const [index, count] of counts.entries()) {
      if (count <= outdoneUpToCount) break;
      if (count > settledAboveCount || intervalUs * 1000 >= (settledDownToNs[index] as number))
        continue;

      const moderation = effectiveModeration(
        { intervalUs, count },
        machine.cqDepth,
        machine.adapter,
      );
      const late = new LateCounter(screening.maxP99Ns, mostLate);
      const run = new KernelRun(timesNs, machine).advance(moderation, late, { mostInterrupts });
      const passed =
        !late.hasGivenUp && run.interrupts <= mostInterrupts && run.overrunAtNs === Infinity;
      if (passed) {
        best = { intervalUs, count, interrupts: run.interrupts };
        mostInterrupts = run.interrupts - 1;
      }
      settledDownToNs[index] = run.neededIntervalNs;
      if (run.byCount === 0) settledAboveCount = run.mostTimedTally;
      if (!exhaustive && (passed || run.interrupts > mostInterrupts)) outdoneUpToCount = count;
    }
  }
  return best;
}
