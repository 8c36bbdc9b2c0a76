/** When each entry that a CQ holds was placed, oldest first. */
export class PlacementQueue {
  #timesNs: Float64Array = new Float64Array(16);
  #start: number = 0;
  #end: number = 0;

  push(atNs: number): void {
    if (this.#end === this.#timesNs.length) {
      const held = this.#timesNs.subarray(this.#start);
      this.#timesNs = new Float64Array(Math.max(256, 2 * held.length));
      this.#timesNs.set(held);
      this.#start = 0;
      this.#end = held.length;
    }
    this.#timesNs[this.#end++] = atNs;
  }

  /** Takes the oldest `count`, or all if there are fewer. */
  take(count: number): Float64Array {
    const start = this.#start;
    this.#start = Math.min(this.#end, start + count);
    return this.#timesNs.subarray(start, this.#start);
  }
}
