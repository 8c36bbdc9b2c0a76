import { MAXULONG } from "@ndkpi/types";
import { byMerit, fewEnough } from "../goals/aim.ts";
import { interruptsPerCompletion, isOff, isSafe, type Point, p99Of } from "../goals/point.ts";
import type { Trials } from "../trials/trials.ts";
import { applicableGrid } from "./candidates.ts";

const BISECTIONS = 4;
const FIRST_STEP = 0.3;
const LAST_STEP = 0.015;
const MOST_ROUNDS = 20;

/** Improves on a coarse grid, where runs are too slow or limits too many to try every setting. */
export async function climb(trials: Trials): Promise<void> {
  for (let round = 0; round < BISECTIONS; round++) await bisectBorders(trials);
  for (let step = FIRST_STEP, round = 0; step >= LAST_STEP && round < MOST_ROUNDS; round++) {
    const best = await trials.settle();
    if (!best || isOff(best)) return;
    await stepAround(trials, best, step);
    if ((await trials.settle()) === best) step /= 2;
  }
}

/** For each count, the best interval is next to a limit. This halves each gap that holds one. */
async function bisectBorders(trials: Trials): Promise<void> {
  const { aim, baseline, subject } = trials;
  const best = await trials.settle();
  if (!best) return;
  const merit = byMerit(aim, baseline);
  const sideOf = (point: Point): string =>
    trials.shortfall(point) > 0
      ? "misses"
      : `${interruptsPerCompletion(point) <= fewEnough(aim, baseline)}`;
  const couldWin = (a: Point, b: Point): boolean => {
    const bestOfBoth = {
      ...(p99Of(a) < p99Of(b) ? a : b),
      completionsPerInterrupt: Math.max(
        a.completionsPerInterrupt ?? 0,
        b.completionsPerInterrupt ?? 0,
      ),
    };
    return trials.shortfall(best) > 0 || merit(bestOfBoth, best) < 0;
  };

  const rising = trials.points.filter(isSafe).sort((a, b) => a.intervalUs - b.intervalUs);
  const belowByCount = new Map<number, Point>();
  const middles = rising.flatMap((point) => {
    const below = belowByCount.get(point.count) ?? baseline;
    belowByCount.set(point.count, point);
    return sideOf(below) !== sideOf(point) && couldWin(below, point)
      ? applicableGrid([(below.intervalUs + point.intervalUs) / 2], [point.count], subject.machine)
      : [];
  });
  await trials.measure(middles);
}

async function stepAround(trials: Trials, best: Point, step: number): Promise<void> {
  const { machine } = trials.subject;
  const around = (value: number, unit: number): number[] => {
    const stride = Math.max(unit, Math.round(value * step));
    return [value - stride, value, value + stride];
  };
  // Beside no count, try one that cuts only the fullest windows short.
  const counts =
    best.count === MAXULONG
      ? [Math.ceil((best.completionsPerInterrupt ?? 1) * (1 + step)), MAXULONG]
      : around(best.count, 1);
  await trials.measure(
    applicableGrid(around(best.intervalUs, machine.adapter.intervalStepUs), counts, machine),
  );
}
