import type { ModerationSettings } from "@ndkpi/types";
import type { Assumptions } from "../machine/setup.ts";
import { completionsIn, type Plan, type Playable, planOf } from "../run/plan.ts";
import { subjectOf, withTimerStart } from "../tune/trials/subject.ts";
import type { Workers } from "../tune/trials/workers.ts";
import { Arrivals } from "../workloads/arrivals.ts";
import { NO_OUTSIDE } from "./outside.ts";
import { type RowFigures, rowFiguresOf } from "./row-figures.ts";
import type { Guess, Space } from "./space.ts";

/** A run's setting up costs about as much as this many of its requests. */
const SETUP_REQUESTS = 600;
/** A closed loop has settled after this many rounds. */
const FEWEST_ROUNDS = 24;
/** A loop with no chance in it repeats itself, so that this many requests show it all. */
const REPEATING_REQUESTS = 400;

/** Runs guesses on the first part of a workload. It leaves out what lies outside the model. */
export class Rig {
  /** What one setting's run costs, in simulated requests. */
  readonly runCost: number;
  readonly #playable: Playable;
  readonly #machine: Assumptions;
  readonly #space: Space;
  readonly #workers: Workers;

  constructor(plan: Plan, machine: Assumptions, space: Space, workers: Workers, length: number) {
    this.#playable = shortened(plan, length, machine);
    this.#machine = { ...machine, ...NO_OUTSIDE };
    this.#space = space;
    this.#workers = workers;
    const hosts = this.#playable.kind === "closed-loop" || machine.bothEnds ? 2 : 1;
    const entries = machine.sendCompletions ? 1 : 0.6;
    this.runCost =
      hosts * (entries * completionsIn(this.#playable) + SETUP_REQUESTS + 30 * machine.queues);
  }

  async run(guess: Guess, settings: readonly ModerationSettings[]): Promise<RowFigures[]> {
    const machine = { ...this.#machine, ...this.#space.valuesOf(guess) };
    const points = await this.#workers.run(
      "measure",
      withTimerStart(subjectOf(this.#playable, machine), guess.timerStart),
      {
        settings: settings.map(({ intervalUs, count }) => ({ intervalUs, count })),
        maxP99Ns: Infinity,
      },
    );
    return points.map(rowFiguresOf);
  }
}

function shortened({ given, playable }: Plan, length: number, { seed }: Assumptions): Playable {
  if (given.kind === "recording") {
    if (given.timesNs.length <= length) return playable;
    return planOf({
      ...given,
      timesNs: given.timesNs.subarray(0, length),
      issuedNs: given.issuedNs?.subarray(0, length),
      connections: given.connections?.subarray(0, length),
    }).playable;
  }
  if (given.kind === "closed-loop") {
    const isRepeating = given.serviceDistribution === "fixed";
    const enough = Math.max(
      FEWEST_ROUNDS * given.inFlight,
      isRepeating ? Math.max(REPEATING_REQUESTS, length / 20) : length,
    );
    return { ...given, completions: Math.min(given.completions, Math.ceil(enough)) };
  }
  // A short random run is a little faster or slower than its rate, which the fit must not make up for.
  const short = { ...given, completions: Math.min(given.completions, length) };
  const luck = (new Arrivals(short, seed).spanNs() * given.ratePerSecond) / 1e9 / short.completions;
  return given.kind === "poisson" && luck > 0
    ? { ...short, ratePerSecond: given.ratePerSecond * luck }
    : short;
}
