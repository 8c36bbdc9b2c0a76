/** A list of byte ranges that a request may touch, reused from request to request. */
export class Spans {
  readonly #arrays: Uint8Array[] = [];
  readonly #starts: number[] = [];
  readonly #lengths: number[] = [];
  #count = 0;

  clear(): void {
    this.#count = 0;
  }

  add(array: Uint8Array, start: number, length: number): void {
    const index = this.#count++;
    this.#arrays[index] = array;
    this.#starts[index] = start;
    this.#lengths[index] = length;
  }

  /** Adds `length` bytes from `offset` of the memory that `extents` make up, end to end. */
  addRange(extents: readonly Uint8Array[], offset: number, length: number): void {
    let skip = offset;
    let left = length;
    for (let index = 0; left > 0; index++) {
      const extent = extents[index] as Uint8Array;
      const taken = Math.min(left, extent.length - skip);
      if (taken > 0) {
        this.add(extent, skip, taken);
        left -= taken;
      }
      skip = Math.max(0, skip - extent.length);
    }
  }

  views(): Uint8Array[] {
    return this.#arrays.slice(0, this.#count).map((array, index) => {
      const start = this.#starts[index] as number;
      return array.subarray(start, start + (this.#lengths[index] as number));
    });
  }

  /** Copies all these bytes to the start of `target`, which must be long enough. */
  copyTo(target: Spans): void {
    let to = 0;
    let written = 0;
    for (let from = 0; from < this.#count; from++) {
      const source = this.#arrays[from] as Uint8Array;
      let start = this.#starts[from] as number;
      const end = start + (this.#lengths[from] as number);
      while (start < end) {
        const room = (target.#lengths[to] as number) - written;
        const length = Math.min(end - start, room);
        const array = target.#arrays[to] as Uint8Array;
        const offset = (target.#starts[to] as number) + written;
        if (array !== source || offset !== start)
          array.set(
            length === source.length ? source : source.subarray(start, start + length),
            offset,
          );
        start += length;
        written = length === room ? 0 : written + length;
        if (length === room) to++;
      }
    }
  }
}
