import type { Diagnostics } from "../diagnostics/diagnostics.ts";
import { MAX_SPAN_NS } from "../diagnostics/limits.ts";
import { quote } from "../diagnostics/wording.ts";
import { NO_MARK, POINT, parseDecimal } from "../time/decimal.ts";
import { type DecimalMark, isNumber, parseNumber, provenMark } from "../time/number-style.ts";
import { NS_PER_SECOND, Timestamp } from "../time/timestamp.ts";
import type { Delimiter } from "./cells.ts";
import type { Layout } from "./layout.ts";

const MARK_CODES: Record<DecimalMark, number> = { point: POINT, comma: 0x2c };
const PLAIN_WHOLE: RegExp = /^(\d{1,15}|0x[\da-f]{1,8})$/i;
/** Such as 1,024, which is whole on only one of its two readings. */
const GROUPED_WHOLE: RegExp = /^[1-9]\d{0,2}[.,](?!000)\d{3}$/;

/** The mark that the head of a table proves in the columns that are read. */
export function markInSample({ sample }: Layout, columns: number[]): DecimalMark | undefined {
  const cells = sample.flatMap((row) => columns.map((column) => row.cells[column] ?? ""));
  return cells.map(provenMark).find(Boolean);
}

/** Reads one file's numbers. They share a decimal mark, which is proved or asked for, never guessed. */
export class NumberCells {
  mark: DecimalMark | undefined;
  /** The mark as `parseDecimal` takes it. */
  markCode: number = NO_MARK;
  readonly #isCommaSeparated: boolean;
  readonly #diagnostics: Diagnostics;
  readonly #scratch: Timestamp = new Timestamp();

  constructor(delimiter: Delimiter, mark: DecimalMark | undefined, diagnostics: Diagnostics) {
    this.#isCommaSeparated = delimiter === ",";
    this.#diagnostics = diagnostics;
    this.#settle(mark);
  }

  /** Reads a time in a unit of 10^`exponent` ns. Returns false for a cell that is no number. */
  time(cell: string, exponent: number, line: number, out: Timestamp): boolean {
    if (parseDecimal(cell, this.markCode, exponent, out)) return true;
    if (!this.mark && /[.,]/.test(cell) && isNumber(cell)) this.#settleBy(cell, line);
    return parseNumber(cell, this.mark ?? "point", exponent, out);
  }

  /** Whole nanoseconds; undefined for a cell that is no length of time. */
  durationNs(cell: string, exponent: number, line: number): number | undefined {
    if (!this.time(cell, exponent, line, this.#scratch)) return undefined;
    // Adding 0 turns -0 into 0.
    const durationNs = this.#scratch.seconds * NS_PER_SECOND + this.#scratch.nanoseconds + 0;
    return durationNs >= 0 && durationNs <= MAX_SPAN_NS ? durationNs : undefined;
  }

  /** NaN for any other text. Spreadsheets may add thousands separators or a zero fraction. */
  whole(cell: string, line: number): number {
    if (PLAIN_WHOLE.test(cell)) return Number(cell);
    if (!this.mark && GROUPED_WHOLE.test(cell)) return Number(cell.replace(/\D/, ""));
    const value = this.durationNs(cell, 0, line);
    return value === undefined || this.#scratch.isRounded ? Number.NaN : value;
  }

  #settleBy(cell: string, line: number): void {
    // Where points group thousands, commas are decimal marks and do not separate cells.
    const implied = this.#isCommaSeparated && !cell.includes(",") ? "point" : undefined;
    this.#settle(provenMark(cell) ?? implied);
    if (this.mark) return;
    throw this.#diagnostics.error(
      `${quote(cell)} could have a decimal mark or a thousands separator. Name the file's decimal mark with --decimal point or --decimal comma.`,
      line,
    );
  }

  #settle(mark: DecimalMark | undefined): void {
    this.mark = mark;
    this.markCode = mark ? MARK_CODES[mark] : NO_MARK;
  }
}
