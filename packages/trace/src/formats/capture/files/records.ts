import type { Diagnostics } from "../../../diagnostics/diagnostics.ts";
import { MAX_CAPTURE_BLOCK_BYTES } from "../../../diagnostics/limits.ts";
import { counted } from "../../../diagnostics/wording.ts";

/** A file that is a chain of records, each of which gives its own size. */
export interface RecordFormat {
  /** The finest step of the times read so far. */
  readonly tickNs: number;
  /** The size of a record, from its first `SIZE_PREFIX_BYTES`; never less than those. */
  sizeAt(view: DataView, at: number): number;
  take(view: DataView, at: number, size: number, offset: number): void;
  end?(): void;
}

/** Damage after which the next record cannot be found. */
export class BrokenChain extends Error {}

const SIZE_PREFIX_BYTES: number = 12;

export function noteDrops(count: number, diagnostics: Diagnostics): void {
  diagnostics.warnOf(count, "dropped packet", "The capture reports #, so arrivals may be missing.");
}

/** Walks the records where they lie. Only one that straddles two chunks is copied. */
export async function readRecords(
  chunks: AsyncIterable<Buffer>,
  format: RecordFormat,
  diagnostics: Diagnostics,
): Promise<void> {
  const walker = new Walker(format);
  try {
    for await (const chunk of chunks) walker.write(chunk);
    walker.end();
  } catch (error) {
    if (!(error instanceof BrokenChain)) throw error;
    diagnostics.cutOff(`At ${diagnostics.place(walker.offset)}, ${error.message}`);
  }
  format.end?.();
}

class Walker {
  /** Where the next record begins in the file. */
  offset: number = 0;
  readonly #format: RecordFormat;
  #partial: Buffer = Buffer.alloc(SIZE_PREFIX_BYTES);
  #partialView: DataView = viewOf(this.#partial);
  #partialLength: number = 0;

  constructor(format: RecordFormat) {
    this.#format = format;
  }

  write(chunk: Buffer): void {
    const view = viewOf(chunk);
    let at = this.#partialLength > 0 ? this.#completePartial(chunk) : 0;
    while (at + SIZE_PREFIX_BYTES <= chunk.length) {
      const size = this.#sizeAt(view, at);
      if (at + size > chunk.length) break;
      this.#format.take(view, at, size, this.offset);
      this.offset += size;
      at += size;
    }
    this.#fillPartial(chunk, at, chunk.length - at);
  }

  end(): void {
    if (this.#partialLength === 0) return;
    throw new BrokenChain(
      `the capture is cut off, ${counted(this.#partialLength, "byte")} into a record.`,
    );
  }

  /** Returns how much of the chunk it used. */
  #completePartial(chunk: Buffer): number {
    let at = this.#fillPartial(chunk, 0, SIZE_PREFIX_BYTES);
    if (this.#partialLength < SIZE_PREFIX_BYTES) return at;
    const size = this.#sizeAt(this.#partialView, 0);
    at = this.#fillPartial(chunk, at, size);
    if (this.#partialLength < size) return at;
    this.#format.take(this.#partialView, 0, size, this.offset);
    this.offset += size;
    this.#partialLength = 0;
    return at;
  }

  /** Copies from `at` until the partial record has `length` bytes, and returns where it stopped. */
  #fillPartial(chunk: Buffer, at: number, length: number): number {
    if (length <= this.#partialLength) return at;
    if (length > this.#partial.length) {
      this.#partial = Buffer.concat([this.#partial], 2 * length);
      this.#partialView = viewOf(this.#partial);
    }
    const end = Math.min(chunk.length, at + length - this.#partialLength);
    this.#partialLength += chunk.copy(this.#partial, this.#partialLength, at, end);
    return end;
  }

  #sizeAt(view: DataView, at: number): number {
    const size = this.#format.sizeAt(view, at);
    if (size <= MAX_CAPTURE_BLOCK_BYTES) return size;
    throw new BrokenChain(
      `the capture is damaged: a record claims ${counted(size, "byte")}, past the limit of ${counted(MAX_CAPTURE_BLOCK_BYTES, "byte")}.`,
    );
  }
}

function viewOf(bytes: Buffer): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}
