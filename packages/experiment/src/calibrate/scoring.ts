import type { Host } from "../machine/host.ts";
import { entriesOf, type Readings, TOLERANCES } from "./readings.ts";
import type { Guess, Space } from "./space.ts";
import type { Row } from "./table.ts";

export type Outside = Pick<Host, "outsideP50Ns" | "outsideP99Ns">;

/** A guess that has been run. */
export interface Trial extends Guess {
  /** For each row's `key`. */
  readonly inside: ReadonlyMap<string, Readings>;
}

/** A miss of more tolerances than this weighs less and less, so that one odd figure does not bend the rest. */
const ODD_MISS = 1.5;
/** What a figure that a run lacks counts as: wrong by this factor. */
const LACKING = 20;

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

  /** The outside latency needs no search: it is what is left over, by least squares. */
  outsideOf(trial: Trial): Outside {
    const leftNs = (figure: "p50Us" | "p99Us"): number => {
      let [sum, weights] = [0, 0];
      for (const { key, measured } of this.rows) {
        const [totalUs, insideUs] = [measured[figure], trial.inside.get(key)?.[figure]];
        if (totalUs === undefined || insideUs === undefined) continue;
        sum += (totalUs - insideUs) / totalUs ** 2;
        weights += 1 / totalUs ** 2;
      }
      return sum > 0 ? Math.round((1000 * sum) / weights) : 0;
    };
    return {
      outsideP50Ns: this.#held.outsideP50Ns ?? leftNs("p50Us"),
      outsideP99Ns: this.#held.outsideP99Ns ?? leftNs("p99Us"),
    };
  }

  /** By how many tolerances the trial misses each measured figure. */
  misses(trial: Trial): number[] {
    const outside = this.outsideOf(trial);
    return this.rows.flatMap(({ key, measured }) => {
      const modelled = withOutside(trial.inside.get(key) ?? {}, outside);
      return entriesOf(measured).map(([figure, value]) => {
        const ratio = Math.max((modelled[figure] ?? value * LACKING) / value, 1 / LACKING);
        return Math.log(ratio) / TOLERANCES[figure];
      });
    });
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

export function withOutside(inside: Readings, { outsideP50Ns, outsideP99Ns }: Outside): Readings {
  if (inside.p50Us === undefined || inside.p99Us === undefined) return inside;
  const p50Us = inside.p50Us + outsideP50Ns / 1000;
  return { ...inside, p50Us, p99Us: Math.max(p50Us, inside.p99Us + outsideP99Ns / 1000) };
}
