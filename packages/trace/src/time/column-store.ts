/// <reference lib="es2024.arraybuffer" />
import { MAX_ARRIVALS } from "../diagnostics/limits.ts";

const BLOCK_LENGTH: number = 2 ** 15;

interface ColumnType<Column> {
  new (buffer: ArrayBufferLike, byteOffset?: number, length?: number): Column;
  readonly BYTES_PER_ELEMENT: number;
}

/**
 * Holds numbers at their own size, also while it grows, sorts and hands them over. V8 sorts shared
 * memory through a copy, so they gather in a resizable buffer, which shrinks as they leave it.
 */
export class ColumnStore<Column extends Float64Array | Uint32Array> {
  readonly #type: ColumnType<Column>;
  readonly #bytes: number;
  // Writing to a resizable buffer one number at a time is slow, hence the block.
  readonly #block: Column;
  #blockLength: number = 0;
  /** It starts small, so that V8 has seen a flush before it compiles a reader around `push`. */
  #flushLength: number = 64;
  #buffer: ArrayBuffer | undefined;

  constructor(type: ColumnType<Column>) {
    this.#type = type;
    this.#bytes = type.BYTES_PER_ELEMENT;
    this.#block = new type(new ArrayBuffer(BLOCK_LENGTH * this.#bytes));
  }

  push(value: number): void {
    this.#block[this.#blockLength++] = value;
    if (this.#blockLength === this.#flushLength) this.#flush();
  }

  /** Empties the store into shared memory. */
  drain(sorts: boolean = false): Column {
    const buffer = this.#flush();
    const length = buffer.byteLength / this.#bytes;
    if (sorts) new this.#type(buffer, 0, length).sort();
    const shared = new this.#type(new SharedArrayBuffer(buffer.byteLength));
    for (let end = length; end > 0; end -= BLOCK_LENGTH) {
      const start = Math.max(0, end - BLOCK_LENGTH);
      shared.set(new this.#type(buffer, start * this.#bytes, end - start), start);
      buffer.resize(start * this.#bytes);
    }
    return shared;
  }

  #flush(): ArrayBuffer {
    this.#buffer ??= new ArrayBuffer(0, { maxByteLength: MAX_ARRIVALS * this.#bytes });
    const offset = this.#buffer.byteLength;
    this.#buffer.resize(offset + this.#blockLength * this.#bytes);
    new this.#type(this.#buffer, offset, this.#blockLength).set(
      this.#block.subarray(0, this.#blockLength),
    );
    this.#blockLength = 0;
    this.#flushLength = Math.min(2 * this.#flushLength, BLOCK_LENGTH);
    return this.#buffer;
  }
}
