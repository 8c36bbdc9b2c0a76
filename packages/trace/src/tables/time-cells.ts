import type { Diagnostics } from "../diagnostics/diagnostics.ts";
import { quote } from "../diagnostics/wording.ts";
import { parseDecimalBytes } from "../time/decimal.ts";
import { type IsoKind, isIsoTime, parseIsoTime } from "../time/iso-time.ts";
import { provenMark } from "../time/number-style.ts";
import { Timestamp } from "../time/timestamp.ts";
import { TIME_UNITS, type TimeUnit, UNIT_EXPONENTS } from "../time/units.ts";
import { namesDuration, unitInName } from "./column-names.ts";
import { isValue, type Layout } from "./layout.ts";
import type { NumberCells } from "./number-cells.ts";

const HALF_DAY_SECONDS: number = 12 * 60 * 60;

/** Reads one column's cells as times, all in one unit and one style. */
export class TimeCells {
  readonly #time: Timestamp = new Timestamp();
  readonly #diagnostics: Diagnostics;
  readonly #where: string;
  /** The other cure for a cell that is no time, if the table has other columns. */
  readonly #orColumn: string;
  readonly #numbers: NumberCells;
  /** Undefined for a column of dates. */
  readonly #exponent: number | undefined;
  #isoKind: IsoKind | undefined;
  #lastSeconds: number | undefined;

  constructor(
    layout: Layout,
    column: number,
    timeUnit: TimeUnit | undefined,
    numbers: NumberCells,
    diagnostics: Diagnostics,
    columnFlag: string = "--time-column",
  ) {
    const name = layout.header?.cells[column];
    this.#diagnostics = diagnostics;
    this.#orColumn = layout.width > 1 ? `, or choose another column with ${columnFlag}` : "";
    this.#numbers = numbers;
    this.#where = name || layout.width > 1 ? ` in column ${name ? quote(name) : column + 1}` : "";

    const sample = layout.sample.map((row) => row.cells[column] ?? "").filter(isValue);
    const numberCount = sample.filter((cell) => !isIsoTime(cell)).length;
    const unit = this.#chooseUnit(name ?? "", timeUnit);
    const holdsDates = numberCount < sample.length / 2;
    if (!holdsDates && !unit && numberCount > 0) throw this.#unitError(layout.sample[0]?.line);
    this.#exponent = holdsDates || !unit ? undefined : UNIT_EXPONENTS[unit];
    if (name && namesDuration(name) && columnFlag === "--time-column") {
      diagnostics.warn(`Column ${quote(name)} is named as a duration, but was read as times.`);
    }
  }

  /** The time in a part of `bytes`, if that is bare digits with at most the known decimal mark. */
  readPlain(bytes: Uint8Array, start: number, end: number): Timestamp | undefined {
    const exponent = this.#exponent;
    if (exponent === undefined) return undefined;
    return parseDecimalBytes(bytes, this.#numbers.markCode, exponent, this.#time, start, end)
      ? this.#time
      : undefined;
  }

  /** The time, valid until the next call; undefined for a damaged cell that is to be skipped. */
  read(cell: string, line: number): Timestamp | undefined {
    const exponent = this.#exponent;
    const isRead =
      exponent === undefined
        ? this.#readDate(cell, line)
        : this.#numbers.time(cell, exponent, line, this.#time);
    if (isRead) return this.#time;
    this.#diagnostics.damaged(`${quote(cell)}${this.#where} ${this.#explain(cell)}`, line);
    return undefined;
  }

  #chooseUnit(name: string, chosen: TimeUnit | undefined): TimeUnit | undefined {
    const named = unitInName(name);
    if (chosen && named && chosen !== named) {
      this.#diagnostics.warn(
        `Column ${quote(name)} is named in ${named}, but was read in ${chosen}, as --time-unit says.`,
      );
    }
    return chosen ?? named;
  }

  #unitError(line: number | undefined): Error {
    return this.#diagnostics.error(
      `The times${this.#where} have no unit. Pass --time-unit ${TIME_UNITS.join("|")}, or name it in a header such as time_us.`,
      line,
    );
  }

  #readDate(cell: string, line: number): boolean {
    const kind = parseIsoTime(cell, this.#time);
    if (!kind) return false;
    this.#isoKind ??= kind;
    if (kind !== this.#isoKind) {
      throw this.#diagnostics.error(
        `${quote(cell)}${this.#where} is ${kind}, but the first time is ${this.#isoKind}. Write them all one way.`,
        line,
      );
    }
    if (kind.startsWith("a time of day")) this.#checkSameDay(cell, line);
    return true;
  }

  #checkSameDay(cell: string, line: number): void {
    const { seconds } = this.#time;
    if (this.#lastSeconds === undefined)
      this.#diagnostics.warn(`The times${this.#where} have no date, and were read as one day's.`);
    else if (Math.abs(seconds - this.#lastSeconds) > HALF_DAY_SECONDS) {
      throw this.#diagnostics.error(
        `${quote(cell)}${this.#where} is over 12 hours from the time before, and may be of another day. Give each time its date.`,
        line,
      );
    }
    this.#lastSeconds = seconds;
  }

  #explain(cell: string): string {
    const proven = this.#exponent === undefined ? undefined : provenMark(cell);
    const { mark } = this.#numbers;
    if (mark && proven && proven !== mark) {
      return `is not a time with a decimal ${mark}. Correct it, or pass --decimal ${proven}.`;
    }
    if (/\d[-/:]\d/.test(cell)) {
      return "is not a time. Write all times as numbers, or all as ISO 8601 dates such as 2025-01-31T12:00:00.000001Z.";
    }
    return `is not a time. Correct it${this.#orColumn}.`;
  }
}
