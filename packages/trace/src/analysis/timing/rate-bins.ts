import { NS_PER_SECOND } from "../../time/timestamp.ts";

const BINS: number = 64;

/** Counts interrupts in bins that double in width as the recording goes on. */
export class RateBins {
  readonly #counts: Float64Array = new Float64Array(BINS);
  #binNs: number = 1000;

  add(atNs: number): void {
    const bin = this.#binOf(atNs);
    this.#counts[bin] = (this.#counts[bin] as number) + 1;
  }

  /** Sources that are given the same end get the same bins. */
  rate(endNs: number): { binNs: number; interruptsPerSecond: number[] } {
    const counts = this.#counts.subarray(0, this.#binOf(endNs) + 1);
    const binNs = this.#binNs;
    return { binNs, interruptsPerSecond: Array.from(counts, (n) => (n * NS_PER_SECOND) / binNs) };
  }

  #binOf(atNs: number): number {
    const counts = this.#counts;
    for (; atNs >= BINS * this.#binNs; this.#binNs *= 2) {
      for (let bin = 0; bin < BINS; bin++)
        counts[bin] = (counts[2 * bin] ?? 0) + (counts[2 * bin + 1] ?? 0);
    }
    return Math.floor(atNs / this.#binNs);
  }
}
