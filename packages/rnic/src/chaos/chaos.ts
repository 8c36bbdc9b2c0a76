import { FREEDOMS, type Freedom } from "./freedoms.ts";
import { Random } from "./random.ts";

/** Each seed uses each freedom never, now and then, or always: some bugs need one to be absent. */
const LIKELIHOODS = [0, 0.1, 0.5, 1];
/** Keeps these streams apart from those of neighbouring seeds, and from a workload's. */
const STREAM_SPACING = 2 ** 40;

/** Decides, by seed, when the provider takes a freedom. */
export class Chaos {
  /** How often each was taken. */
  readonly used: Partial<Record<Freedom, number>> = {};
  // A stream for each, so that switching one off changes the others as little as possible.
  readonly #dice = new Map<Freedom, { random: Random; likelihood: number }>();

  constructor(seed: number, allowed: readonly Freedom[]) {
    for (const [index, freedom] of (Object.keys(FREEDOMS) as Freedom[]).entries()) {
      const random = new Random(seed + (index + 1) * STREAM_SPACING);
      const likelihood = allowed.includes(freedom)
        ? (LIKELIHOODS[random.below(LIKELIHOODS.length)] as number)
        : 0;
      this.#dice.set(freedom, { random, likelihood });
    }
  }

  takes(freedom: Freedom): boolean {
    const die = this.#dice.get(freedom);
    if (!die || die.random.fraction() >= die.likelihood) return false;
    this.used[freedom] = (this.used[freedom] ?? 0) + 1;
    return true;
  }

  /** What a ULONG holds that the contract leaves undefined: junk, or else `usual`. */
  undefinedField(usual: number): number {
    return this.takes("junk-fields") ? 1 + this.below("junk-fields", 2 ** 32 - 1) : usual;
  }

  /** A whole number below `bound`, for how far a freedom is taken. */
  below(freedom: Freedom, bound: number): number {
    return this.#dice.get(freedom)?.random.below(bound) ?? 0;
  }
}
