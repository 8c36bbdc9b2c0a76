import { PackedNumbers } from "../../../time/packed-numbers.ts";
import { Timestamp } from "../../../time/timestamp.ts";
import type { Row } from "./span-rows.ts";
import { COLUMN, SpanStore, WIDTH } from "./span-store.ts";

/** One CQ's spans in about 20 bytes each, while the other CQs are read or worked on. */
export class PackedSpans {
  readonly #numbers: PackedNumbers = new PackedNumbers();
  /** The last span's columns before its row. The next span's are near them. */
  readonly #last: Float64Array = new Float64Array(COLUMN.kind);
  #count: number = 0;

  static of(store: SpanStore): PackedSpans {
    const packed = new PackedSpans();
    const start = new Timestamp();
    for (let span = 0; span < store.count; span++) {
      start.seconds = store.cell(span, COLUMN.seconds);
      start.nanoseconds = store.cell(span, COLUMN.nanoseconds);
      const sequence = store.cell(span, COLUMN.sequence);
      packed.add(start, store.cell(span, COLUMN.line), sequence, store.row(span));
    }
    return packed;
  }

  add(start: Timestamp, line: number, sequence: number, row: Row): void {
    this.#pushNear(COLUMN.line, line);
    this.#pushNear(COLUMN.seconds, start.seconds);
    this.#pushNear(COLUMN.nanoseconds, start.nanoseconds);
    this.#pushNear(COLUMN.sequence, sequence);
    for (const value of row) this.#numbers.push(value);
    this.#count++;
  }

  /** Gives each span's columns, which are valid only during the call. */
  forEach(take: (columns: Float64Array, span: number) => void): void {
    const numbers = this.#numbers.reader();
    const columns = new Float64Array(WIDTH);
    for (let span = 0; span < this.#count; span++) {
      for (let column = 0; column < WIDTH; column++)
        columns[column] = numbers.next(column < COLUMN.kind ? columns[column] : 0);
      take(columns, span);
    }
  }

  unpack(): SpanStore {
    const cells = new Float64Array(this.#count * WIDTH);
    this.forEach((columns, span) => {
      cells.set(columns, span * WIDTH);
    });
    return new SpanStore(cells);
  }

  #pushNear(column: number, value: number): void {
    this.#numbers.push(value, this.#last[column]);
    this.#last[column] = value;
  }
}
