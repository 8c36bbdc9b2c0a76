import { sortIndexes } from "../../../time/sort-indexes.ts";
import { SequenceTally } from "./sequence-tally.ts";
import { ABSENT, isRounded, isSend, KIND, pollOf, type Row } from "./span-rows.ts";

/** Each span is stored as its line, its start and its sequence number, then its row. */
export const COLUMN = { line: 0, seconds: 1, nanoseconds: 2, sequence: 3, kind: 4 } as const;
export const WIDTH: number = 9;

/** What a CQ's sequence numbers show. */
export interface Audit {
  /** Numbers that two different spans have, as when runs are mixed. */
  readonly clashes: number;
  readonly tally: SequenceTally;
  /** Whether the times have been cut to microseconds. */
  readonly hasRoundedTimes: boolean;
  readonly hasSends: boolean;
  /** How many CQs its run had when it ended; 0 if the trace does not say. */
  readonly cqCount: number;
}

/** One CQ's spans as numbers, in the file's order. */
export class SpanStore {
  readonly count: number;
  readonly #cells: Float64Array;

  constructor(cells: Float64Array) {
    this.#cells = cells;
    this.count = cells.length / WIDTH;
  }

  cell(span: number, column: number): number {
    return this.#cells[span * WIDTH + column] as number;
  }

  row(span: number): Row {
    const cells = this.#cells;
    const at = span * WIDTH + COLUMN.kind;
    return [cells[at], cells[at + 1], cells[at + 2], cells[at + 3], cells[at + 4]] as Row;
  }

  /** Without a sequence number, two equal spans may be two events. */
  isRepeat(span: number, other: number): boolean {
    if (this.cell(span, COLUMN.sequence) === ABSENT) return false;
    for (let column = COLUMN.seconds; column < WIDTH; column++)
      if (this.cell(span, column) !== this.cell(other, column)) return false;
    return true;
  }

  audit(): Audit {
    const sequenceOf = (span: number): number => this.cell(span, COLUMN.sequence);
    const spans = new Uint32Array(this.count).map((_, span) => span);
    const order = sortIndexes(spans, (a, b) => sequenceOf(a) - sequenceOf(b));
    const tally = new SequenceTally();
    let [clashes, cqCount] = [0, 0];
    let [hasRoundedTimes, hasSends] = [false, false];
    order.forEach((span, at) => {
      const [row, sequence, before] = [this.row(span), sequenceOf(span), order[at - 1]];
      hasRoundedTimes ||= isRounded(row);
      hasSends ||= isSend(row);
      tally.add(sequence);
      tally.add(pollOf(row)?.sequence);
      if (row[0] === KIND.ended || row[0] === KIND.traceEnd) {
        tally.hasEnd = true;
        cqCount = Math.max(cqCount, row[2]);
      }
      if (before === undefined || sequence === ABSENT || sequence !== sequenceOf(before)) return;
      if (!this.isRepeat(span, before)) clashes++;
    });
    return { clashes, tally, hasRoundedTimes, hasSends, cqCount };
  }

  /** For runs that do not say which they are: cuts where the CQ is created again, unless by a retried export. */
  splitIntoRuns(): SpanStore[] {
    const starts = [0];
    for (let span = 1; span < this.count; span++) {
      if (this.cell(span, COLUMN.sequence) === 0 && this.cell(span, COLUMN.kind) === KIND.sized)
        starts.push(span);
    }
    const cuts = starts.filter(
      (_, at) => at === 0 || this.#part(starts[at - 1], starts[at + 1]).audit().clashes > 0,
    );
    return cuts.map((start, at) => this.#part(start, cuts[at + 1]));
  }

  #part(start: number = 0, end: number = this.count): SpanStore {
    return new SpanStore(this.#cells.subarray(start * WIDTH, end * WIDTH));
  }
}
