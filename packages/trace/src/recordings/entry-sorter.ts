import { PackedNumbers, type PackedReader } from "../time/packed-numbers.ts";
import { risingOrder } from "../time/sort-indexes.ts";

/** One line of a recording as numbers. Each format gives `kind` and the values their meaning. */
export interface Fields {
  readonly kind: number;
  /** From `EventLog.sources`. */
  readonly source: number;
  readonly values: readonly [number, number, number];
}

export interface Entry extends Fields {
  /** From the earliest entry. */
  readonly atNs: number;
}

/** A sorted batch, as far as it has been read. */
interface Batch {
  readonly number: number;
  readonly packed: PackedReader;
  left: number;
  /** Of its next entry. */
  timeNs: number;
}

const BATCH_LENGTH: number = 2 ** 15;
/** An entry's kind, its source and its values. */
const WIDTH: number = 5;

/**
 * Sorts entries by time in about ten bytes each. It sorts and packs them a batch at a time, and
 * merges the batches at the end, since even a file's last line may be its earliest.
 */
export class EntrySorter {
  count: number = 0;
  readonly #timesNs: Float64Array = new Float64Array(BATCH_LENGTH);
  readonly #fields: Float64Array = new Float64Array(BATCH_LENGTH * WIDTH);
  #length: number = 0;
  #isSorted: boolean = true;
  readonly #batches: Batch[] = [];

  add(timeNs: number, { kind, source, values }: Fields): void {
    const index = this.#length++;
    if (index > 0 && timeNs < (this.#timesNs[index - 1] as number)) this.#isSorted = false;
    this.#timesNs[index] = timeNs;
    const fields = this.#fields;
    fields[index * WIDTH] = kind;
    fields[index * WIDTH + 1] = source;
    fields[index * WIDTH + 2] = values[0];
    fields[index * WIDTH + 3] = values[1];
    fields[index * WIDTH + 4] = values[2];
    this.count++;
    if (this.#length === BATCH_LENGTH) this.#pack();
  }

  /** Empties the sorter. Entries of the same time keep their order. */
  drain(take: (entry: Entry) => void): void {
    if (this.#length > 0) this.#pack();
    // A sorted list is a heap already.
    const heap = this.#batches.sort(compare);
    const earliestNs = heap[0]?.timeNs ?? 0;
    for (let batch = heap[0]; batch; batch = heap[0]) {
      const { packed } = batch;
      take({
        atNs: batch.timeNs - earliestNs,
        kind: packed.next(),
        source: packed.next(),
        values: [packed.next(), packed.next(), packed.next()],
      });
      if (--batch.left > 0) batch.timeNs = packed.next(batch.timeNs);
      else {
        heap[0] = heap.at(-1) as Batch;
        heap.pop();
      }
      sinkFirst(heap);
    }
  }

  #pack(): void {
    const timesNs = this.#timesNs.subarray(0, this.#length);
    const order = this.#isSorted ? undefined : risingOrder(timesNs);
    const numbers = new PackedNumbers();
    let previousNs = 0;
    for (let at = 0; at < timesNs.length; at++) {
      const index = order ? (order[at] as number) : at;
      numbers.push(timesNs[index] as number, previousNs);
      previousNs = timesNs[index] as number;
      for (let field = 0; field < WIDTH; field++)
        numbers.push(this.#fields[index * WIDTH + field] as number);
    }
    const packed = numbers.reader();
    const number = this.#batches.length;
    this.#batches.push({ number, packed, left: timesNs.length, timeNs: packed.next() });
    this.#length = 0;
    this.#isSorted = true;
  }
}

function compare(a: Batch, b: Batch): number {
  return a.timeNs - b.timeNs || a.number - b.number;
}

/** Restores a binary heap in which only the first batch may be out of place. */
function sinkFirst(heap: Batch[]): void {
  for (let at = 0, child = 1; child < heap.length; at = child, child = 2 * at + 1) {
    if (child + 1 < heap.length && compare(heap[child + 1] as Batch, heap[child] as Batch) < 0)
      child++;
    const batch = heap[at] as Batch;
    if (compare(batch, heap[child] as Batch) < 0) return;
    heap[at] = heap[child] as Batch;
    heap[child] = batch;
  }
}
