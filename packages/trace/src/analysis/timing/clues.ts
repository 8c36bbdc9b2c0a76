import type { InterruptCause } from "@ndkpi/types";

/** What one interrupt shows of the settings. A value is undefined where the file lacks it. */
export interface Clue {
  readonly gapNs: number | undefined;
  readonly deferralNs: number | undefined;
  readonly cause: InterruptCause | undefined;
  /** Entries in the CQ when it was raised. */
  readonly held: number;
  /** Whether it came together with a placement, as a count's interrupt does. */
  readonly isAtPlacement: boolean;
  /** What the polls after it took. */
  batchSize: number;
}

const MAX_CLUES: number = 2048;
const WIDTH: number = 6;
/** A cause is stored as its index here. */
export const CAUSES = [undefined, "unmoderated", "count", "interval"] as const;

/** An even sample of one source's clues. */
export class ClueSample {
  #cells: Float64Array = new Float64Array(WIDTH);
  #length: number = 0;
  #seen: number = 0;
  #stride: number = 1;

  add(clue: Clue): void {
    if (this.#seen++ % this.#stride !== 0) return;
    const at = this.#length++ * WIDTH;
    if (at === this.#cells.length) {
      const grown = new Float64Array(2 * at);
      grown.set(this.#cells);
      this.#cells = grown;
    }
    const { gapNs = Number.NaN, deferralNs = Number.NaN, cause, held, batchSize } = clue;
    this.#cells.set(
      [gapNs, deferralNs, CAUSES.indexOf(cause), held, Number(clue.isAtPlacement), batchSize],
      at,
    );
    if (this.#length === MAX_CLUES) this.#halve();
  }

  clues(): Clue[] {
    return Array.from({ length: this.#length }, (_, index) => {
      const cell = (field: number): number => this.#cells[index * WIDTH + field] as number;
      return {
        gapNs: Number.isNaN(cell(0)) ? undefined : cell(0),
        deferralNs: Number.isNaN(cell(1)) ? undefined : cell(1),
        cause: CAUSES[cell(2)],
        held: cell(3),
        isAtPlacement: cell(4) === 1,
        batchSize: cell(5),
      };
    });
  }

  #halve(): void {
    this.#length /= 2;
    this.#stride *= 2;
    for (let at = 0; at < this.#length * WIDTH; at += WIDTH)
      this.#cells.copyWithin(at, 2 * at, 2 * at + WIDTH);
  }
}
