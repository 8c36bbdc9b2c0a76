import type { InterruptCause } from "@ndkpi/types";

/**
 * What one interrupt shows of the settings. A value is undefined where the file lacks it. It is a
 * class because V8 sees the first clues survive, and would put every later literal in the old heap.
 */
export class Clue {
  readonly gapNs: number | undefined;
  readonly deferralNs: number | undefined;
  readonly cause: InterruptCause | undefined;
  /** Entries in the CQ when it was raised. */
  readonly held: number;
  /** Whether it came together with a placement, as a count's interrupt does. */
  readonly isAtPlacement: boolean;
  /** What the polls after it took. */
  batchSize: number = 0;

  constructor(seen: Omit<Clue, "batchSize">) {
    this.gapNs = seen.gapNs;
    this.deferralNs = seen.deferralNs;
    this.cause = seen.cause;
    this.held = seen.held;
    this.isAtPlacement = seen.isAtPlacement;
  }
}

const MAX_CLUES: number = 2048;

/** An even sample of one source's clues. */
export class ClueSample {
  clues: Clue[] = [];
  #seen: number = 0;
  #stride: number = 1;

  add(clue: Clue): void {
    if (this.#seen++ % this.#stride !== 0) return;
    if (this.clues.push(clue) < MAX_CLUES) return;
    this.clues = this.clues.filter((_, index) => index % 2 === 0);
    this.#stride *= 2;
  }
}
