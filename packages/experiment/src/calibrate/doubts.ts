import type { Fittable } from "../machine/machine-file.ts";
import type { Scoring, Trial } from "./scoring.ts";
import { CLEAR_GAIN } from "./search.ts";
import type { Runner, Slopes } from "./slopes.ts";

/** What the measurements leave open. */
export interface Doubts {
  readonly undetermined: readonly Fittable[];
  /** Other machines that explain the measurements about as well, the most different first. */
  readonly rivals: readonly Trial[];
}

/** A value is undetermined if it could be this many times as much, or as little. */
const OPEN_FACTOR = 1.5;

export async function doubtsOf(
  best: Trial,
  trials: readonly Trial[],
  scoring: Scoring,
  { slopes, run }: { slopes: Slopes | null; run: Runner },
): Promise<Doubts> {
  const { space } = scoring;
  const reach = Math.log(OPEN_FACTOR);
  const freedoms = slopes?.freedoms(scoring) ?? [];
  // Each cost is pushed both ways, as far as it seems free to go, while the others make up for it.
  const probes = freedoms.flatMap(({ error, direction }) =>
    [1, -1].map((sign) => {
      const length = sign * Math.max(1.01 * reach, Math.min(error, 1));
      return run(
        space.moved(
          best,
          direction.map((each) => each * length),
        ),
      );
    }),
  );
  const limit = scoring.misfit(best) + CLEAR_GAIN;
  const rivals = [...trials, ...(await Promise.all(probes))].filter(
    (trial) => scoring.misfit(trial) <= limit,
  );

  const gapOf = (trial: Trial, at: number): number =>
    Math.abs((trial.logs[at] as number) - (best.logs[at] as number));
  const outside = scoring.outsideOf(best);
  // Only the shape of the latencies tells unexplained CPU use from work, and the model's is too simple.
  const confounded: readonly Fittable[] = scoring.isCpuFree
    ? ["workCostNs", "outsideCpuShare"]
    : [];
  const costs = space.costs.filter(
    (_, at) =>
      2 * (freedoms[at]?.error ?? 0) > reach || rivals.some((each) => gapOf(each, at) > reach),
  );
  const outsides = (["outsideP50Ns", "outsideP99Ns"] as const).filter((name) =>
    rivals.some((rival) => {
      const [a, b] = [scoring.outsideOf(rival)[name], outside[name]];
      return Math.max(a, b) > OPEN_FACTOR * Math.min(a, b);
    }),
  );
  const isRetimed = ({ timerStart }: Trial): boolean => timerStart !== best.timerStart;
  const distance = (trial: Trial): number =>
    trial.logs.reduce(
      (sum, log, at) => sum + Math.abs(Math.exp(log) - Math.exp(best.logs[at] as number)),
      0,
    );
  const retimed = scoring.ranked(rivals.filter(isRetimed)).slice(0, 1);
  return {
    undetermined: [
      ...costs,
      ...outsides,
      ...confounded,
      ...(retimed.length > 0 ? ["timerStart" as const] : []),
    ],
    rivals: [...retimed, ...rivals.toSorted((a, b) => distance(b) - distance(a))],
  };
}
