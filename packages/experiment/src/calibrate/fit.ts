import type { Assumptions, MachineOptions } from "../machine/setup.ts";
import type { Plan } from "../run/plan.ts";
import type { Workers } from "../tune/trials/workers.ts";
import { type Doubts, doubtsOf } from "./doubts.ts";
import { type NextSetting, nextSetting } from "./next-setting.ts";
import type { Outside } from "./outside.ts";
import { Rig } from "./rig.ts";
import { entriesOf, type RowFigures } from "./row-figures.ts";
import { Scoring, type Trial } from "./scoring.ts";
import { descend, explainingCpu, search } from "./search.ts";
import { type Runner, Slopes } from "./slopes.ts";
import { type Guess, Space } from "./space.ts";
import type { Row } from "./table.ts";

/** What the search found. Both maps are by a row's `key`. */
export interface Found extends Pick<Doubts, "undetermined"> {
  readonly space: Space;
  readonly best: Guess;
  readonly outside: Outside;
  readonly fitted: ReadonlyMap<string, RowFigures>;
  /** Null with fewer than three settings. */
  readonly leftOut: ReadonlyMap<string, RowFigures> | null;
  readonly next: NextSetting | null;
}

// The work is counted in simulated requests, and not in time, so that one seed gives one fit.
const SEARCH_REQUESTS = 1.8e6;
/** Shared by the settings of one short run, and of one long run. */
const SHORT_REQUESTS = 12_000;
const LONG_REQUESTS = 200_000;
const FEWEST_REQUESTS = 1500;
const FEWEST_RUNS = 30;
const MOST_RUNS = 400;
const POLISHING_RUNS = 12;
/** Further settings only judge the fit. */
const MOST_SEARCHED_SETTINGS = 12;

export async function fit(
  rows: readonly Row[],
  { plan, machine, given }: { plan: Plan; machine: Assumptions; given: MachineOptions },
  workers: Workers,
): Promise<Found> {
  const space = new Space(given, machine);
  const all = [...new Map(rows.map((row) => [row.key, row])).values()];
  const searched = thinned(all);
  const isSearched = ({ key }: Row): boolean => searched.some((each) => each.key === key);
  const held = { ...given, outsideCpuShare: given.outsideCpuShare ?? 0 };
  let scoring = new Scoring(rows.filter(isSearched), space, held);
  const rigFor = (requests: number, settings: readonly Row[]): Rig =>
    new Rig(
      plan,
      machine,
      space,
      workers,
      Math.max(FEWEST_REQUESTS, Math.ceil(requests / settings.length)),
    );
  const [short, long] = [rigFor(SHORT_REQUESTS, searched), rigFor(LONG_REQUESTS, all)];

  const runShort = runner(short, searched);
  const affordable = Math.min(MOST_RUNS, SEARCH_REQUESTS / (short.runCost * searched.length));
  const runs = Math.max(FEWEST_RUNS, affordable / space.timerStarts.length);
  const searches = space.timerStarts.map((timerStart) =>
    search(timerStart, scoring, runShort, { runs, seed: machine.seed }),
  );
  const rough = (await Promise.all(searches)).flat();
  if (given.outsideCpuShare === undefined) scoring = await explainingCpu(rough, scoring, runShort);

  // A short run has its own luck. One long run shows it, and every short one is corrected for it.
  const leader = scoring.best(rough);
  const correct = correction(leader, await runEach(long, leader, searched));
  const run: Runner = async (guess) => correct(await runShort(guess));
  const trials = rough.map(correct);
  trials.push(...(await descend(scoring.best(trials), scoring, run, POLISHING_RUNS)));
  const best = scoring.best(trials);

  const [final, slopes] = await Promise.all([
    runEach(long, best, all),
    space.costs.length > 0 ? Slopes.around(best, scoring, run) : null,
  ]);
  const outside = scoring.outsideOf(final);
  const fitted = mapped(final.inside, (inside) => scoring.modelled(final, inside));

  /** Fits again without one setting, from the best trial for the others, and predicts that setting. */
  async function predictLeftOut({ key }: Row): Promise<[string, RowFigures]> {
    const others = scoring.without(key);
    let trial = others.best(trials);
    if (slopes) {
      const start = others.best(trials.filter(({ timerStart }) => timerStart === best.timerStart));
      trial = others.best([trial, await run(slopes.step(start, others, 0.1))]);
    }
    return [key, others.modelled(trial, trial.inside.get(key))];
  }
  const [{ undetermined, rivals }, predictions] = await Promise.all([
    doubtsOf(best, trials, scoring, { slopes, run }),
    all.length > 2 ? Promise.all(searched.map(predictLeftOut)) : null,
  ]);
  const next = await nextSetting([best, ...rivals], rows, { scoring, rig: short, machine });
  const leftOut = predictions && new Map([...fitted, ...predictions]);
  return { space, best, outside, fitted, leftOut, undetermined, next };
}

/** At most the limit, spread evenly from the weakest moderation to the strongest. */
function thinned(settings: readonly Row[]): readonly Row[] {
  if (settings.length <= MOST_SEARCHED_SETTINGS) return settings;
  const rising = settings.toSorted((a, b) => a.intervalUs - b.intervalUs || a.count - b.count);
  const stride = (rising.length - 1) / (MOST_SEARCHED_SETTINGS - 1);
  return Array.from(
    { length: MOST_SEARCHED_SETTINGS },
    (_, at) => rising[Math.round(at * stride)] as Row,
  );
}

function trialOf(
  { timerStart, logs }: Guess,
  settings: readonly Row[],
  figures: RowFigures[],
): Trial {
  return {
    timerStart,
    logs,
    inside: new Map(settings.map(({ key }, at) => [key, figures[at] ?? {}])),
  };
}

function runner(rig: Rig, settings: readonly Row[]): Runner {
  return async (guess) => trialOf(guess, settings, await rig.run(guess, settings));
}

/** Each setting is a task of its own, so that threads share the work of one guess. */
async function runEach(rig: Rig, guess: Guess, settings: readonly Row[]): Promise<Trial> {
  const figures = await Promise.all(settings.map((each) => rig.run(guess, [each])));
  return trialOf(guess, settings, figures.flat());
}

/** Scales each figure of a trial as it takes to turn `from` into `to`. */
function correction(from: Trial, to: Trial): (trial: Trial) => Trial {
  const scaled = (figures: RowFigures, key: string): RowFigures =>
    Object.fromEntries(
      entriesOf(figures).map(([figure, value]) => {
        const [short, long] = [from.inside.get(key)?.[figure], to.inside.get(key)?.[figure]];
        return [figure, short && long ? (value * long) / short : value];
      }),
    );
  return (trial) => ({ ...trial, inside: mapped(trial.inside, scaled) });
}

function mapped(
  byKey: ReadonlyMap<string, RowFigures>,
  change: (figures: RowFigures, key: string) => RowFigures,
): Map<string, RowFigures> {
  return new Map([...byKey].map(([key, figures]) => [key, change(figures, key)]));
}
