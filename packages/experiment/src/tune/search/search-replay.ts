import { MAXULONG, type ModerationSettings } from "@ndkpi/types";
import { ladder } from "../../numbers/ladder.ts";
import type { CheckedRecording } from "../../workloads/workload.ts";
import { maxP99Ns, wantsLowestP99 } from "../goals/goal.ts";
import { type Point, p99Of } from "../goals/point.ts";
import type { Trials } from "../trials/trials.ts";
import { applicableGrid, highestCount, longestIntervalUs } from "./candidates.ts";

/** Up to this many settings times completions, nothing is presumed and every interval is tried. */
const EXHAUSTIVE_WORK = 4e9;
const EVERY_COUNT_UP_TO = 256;
/** Beyond that, the spacing of intervals and of counts: a small part of the 2% that a pick may cost. */
const INTERVAL_RATIO = 1.004;
const COUNT_RATIO = 1.02;
/** Fixed, so that the result does not depend on the number of cores. */
const SLICES = 4;
const P99_PRECISION = 1.01;

/** Adds a coarse grid to `trials`, and then the setting that best meets the goal. */
export async function searchReplay(
  trials: Trials,
  coarse: readonly ModerationSettings[],
): Promise<void> {
  const { subject } = trials;
  const { goal } = trials.aim;
  const { timesNs } = subject.workload as CheckedRecording;
  if (!wantsLowestP99(goal)) {
    // The first steps of the search keep only one thread busy.
    const [found] = await Promise.all([
      finalists(trials, maxP99Ns(goal), Infinity),
      trials.measure(coarse),
    ]);
    await trials.measure(found);
    return;
  }
  await trials.measure(coarse);

  // The longest interval has about the fewest interrupts: if it misses the budget, so does everything.
  const spanNs = timesNs.at(-1) as number;
  const meetsBudget = (): boolean => trials.best !== null && trials.shortfall(trials.best) === 0;
  const triedUs = Math.max(...trials.points.map(({ intervalUs }) => intervalUs), 1);
  for (const intervalUs of ladder(triedUs, Math.ceil(spanNs / 1000) + triedUs, 2)) {
    if (meetsBudget()) break;
    await trials.measure(
      applicableGrid([intervalUs], [highestCount(subject.machine) / 2, MAXULONG], subject.machine),
    );
  }
  if (!meetsBudget()) return;

  // Whether some setting keeps the budget within a given p99 is monotonic in that p99, so bisect it.
  const { interruptCostNs, completionCostNs } = subject.machine;
  const spareCpuNs = (goal.maxCpuShare ?? Infinity) * spanNs - timesNs.length * completionCostNs;
  const mostInterrupts = Math.min(
    ((goal.maxInterruptsPerSecond ?? Infinity) * spanNs) / 1e9,
    interruptCostNs > 0 ? spareCpuNs / interruptCostNs : Infinity,
  );
  const bestP99Ns = (): number => p99Of(trials.best as Point);
  for (
    let tooLowNs = 0, highNs = bestP99Ns();
    highNs > Math.max(tooLowNs * P99_PRECISION, tooLowNs + 1);
  ) {
    const middleNs = Math.floor((tooLowNs + highNs) / 2);
    const found = await trials.measure(await finalists(trials, middleNs, mostInterrupts));
    if (found.length > 0) highNs = Math.min(middleNs, bestP99Ns());
    else tooLowNs = middleNs;
  }
}

/** The settings with the fewest interrupts within `maxP99Ns`; several only if they tie. */
async function finalists(
  { subject, workers }: Trials,
  maxP99Ns: number,
  mostInterrupts: number,
): Promise<ModerationSettings[]> {
  const { machine } = subject;
  const { timesNs } = subject.workload as CheckedRecording;
  const { intervalStepUs } = machine.adapter;
  // An interval beyond the whole workload only delays its last completions.
  const usefulUs = Math.ceil((timesNs.at(-1) as number) / 1000) + intervalStepUs;
  const longestUs = Math.min(
    Math.max(Math.ceil((2 * maxP99Ns) / 1000), intervalStepUs),
    usefulUs,
    longestIntervalUs(machine),
  );
  const exhaustive =
    (longestUs / intervalStepUs) * EVERY_COUNT_UP_TO * Math.max(timesNs.length, 100) <=
    EXHAUSTIVE_WORK;

  const intervalsUs = ladder(
    intervalStepUs,
    longestUs,
    exhaustive ? 1 : INTERVAL_RATIO,
    intervalStepUs,
  ).reverse();
  const lowCounts = ladder(2, Math.min(EVERY_COUNT_UP_TO, highestCount(machine)), 1);
  const counts = [
    ...lowCounts,
    ...ladder(EVERY_COUNT_UP_TO + 1, highestCount(machine), COUNT_RATIO),
    MAXULONG,
  ].reverse();

  const screening = { intervalsUs, counts, maxP99Ns, mostInterrupts, exhaustive };
  const { timerOnly, rest } = await workers.run("narrow", subject, screening);

  const slices = Array.from({ length: SLICES }, (_, slice) =>
    intervalsUs.filter((_, index) => index % SLICES === slice),
  );
  const winners = await Promise.all(
    slices.map((slice) => workers.run("screen", subject, { ...rest, intervalsUs: slice })),
  );
  const found = [timerOnly, ...winners].filter((winner) => winner !== null);
  return found.filter(({ interrupts }) => found.every((other) => other.interrupts >= interrupts));
}
