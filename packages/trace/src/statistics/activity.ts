import type { InterruptCause } from "@ndkpi/types";

/** A stretch of a run in full detail. Each list is in order of time. */
export interface Excerpt {
  readonly completions: { placedNs: number[]; latencyNs: number[] };
  /** A deferral and a cause are null where a recording does not hold them. */
  readonly interrupts: {
    raisedNs: number[];
    deferralNs: (number | null)[];
    cause: (InterruptCause | null)[];
  };
}

/** What a report draws, in bounded size however long the run. */
export interface Activity {
  /** The counts are of bins of this width, from time 0. */
  readonly binNs: number;
  readonly completions: readonly number[];
  readonly interrupts: readonly number[];
  /** All of a short run. Of a long one, evenly spaced stretches, and that of the worst latency. */
  readonly excerpts: readonly Excerpt[];
  readonly isWhole: boolean;
}

const MAX_BINS = 256;
const EVENTS_PER_EXCERPT = 2000;
const MAX_EXCERPTS = 32;

const newExcerpt = (): Excerpt => ({
  completions: { placedNs: [], latencyNs: [] },
  interrupts: { raisedNs: [], deferralNs: [], cause: [] },
});

/** Collects an `Activity` from completions and interrupts, each given in order of time. */
export class ActivityRecorder {
  #binNs = 1;
  readonly #bins = {
    completions: new Float64Array(MAX_BINS),
    interrupts: new Float64Array(MAX_BINS),
  };
  #latestNs = 0;

  #current = newExcerpt();
  #currentNumber = 0;
  #currentSize = 0;
  #stride = 1;
  readonly #kept = new Map<number, Excerpt>([[0, this.#current]]);
  #worst = { latencyNs: -1, number: 0, excerpt: this.#current };

  completion(placedNs: number, latencyNs: number): void {
    this.#count(this.#bins.completions, placedNs);
    if (this.#currentSize++ >= 2 * EVENTS_PER_EXCERPT) this.#startExcerpt();
    this.#current.completions.placedNs.push(placedNs);
    this.#current.completions.latencyNs.push(latencyNs);
    if (latencyNs > this.#worst.latencyNs)
      this.#worst = { latencyNs, number: this.#currentNumber, excerpt: this.#current };
  }

  interrupt(raisedNs: number, deferralNs: number | null, cause: InterruptCause | null): void {
    this.#count(this.#bins.interrupts, raisedNs);
    // Cut before an interrupt where possible, so that it stays with its completions.
    if (this.#currentSize++ >= EVENTS_PER_EXCERPT) this.#startExcerpt();
    this.#current.interrupts.raisedNs.push(raisedNs);
    this.#current.interrupts.deferralNs.push(deferralNs);
    this.#current.interrupts.cause.push(cause);
  }

  activity(): Activity {
    const length = Math.floor(this.#latestNs / this.#binNs) + 1;
    const numbered = [...new Map(this.#kept).set(this.#worst.number, this.#worst.excerpt)];
    return {
      binNs: this.#binNs,
      completions: [...this.#bins.completions.subarray(0, length)],
      interrupts: [...this.#bins.interrupts.subarray(0, length)],
      excerpts: numbered.sort(([a], [b]) => a - b).map(([, excerpt]) => excerpt),
      isWhole: this.#stride === 1,
    };
  }

  #count(bins: Float64Array, atNs: number): void {
    while (atNs >= MAX_BINS * this.#binNs) this.#widenBins();
    const bin = Math.floor(atNs / this.#binNs);
    bins[bin] = (bins[bin] as number) + 1;
    this.#latestNs = Math.max(this.#latestNs, atNs);
  }

  #widenBins(): void {
    this.#binNs *= 2;
    for (const bins of Object.values(this.#bins)) {
      for (let bin = 0; bin < MAX_BINS; bin++)
        bins[bin] = (bins[2 * bin] ?? 0) + (bins[2 * bin + 1] ?? 0);
    }
  }

  #startExcerpt(): void {
    this.#current = newExcerpt();
    this.#currentSize = 1;
    if (++this.#currentNumber % this.#stride !== 0) return;
    this.#kept.set(this.#currentNumber, this.#current);
    if (this.#kept.size <= MAX_EXCERPTS) return;
    this.#stride *= 2;
    for (const number of this.#kept.keys())
      if (number % this.#stride !== 0) this.#kept.delete(number);
  }
}
