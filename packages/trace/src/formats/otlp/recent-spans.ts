import type { Diagnostics } from "../../diagnostics/diagnostics.ts";
import { RECENT_SPANS } from "../../diagnostics/limits.ts";
import type { Span } from "./spans/span-reader.ts";

/** Odd, so that multiplying by them loses no bits. */
const HIGH_FACTOR: number = 0x85ebca6b;
const LOW_FACTOR: number = 0x9e3779b1;

/**
 * Knows a span that comes again, as after a retried export. A retry follows its original closely,
 * so two generations of 64-bit digests do, and memory stays fixed however long the file is.
 */
export class RecentSpans {
  readonly #capacity: number;
  #newer: BigUint64Array | undefined;
  #older: BigUint64Array | undefined;
  #newerCount: number = 0;

  /** At least the last `capacity` spans are remembered. */
  constructor(capacity: number = RECENT_SPANS) {
    this.#capacity = capacity;
  }

  /** Remembers the span, and returns false if it was known already. */
  add({ id, start }: Pick<Span, "id" | "start">): boolean {
    if (id === undefined) return true;
    // The start takes part, because seeded runs give the same ids to different spans.
    const digest = digestOf(id, start);
    if (holds(this.#newer, digest) || holds(this.#older, digest)) return false;
    if (!this.#newer || this.#newerCount === this.#capacity) {
      const emptied = this.#older?.fill(0n) ?? new BigUint64Array(2 * this.#capacity);
      [this.#older, this.#newer] = [this.#newer, emptied];
      this.#newerCount = 0;
    }
    this.#newer[slotOf(this.#newer, digest)] = digest;
    this.#newerCount++;
    return true;
  }
}

export function noteRepeats(count: number, diagnostics: Diagnostics): void {
  diagnostics.warnOf(count, "repeated span", "Left out #.");
}

/** Two 32-bit hashes side by side, and never 0. One from node:crypto doubles the time of reading. */
function digestOf(id: string, { seconds, nanoseconds }: Span["start"]): bigint {
  let high = stir(stir(1, seconds, HIGH_FACTOR), nanoseconds, HIGH_FACTOR);
  let low = stir(stir(1, seconds, LOW_FACTOR), nanoseconds, LOW_FACTOR);
  for (let at = 0; at < id.length; at++) {
    const code = id.charCodeAt(at);
    high = stir(high, code, HIGH_FACTOR);
    low = stir(low, code, LOW_FACTOR);
  }
  return (BigInt(high >>> 0) << 32n) | BigInt(low >>> 0) || 1n;
}

function stir(hash: number, value: number, factor: number): number {
  const product = Math.imul(hash ^ value, factor);
  return product ^ (product >>> 15);
}

function holds(table: BigUint64Array | undefined, digest: bigint): boolean {
  return table?.[slotOf(table, digest)] === digest;
}

/** Where the digest is, or belongs. 0 marks a free slot, and half of them always are. */
function slotOf(table: BigUint64Array, digest: bigint): number {
  let slot = Number(BigInt.asUintN(32, digest)) % table.length;
  while (table[slot] !== 0n && table[slot] !== digest) slot = (slot + 1) % table.length;
  return slot;
}
