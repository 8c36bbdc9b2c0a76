import { inverse, Matrix } from "ml-matrix";
import { type Scoring, type Trial, weightOf } from "./scoring.ts";
import type { Guess } from "./space.ts";

export type Runner = (guess: Guess) => Promise<Trial>;

/** No step changes a cost by more than e to this power. */
const LONGEST_STEP = 1.2;

/**
 * How the figures change with each cost, near one trial. It gives the steps of Levenberg and
 * Marquardt's method. The libraries for that method cannot wait for a run on another thread.
 */
export class Slopes {
  readonly #origin: Trial;
  readonly #neighbours: readonly Trial[];

  private constructor(origin: Trial, neighbours: readonly Trial[]) {
    this.#origin = origin;
    this.#neighbours = neighbours;
  }

  /** A small cost needs a large step to show above a run's noise. Steps go down, so that none overloads. */
  static async around(origin: Trial, { space }: Scoring, run: Runner): Promise<Slopes> {
    const totalNs = origin.logs.reduce((sum, log) => sum + Math.exp(log), 0);
    const neighbours = origin.logs.map((log, index) => {
      const size = Math.min(0.7, Math.max(0.06, (0.04 * totalNs) / Math.exp(log)));
      const step = origin.logs.map((_, other) => (other !== index ? 0 : log > 2 ? -size : 1));
      return run(space.moved(origin, step));
    });
    return new Slopes(origin, await Promise.all(neighbours));
  }

  /** Where the loss would be lowest, if the slopes held. More `damping` stays nearer to `from`. */
  step(from: Trial, scoring: Scoring, damping: number): Guess {
    const { space } = scoring;
    const misses = scoring.misses(from);
    const weighted = this.#jacobian(scoring).mulColumnVector(misses.map(weightOf));
    const pulls = space.surprises(from).map((each, at) => each / (space.widths[at] as number));
    const gradient = weighted.transpose().mmul(Matrix.columnVector(misses)).addColumnVector(pulls);
    const step = this.#covariance(from, scoring, damping).mmul(gradient).mul(-1).to1DArray();
    const scale = Math.max(1, ...step.map((each) => Math.abs(each) / LONGEST_STEP));
    return space.moved(
      from,
      step.map((each) => each / scale),
    );
  }

  /** For each cost: its standard error as a logarithm, and how the others best make up for a change of 1 in it. */
  freedoms(scoring: Scoring): { error: number; direction: number[] }[] {
    const covariance = this.#covariance(this.#origin, scoring, 0);
    return covariance.diag().map((variance, index) => ({
      error: Math.sqrt(variance),
      direction: covariance.getColumn(index).map((each) => each / variance),
    }));
  }

  #covariance(at: Trial, scoring: Scoring, damping: number): Matrix {
    const jacobian = this.#jacobian(scoring);
    const weighted = jacobian.clone().mulColumnVector(scoring.misses(at).map(weightOf));
    const stiffness = Matrix.diag(scoring.space.widths.map((width) => damping + 1 / width ** 2));
    return inverse(weighted.transpose().mmul(jacobian).add(stiffness));
  }

  #jacobian(scoring: Scoring): Matrix {
    const base = scoring.misses(this.#origin);
    const columns = this.#neighbours.map((neighbour, index) => {
      const step = (neighbour.logs[index] as number) - (this.#origin.logs[index] as number);
      return scoring.misses(neighbour).map((miss, at) => (miss - (base[at] as number)) / step);
    });
    return new Matrix(columns).transpose();
  }
}
