import { type Outside, outsideOf, withOutside } from "./outside.ts";
import { entriesOf, type Figure, type RowFigures, TOLERANCES } from "./row-figures.ts";
import type { Guess, Space } from "./space.ts";
import type { Row } from "./table.ts";

/** A guess that has been run. */
export interface Trial extends Guess {
  /** For each row's `key`. */
  readonly inside: ReadonlyMap<string, RowFigures>;
}

/** A miss of more tolerances than this weighs less and less, so that one odd figure does not bend the rest. */
const ODD_MISS = 3;
/** No figure counts as wrong by more than this, or the fit would prefer an overloaded host, which lacks it. */
const WORST_FACTOR = 20;
/** The share of each CPU that may well go to other things than the traffic. An assumption. */
const USUAL_OUTSIDE_CPU = 0.07;

/** Judges trials against some rows. */
export class Scoring {
  readonly rows: readonly Row[];
  readonly space: Space;
  readonly #held: Partial<Outside>;

  constructor(rows: readonly Row[], space: Space, held: Partial<Outside>) {
    this.rows = rows;
    this.space = space;
    this.#held = held;
  }

  without(key: string): Scoring {
    const rows = this.rows.filter((row) => row.key !== key);
    return new Scoring(rows, this.space, this.#held);
  }

  get isCpuFree(): boolean {
    return this.#held.outsideCpuShare === undefined;
  }

  /** The same, but free to put some CPU use down to other things than the traffic. */
  withFreeCpu(): Scoring {
    return new Scoring(this.rows, this.space, { ...this.#held, outsideCpuShare: undefined });
  }

  outsideOf({ inside }: Trial): Outside {
    return outsideOf(this.rows, inside, this.#held, this.space.cpus);
  }

  /** What the trial's machine gives in all, where a run of it gave `inside`. */
  modelled(trial: Trial, inside: RowFigures = {}): RowFigures {
    return withOutside(inside, this.outsideOf(trial), this.space.cpus);
  }

  /** By how many tolerances the trial misses each measured figure. Unexplained CPU use is a miss too. */
  misses(trial: Trial): number[] {
    const outside = this.outsideOf(trial);
    const misses = this.rows.flatMap(({ key, measured }) => {
      const modelled = withOutside(trial.inside.get(key) ?? {}, outside, this.space.cpus);
      const gap = (figure: Figure): number => {
        const value = measured[figure];
        if (value === undefined) return 0;
        const ratio = (modelled[figure] ?? Infinity) / value;
        return Math.log(Math.min(Math.max(ratio, 1 / WORST_FACTOR), WORST_FACTOR));
      };
      // Interrupts count for each completion, or the fit would bend the throughput to match them.
      const rateGap = modelled.completionsPerSecond ? gap("completionsPerSecond") : 0;
      return entriesOf(measured).map(
        ([figure]) =>
          (gap(figure) - (figure === "interruptsPerSecond" ? rateGap : 0)) / TOLERANCES[figure],
      );
    });
    const unexplained = outside.outsideCpuShare - (this.#held.outsideCpuShare ?? 0);
    return [...misses, unexplained / USUAL_OUTSIDE_CPU];
  }

  /** About the sum of the squared misses. */
  misfit(trial: Trial): number {
    const costOf = (miss: number): number => ODD_MISS ** 2 * Math.log1p((miss / ODD_MISS) ** 2);
    return this.misses(trial).reduce((sum, miss) => sum + costOf(miss), 0);
  }

  /** What the search lowers: the misfit, and how unusual the costs are. */
  loss(trial: Trial): number {
    return this.space.surprises(trial).reduce((sum, each) => sum + each ** 2, this.misfit(trial));
  }

  /** From the best. Equals keep their order. */
  ranked(trials: readonly Trial[]): Trial[] {
    const losses = new Map(trials.map((trial) => [trial, this.loss(trial)]));
    return trials.toSorted((a, b) => (losses.get(a) as number) - (losses.get(b) as number));
  }

  best(trials: readonly Trial[]): Trial {
    return this.ranked(trials)[0] as Trial;
  }
}

/** What `misfit` makes of a miss, as a weight on its square. */
export function weightOf(miss: number): number {
  return 1 / (1 + (miss / ODD_MISS) ** 2);
}
