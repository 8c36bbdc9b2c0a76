/** `mean` and `max` are exact. A percentile is an observed value, at most 0.8% above its nearest rank. */
export interface Summary {
  readonly mean: number;
  readonly p50: number;
  readonly p99: number;
  readonly max: number;
}

/** How many values are above the previous bin's `upTo`, and not above this one's. */
export interface HistogramBin {
  readonly upTo: number;
  readonly count: number;
}

// Each power of two is split into 128 buckets.
const SUB_BUCKET_BITS = 7;
const SUB_BUCKETS = 1 << SUB_BUCKET_BITS;
const BUCKETS = (54 - SUB_BUCKET_BITS) * SUB_BUCKETS;
const INT32_LIMIT = 2 ** 31;
const LINEAR_BINS = 12;

/**
 * Whole numbers from 0 to 2^53, summarised in fixed memory. HdrHistogram does the same job, but
 * records more slowly than a simulation produces.
 */
export class Distribution {
  /** For each bucket, its count and then its largest value. */
  readonly #buckets = new Float64Array(2 * BUCKETS);
  #count = 0;
  #sum = 0;

  /** It begins with the values of `start`. */
  constructor(start?: Distribution) {
    if (!start?.count) return;
    this.#buckets.set(start.#buckets);
    this.#count = start.#count;
    this.#sum = start.#sum;
  }

  get count(): number {
    return this.#count;
  }

  add(value: number, times = 1): void {
    const buckets = this.#buckets;
    const slot = 2 * (value < INT32_LIMIT ? bucketOfSmall(value | 0) : bucketOfLarge(value));
    buckets[slot] = (buckets[slot] as number) + times;
    if (value > (buckets[slot + 1] as number)) buckets[slot + 1] = value;
    this.#count += times;
    this.#sum += value * times;
  }

  /** The value that `percent` of all values do not exceed; 0 if there are none. */
  percentile(percent: number): number {
    if (this.#count === 0) return 0;
    const buckets = this.#buckets;
    let slot = -2;
    for (let left = nearestRank(this.#count, percent); left > 0; left -= buckets[slot] as number)
      slot += 2;
    return buckets[slot + 1] as number;
  }

  summary(): Summary | null {
    if (this.#count === 0) return null;
    return {
      mean: this.#sum / this.#count,
      p50: this.percentile(50),
      p99: this.percentile(99),
      max: this.percentile(100),
    };
  }

  /** A dozen or so bins with round edges: equal steps, or 1-2-5 steps under a long tail. */
  histogram(): HistogramBin[] {
    const max = this.percentile(100);
    const step = roundAtLeast(max / LINEAR_BINS);
    const longTail = this.percentile(90) < max / 5;
    const edgeAtLeast = (value: number): number =>
      longTail ? roundAtLeast(value) : Math.ceil(value / step) * step;

    const bins: { upTo: number; count: number }[] = [];
    for (const { upTo: value, count } of this.#filled()) {
      let bin = bins.at(-1);
      while (!bin || bin.upTo < value) {
        // Zero has a bin of its own, with no empty ones between it and the next value.
        bin = { upTo: value === 0 ? 0 : edgeAtLeast(bin?.upTo ? bin.upTo + 1 : value), count: 0 };
        bins.push(bin);
      }
      bin.count += count;
    }
    return bins;
  }

  *#filled(): Generator<HistogramBin> {
    for (let slot = 0, left = this.#count; left > 0; slot += 2) {
      const count = this.#buckets[slot] as number;
      left -= count;
      if (count > 0) yield { upTo: this.#buckets[slot + 1] as number, count };
    }
  }
}

function nearestRank(count: number, percent: number): number {
  return Math.max(1, Math.ceil((count * percent) / 100));
}

function bucketOfSmall(value: number): number {
  const shift = 31 - SUB_BUCKET_BITS - Math.clz32(value | SUB_BUCKETS);
  return (shift << SUB_BUCKET_BITS) + (value >> shift);
}

function bucketOfLarge(value: number): number {
  const droppedBits = 23;
  return bucketOfSmall((value / 2 ** droppedBits) | 0) + droppedBits * SUB_BUCKETS;
}

/** The smallest of 1, 2, 5, 10, 20, … that is not below `value`. */
function roundAtLeast(value: number): number {
  for (let decade = 1; ; decade *= 10) {
    for (const digit of [1, 2, 5]) if (digit * decade >= value) return digit * decade;
  }
}
