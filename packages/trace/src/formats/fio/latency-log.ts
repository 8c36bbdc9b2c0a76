import { quote } from "../../diagnostics/wording.ts";
import { isBlankOrComment } from "../../input/lines.ts";
import {
  type ArrivalReader,
  type LineFormat,
  type Reading,
  skipTitles,
} from "../../recordings/line-format.ts";
import { Cells } from "../../tables/cells.ts";
import { POINT, parseDecimal } from "../../time/decimal.ts";
import type { TimeHints } from "../../time/hints.ts";
import { isNumber, withoutZeroFraction } from "../../time/number-style.ts";
import { Timestamp } from "../../time/timestamp.ts";
import { UNIT_EXPONENTS } from "../../time/units.ts";

/** Milliseconds, latency, direction, block size; then offset, priority and issue time, if logged. */
const ENTRY: RegExp = /^\s*(\d+),\s*\d+,\s*[012],\s*(\d+)(?:,\s*(?:0x[\da-f]+|\d+)){0,3}[\s,]*$/i;
/** With log_window_value=both, an average and a maximum stand before the direction. */
const WINDOW_PAIR: RegExp = /^\s*\d+,\s*\d+,\s*\d{2,},\s*[012],\s*0\b/;

const COLUMN_NAMES: RegExp = /^[^,]*(,[\s"]*\p{L}[^,]*){3}/u;
/** What a data frame writes above a table that had no header. */
const COLUMN_NUMBERS: RegExp = /^0,1,2,3(,4(,5(,6)?)?)?$/;
const LEAST_CELLS: number = 4;
const SPLITTERS: readonly Cells[] = (["\t", ";", "|", ",", " "] as const).map(
  (delimiter) => new Cells(delimiter),
);

interface Entry {
  /** Undefined if a spreadsheet rewrote it, as 1.7E+12 or 1.250, so that it is no longer certain. */
  readonly millis: string | undefined;
  readonly isWindow: boolean;
}

export const fioLatency: LineFormat<"fio-latency"> = {
  names: ["fio-latency"],
  takes: "lines",
  recognizes,
  open,
  checkLookalike,
};

/** Undoes a spreadsheet's delimiters, quotes and zero fractions. */
function cellsOf(line: string): string[] {
  // A spreadsheet that expects semicolons takes the whole line for one cell.
  const text = /^\s*"(\d+, [^"]*)"[\s,;]*$/.exec(line)?.[1] ?? line;
  const row = text.replace(/(?<![\s,;|])[\s,;|]+$/, "");
  const cells = SPLITTERS.find((each) => each.split(row) && each.count >= LEAST_CELLS)?.all() ?? [];
  return cells.map(withoutZeroFraction);
}

function entryOf(line: string): Entry | undefined {
  const [, millis, blockSize] = ENTRY.exec(line) ?? [];
  if (millis) return { millis, isWindow: blockSize === "0" };
  const cells = cellsOf(line);
  const digits = cells.map((cell) => (isNumber(cell) ? cell.replace(/\D/g, "") : cell)).join();
  const size = WINDOW_PAIR.test(digits) ? "0" : ENTRY.exec(digits)?.[2];
  if (size === undefined) return undefined;
  return { millis: /^\d+$/.exec(cells[0] ?? "")?.[0], isWindow: size === "0" };
}

/** The entries among the first lines, if most lines are entries. */
function entriesOf(head: readonly string[]): Entry[] {
  const lines = head.filter((line) => !isBlankOrComment(line));
  const entries = lines.flatMap((line) => entryOf(line) ?? []);
  return entries.length > lines.length / 2 ? entries : [];
}

function hasColumnNames(head: readonly string[]): boolean {
  return head.some((line) => !isBlankOrComment(line) && COLUMN_NAMES.test(cellsOf(line).join()));
}

/**
 * The log has no header; fio's blank after each comma sets it apart from other tables. A
 * spreadsheet drops the blanks, and then it takes the user's word on the column and the unit.
 */
function recognizes(head: readonly string[], options: TimeHints): boolean {
  const { timeColumn = 1, timeUnit = "ms" } = options;
  if (String(timeColumn) !== "1" || timeUnit !== "ms") return false;
  const isVouchedFor = options.timeColumn !== undefined && options.timeUnit !== undefined;
  const isMarked = isVouchedFor || head.some((line) => /\d[,;] \d/.test(line) && entryOf(line));
  return isMarked && entriesOf(head).length > 0 && !hasColumnNames(head);
}

function checkLookalike({ head, options, diagnostics }: Reading): void {
  const entries = entriesOf(head);
  if (entries.length === 0) return;
  const isNamed = hasColumnNames(head);
  const doubt = "This table is laid out like a fio latency log";
  const remedy = "If it is one, pass --format fio-latency";
  if (!isNamed && (options.timeColumn === undefined || options.timeUnit === undefined)) {
    throw diagnostics.error(
      `${doubt}. ${remedy}; if not, it has no header, so pass --time-column and --time-unit.`,
    );
  }
  if (entries.every((entry) => entry.isWindow)) {
    diagnostics.warn(`${doubt} of window averages, whose rows are no I/Os. ${remedy}.`);
  } else if (!isNamed) diagnostics.warn(`${doubt}, whose times are ms in column 1. ${remedy}.`);
}

function open(reading: Reading): ArrivalReader<"fio-latency"> {
  const { timeline, diagnostics } = reading;
  const firstLine = skipTitles(reading, /^[\s"]*\d+"?[,;\t|]|([,;\t| ][ "]*\d+"?){3}/);
  const time = new Timestamp();

  function line(text: string, number: number): void {
    if (number < firstLine) return;
    if (number === firstLine && COLUMN_NUMBERS.test(cellsOf(text).join())) {
      diagnostics.skipped("title line", number);
      return;
    }
    const entry = entryOf(text);
    if (entry?.isWindow) {
      throw diagnostics.error(
        "A block size of 0 means that this log holds window averages, not single I/Os. Record again with log_avg_msec=0, or with write_iolog. If it is another kind of table, pass --format csv.",
        number,
      );
    }
    if (entry && !entry.millis) {
      throw diagnostics.error(
        `The time in ${quote(text)} is not plain digits, as fio writes it, and may have been rounded. Use fio's own file, or pass --format csv --time-column 1 --time-unit ms.`,
        number,
      );
    }
    if (entry?.millis && parseDecimal(entry.millis, POINT, UNIT_EXPONENTS.ms, time)) {
      timeline.add(time, number);
    } else if (!isBlankOrComment(text)) {
      diagnostics.damaged(`${quote(text)} is not a line of a fio latency log.`, number);
    }
  }

  return {
    format: "fio-latency",
    meaning:
      "The times are when fio saw each I/O complete, in whole milliseconds and after the recorded machine's own interrupt moderation.",
    tickNs: 10 ** UNIT_EXPONENTS.ms,
    whenEmpty: "The log holds no I/O. Record a job that reads or writes.",
    lacksRequests: true,
    line,
  };
}
