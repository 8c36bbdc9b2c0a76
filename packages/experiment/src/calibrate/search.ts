import type { TimerStart } from "@ndkpi/rnic";
import { Random } from "@ndkpi/rnic/internal";
import type { Scoring, Trial } from "./scoring.ts";
import { type Runner, Slopes } from "./slopes.ts";
import type { Guess } from "./space.ts";

/** The share of the runs that look around at random, before the rest go downhill. */
const SCATTERED_SHARE = 0.3;
const RUNS_PER_DESCENT = 45;
const DAMPINGS = [0.1, 3, 100];
/** A step that gains less has reached the bottom. */
const LEAST_GAIN = 0.05;
/** Two standard errors, squared. */
export const CLEAR_GAIN = 4;

/** Tries about `runs` guesses with one timer origin. Each descent has its own share, so threads change nothing. */
export async function search(
  timerStart: TimerStart,
  scoring: Scoring,
  run: Runner,
  { runs, seed }: { runs: number; seed: number },
): Promise<Trial[]> {
  const { space } = scoring;
  const typical: Guess = { timerStart, logs: space.typical };
  if (space.costs.length === 0) return [await run(typical)];

  const random = new Random(seed);
  const scatter = (): number[] =>
    space.widths.map((width) => 2 * width * (2 * random.fraction() - 1));
  const starts = Array.from({ length: Math.ceil(SCATTERED_SHARE * runs) }, (_, index) =>
    index === 0 ? typical : space.moved(typical, scatter()),
  );
  const scattered = scoring.ranked(await Promise.all(starts.map(run)));
  const left = runs - starts.length;
  const leaders = scattered.slice(0, Math.max(1, Math.floor(left / RUNS_PER_DESCENT)));
  const descents = leaders.map((leader) => descend(leader, scoring, run, left / leaders.length));
  return [...scattered, ...(await Promise.all(descents)).flat()];
}

/**
 * Real machines spend CPU time on other things too. Only latencies can tell that from a request's
 * work, so it is allowed only where they clearly do. Adds to `trials`, and returns the scoring to keep.
 */
export async function explainingCpu(
  trials: Trial[],
  strict: Scoring,
  run: Runner,
): Promise<Scoring> {
  const best = strict.best(trials);
  const canTell = strict.rows.some(
    ({ measured }) => measured.cpuShare && (measured.p50Us ?? measured.p99Us),
  );
  if (!canTell || strict.misfit(best) <= strict.misses(best).length) return strict;
  const free = strict.withFreeCpu();
  // The strict fit has spent that time on work, and no small step leads away from there.
  const lessWork = free.space.costs.map((cost) => (cost === "workCostNs" ? Math.log(1 / 2) : 0));
  const starts = [free.best(trials), await run(free.space.moved(best, lessWork))];
  const descents = starts.map((start) => descend(start, free, run, RUNS_PER_DESCENT));
  trials.push(...(await Promise.all(descents)).flat());
  return free.loss(free.best(trials)) < strict.loss(best) - CLEAR_GAIN ? free : strict;
}

/** Goes downhill for at most `runs`, and returns every trial on the way. */
export async function descend(
  start: Trial,
  scoring: Scoring,
  run: Runner,
  runs: number,
): Promise<Trial[]> {
  const trials: Trial[] = [];
  async function runAndKeep(guess: Guess): Promise<Trial> {
    const place = trials.push(start) - 1;
    trials[place] = await run(guess);
    return trials[place];
  }
  for (let here = start; start.logs.length > 0 && trials.length < runs; ) {
    const slopes = await Slopes.around(here, scoring, runAndKeep);
    await Promise.all(DAMPINGS.map((damping) => runAndKeep(slopes.step(here, scoring, damping))));
    const next = scoring.best(trials);
    if (scoring.loss(next) > scoring.loss(here) - LEAST_GAIN) break;
    here = next;
  }
  return trials;
}
