/** A distribution's percentile is at most this many times the exact one. */
export const PERCENTILE_SLACK = 1.008;

/** How many of `count` values may lie above their p99, by nearest rank. */
export function allowedAboveP99(count: number): number {
  return count - Math.ceil((count * 99) / 100);
}

/** Finds the exact p99 in a second pass, keeping only the values near the first pass's estimate. */
export class ExactP99 {
  readonly #lowestNs: number;
  readonly #highestNs: number;
  readonly #countsByValue = new Map<number, number>();
  #count = 0;
  #above = 0;

  constructor(estimateNs: number) {
    this.#lowestNs = estimateNs / PERCENTILE_SLACK;
    this.#highestNs = estimateNs;
  }

  add(valueNs: number): void {
    this.#count++;
    if (valueNs > this.#highestNs) this.#above++;
    else if (valueNs >= this.#lowestNs)
      this.#countsByValue.set(valueNs, (this.#countsByValue.get(valueNs) ?? 0) + 1);
  }

  get valueNs(): number {
    let toPass = allowedAboveP99(this.#count) - this.#above;
    for (const [valueNs, count] of toPass < 0
      ? []
      : [...this.#countsByValue].sort(([a], [b]) => b - a)) {
      toPass -= count;
      if (toPass < 0) return valueNs;
    }
    throw new Error(
      "The second pass over a workload did not find the p99 of the first. This is a bug in ndkpi.",
    );
  }
}
