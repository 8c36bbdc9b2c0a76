// A number is stored as a code of seven bits to the byte. The other codes are differences.
const NOT_A_NUMBER: number = 0;
/** The number's own eight bytes follow. */
const VERBATIM: number = 1;
const FIRST_DIFFERENCE: number = 2;
const LARGEST_DIFFERENCE: number = 2 ** 48;
const MORE: number = 0x80;
/** The most that one number takes. A block with less room counts as full. */
const LONGEST_BYTES: number = 9;

// Thousands of lists may grow at once, so each wastes little.
const FIRST_BLOCK_BYTES: number = 64;
const LARGEST_BLOCK_BYTES: number = 8192;
const NO_BLOCK: Uint8Array = new Uint8Array(0);

const verbatim: Float64Array = new Float64Array(1);
const verbatimBytes: Uint8Array = new Uint8Array(verbatim.buffer);

/** A list of any numbers, outside the heap. A small whole number takes a byte or two. */
export class PackedNumbers {
  /** The memory that it holds. */
  bytes: number = 0;
  readonly #blocks: Uint8Array[] = [];
  #block: Uint8Array = NO_BLOCK;
  #at: number = 0;

  /** A large value is small too if it lies close to `near`, which its reader must give again. */
  push(value: number, near: number = 0): void {
    if (this.#at + LONGEST_BYTES > this.#block.length) this.#grow();
    const block = this.#block;
    const difference = value - near;
    const size = Math.abs(difference);
    if (size <= LARGEST_DIFFERENCE && Number.isInteger(size) && near + difference === value) {
      let code = FIRST_DIFFERENCE + 2 * size - (difference < 0 ? 1 : 0);
      for (; code >= MORE; code = Math.floor(code / MORE)) block[this.#at++] = code | MORE;
      block[this.#at++] = code;
    } else if (Number.isNaN(value)) block[this.#at++] = NOT_A_NUMBER;
    else {
      verbatim[0] = value;
      block[this.#at] = VERBATIM;
      block.set(verbatimBytes, this.#at + 1);
      this.#at += LONGEST_BYTES;
    }
  }

  /** Reads from the start. The caller knows how many numbers there are. */
  reader(): PackedReader {
    return new PackedReader(this.#blocks);
  }

  #grow(): void {
    const length = Math.min(FIRST_BLOCK_BYTES + this.bytes, LARGEST_BLOCK_BYTES);
    this.#block = new Uint8Array(length);
    this.#blocks.push(this.#block);
    this.#at = 0;
    this.bytes += length;
  }
}

export class PackedReader {
  readonly #blocks: readonly Uint8Array[];
  #nextBlock: number = 0;
  #block: Uint8Array = NO_BLOCK;
  #at: number = 0;

  constructor(blocks: readonly Uint8Array[]) {
    this.#blocks = blocks;
  }

  next(near: number = 0): number {
    if (this.#at + LONGEST_BYTES > this.#block.length) {
      this.#block = this.#blocks[this.#nextBlock++] as Uint8Array;
      this.#at = 0;
    }
    const block = this.#block;
    let byte = block[this.#at++] as number;
    let code = byte & ~MORE;
    for (let weight = MORE; byte >= MORE; weight *= MORE) {
      byte = block[this.#at++] as number;
      code += (byte & ~MORE) * weight;
    }
    if (code === NOT_A_NUMBER) return Number.NaN;
    if (code === VERBATIM) return this.#verbatim();
    const doubled = code - FIRST_DIFFERENCE;
    return doubled & 1 ? near - (doubled + 1) / 2 : near + doubled / 2;
  }

  #verbatim(): number {
    verbatimBytes.set(this.#block.subarray(this.#at, this.#at + verbatimBytes.length));
    this.#at += verbatimBytes.length;
    return verbatim[0] as number;
  }
}
