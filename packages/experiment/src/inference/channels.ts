/** A server's channels, as a binary heap with the one that is free first on top. */
export class Channels {
  readonly #freeAtNs: Float64Array;
  readonly #requests: Uint32Array;

  constructor(count: number) {
    this.#freeAtNs = new Float64Array(count).fill(-Infinity);
    this.#requests = new Uint32Array(count);
  }

  get freeAtNs(): number {
    return this.#freeAtNs[0] as number;
  }

  /** The request that has that channel until then. */
  get request(): number {
    return this.#requests[0] as number;
  }

  /** Gives that channel to the next request. */
  occupy(request: number, untilNs: number): void {
    const times = this.#freeAtNs;
    let slot = 0;
    for (let child = 1; child < times.length; child = 2 * slot + 1) {
      if (child + 1 < times.length && (times[child + 1] as number) < (times[child] as number))
        child++;
      if ((times[child] as number) >= untilNs) break;
      times[slot] = times[child] as number;
      this.#requests[slot] = this.#requests[child] as number;
      slot = child;
    }
    times[slot] = untilNs;
    this.#requests[slot] = request;
  }
}
