const STRIDE = 8;

/** Handles the arrivals that one interrupt finds, and those that come meanwhile. Polls follow each other without a pause. */
export interface Consumer {
  /** Set once the run cannot be of use. */
  readonly hasGivenUp: boolean;
  /** Begins with `first` at `startNs`. Returns the first arrival that it leaves, which is at most `end`. */
  drain(timesNs: Float64Array, first: number, end: number, startNs: number, costNs: number): number;
}

/** Gives a run up once more than `mostLate` latencies are above `limitNs`. */
export class LateCounter implements Consumer {
  hasGivenUp = false;
  readonly #limitNs: number = Number.NaN;
  #allowed: number;

  constructor(limitNs: number, mostLate: number) {
    this.#limitNs = limitNs;
    this.#allowed = mostLate;
  }

  drain(
    timesNs: Float64Array,
    first: number,
    end: number,
    startNs: number,
    costNs: number,
  ): number {
    const limitNs = this.#limitNs;
    let next = first;
    let late = 0;
    let nowNs = startNs;
    // Most strides have all arrived, and are all late or all in time.
    for (; next + STRIDE <= end; next += STRIDE, nowNs += STRIDE * costNs) {
      const leastNs = nowNs - (timesNs[next + STRIDE - 1] as number);
      if (leastNs < 0) break;
      if (leastNs > limitNs) late += STRIDE;
      else if (nowNs + STRIDE * costNs - (timesNs[next] as number) > limitNs) {
        for (let step = 0; step < STRIDE; step++)
          late += +(nowNs + step * costNs - (timesNs[next + step] as number) > limitNs);
      }
    }
    for (; next < end; next++, nowNs += costNs) {
      const latencyNs = nowNs - (timesNs[next] as number);
      if (latencyNs < 0) break;
      late += +(latencyNs > limitNs);
    }
    this.#allowed -= late;
    this.hasGivenUp = this.#allowed < 0;
    return next;
  }
}

/** Gives each latency to `add`, except those that `countsByNs` has a place for. Counting is several times as quick. */
export class LatencyRecorder implements Consumer {
  readonly hasGivenUp = false;
  readonly #add: (latencyNs: number) => void;
  readonly #countsByNs: Uint32Array;

  constructor(add: (latencyNs: number) => void, countsByNs: Uint32Array = new Uint32Array(0)) {
    this.#add = add;
    this.#countsByNs = countsByNs;
  }

  drain(
    timesNs: Float64Array,
    first: number,
    end: number,
    startNs: number,
    costNs: number,
  ): number {
    const countsByNs = this.#countsByNs;
    const countedBelowNs = countsByNs.length;
    let next = first;
    let nowNs = startNs;
    // With no call in it, this loop keeps its values in registers.
    for (; next < end; next++, nowNs += costNs) {
      const latencyNs = nowNs - (timesNs[next] as number);
      if (latencyNs < 0) return next;
      if (latencyNs >= countedBelowNs) break;
      (countsByNs[latencyNs | 0] as number)++;
    }
    for (; next < end && (timesNs[next] as number) <= nowNs; next++, nowNs += costNs)
      this.#add(nowNs - (timesNs[next] as number));
    return next;
  }
}
