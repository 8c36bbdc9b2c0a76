import { isBlankOrComment, isComment } from "../input/lines.ts";
import { isIsoTime } from "../time/iso-time.ts";
import { isNumber } from "../time/number-style.ts";
import { Cells, closingQuote, type Delimiter, type FreeText } from "./cells.ts";
import {
  isSameName,
  namesAnyTime,
  namesTime,
  type RequestRole,
  unitInName,
} from "./column-names.ts";

export interface Row {
  readonly line: number;
  readonly cells: readonly string[];
}

/** How a table is laid out, as far as the head of its file shows. */
export interface Layout {
  readonly delimiter: Delimiter;
  readonly width: number;
  readonly header: Row | undefined;
  /** Text above the table that is neither header nor data. */
  readonly titles: readonly Row[];
  readonly firstDataLine: number;
  /** The data rows of the head. */
  readonly sample: readonly Row[];
  readonly freeText?: FreeText;
  /** What the table's writer is known to mean by some columns, whatever their names say. */
  readonly roles?: Partial<Record<RequestRole, number>>;
}

export interface LayoutHints {
  readonly delimiter?: Delimiter | undefined;
  /** A column that the user asked for. */
  readonly column?: string | number | undefined;
  /** Whether the user said how numbers are written. */
  readonly knowsDecimal?: boolean;
}

interface Split {
  readonly delimiter: Delimiter;
  readonly rows: Row[];
  /** The commonest width among rows that hold a value. */
  readonly width: number;
  /** How many rows yield a value when split this way. */
  readonly score: number;
}

/** On a tie the earlier wins: commas also occur within numbers, and blanks within dates. */
const DELIMITERS: readonly Delimiter[] = ["\t", ";", "|", ",", "", " "];
const EXCEL_DELIMITER_LINE: RegExp = /^"?sep=([\t;,|])"?\s*$/i;

export function detectLayout(lines: readonly string[], hints: LayoutHints): Layout {
  const declared = EXCEL_DELIMITER_LINE.exec(lines[0] ?? "")?.[1] as Delimiter | undefined;
  const body = declared ? ["", ...lines.slice(1)] : lines;
  const known = hints.delimiter ?? declared;
  const { delimiter, rows, width } =
    known === undefined ? bestSplit(body, hints) : splitBy(body, known);

  const valueColumn = commonest(
    rows.map((row) => row.cells.findIndex(isValue)).filter((at) => at >= 0),
  );
  const valueCell = (row: Row): string => row.cells[valueColumn ?? 0] ?? "";
  const firstValue = rows.find((row) => isValue(valueCell(row)));
  const above = rows.filter((row) => row.line < (firstValue?.line ?? Number.POSITIVE_INFINITY));
  // A first row whose time is damaged must not pass for a header or a title.
  const isData = (row: Row): boolean =>
    /^[-+]?\d\S*$/.test(valueCell(row)) || (row.cells.length >= width && row.cells.some(isValue));
  const filled = (row: Row): number => row.cells.filter(Boolean).length;
  const candidates = above.filter(
    (row) => !isData(row) && filled(row) >= Math.min(firstValue ? filled(firstValue) : width, 2),
  );
  const isWanted = (name: string): boolean =>
    namesTime(name) || (typeof hints.column === "string" && isSameName(name, hints.column));
  const header =
    candidates.findLast((row) => row.cells.some(isWanted)) ??
    (firstValue ? candidates.at(-1) : candidates[0]) ??
    commentedHeader(body, delimiter, width, firstValue);

  const firstDataLine = header ? header.line + 1 : ((above.find(isData) ?? firstValue)?.line ?? 1);
  return {
    delimiter,
    width: header?.cells.length ?? width,
    header,
    titles: above.filter((row) => row.line < firstDataLine && row !== header),
    firstDataLine,
    sample: rows.filter((row) => row.line >= firstDataLine),
  };
}

export function isValue(cell: string): boolean {
  return isNumber(cell) || isIsoTime(cell);
}

function bestSplit(lines: readonly string[], hints: LayoutHints): Split {
  const splits = DELIMITERS.map((delimiter) => splitBy(lines, delimiter));
  const single = splits[DELIMITERS.indexOf("")] as Split;
  const best = splits
    .filter((split) => split === single || split.width > 1)
    .reduce((a, b) => (b.score > a.score ? b : a));
  if (best.delimiter !== "," || single.score < best.score) return best;

  // Rows such as 12,5 are two cells or one number. The line above them or the user must tell.
  const firstValue = single.rows.findIndex((row) => row.cells.some(isValue));
  const name = single.rows[firstValue - 1]?.cells[0];
  if (name !== undefined) return name.includes(",") ? best : single;
  return hints.knowsDecimal && hints.column === undefined ? single : best;
}

function splitBy(lines: readonly string[], delimiter: Delimiter): Split {
  const cells = new Cells(delimiter);
  const rows: Row[] = [];
  for (let index = 0; index < lines.length; index++) {
    const line = index + 1;
    let text = lines[index] as string;
    if (isBlankOrComment(text)) continue;
    if (!cells.split(text)) {
      let end = index + 1;
      while (end < lines.length && closingQuote(lines[end] as string, 0) < 0) end++;
      if (end === lines.length) break;
      text = lines.slice(index, end + 1).join(" ");
      cells.split(text);
      index = end;
    }
    if (!cells.isEmptyFrom(0)) rows.push({ line, cells: cells.all() });
  }
  const withValues = rows.filter((row) => row.cells.some(isValue));
  const widths = withValues.length > 0 ? withValues : rows;
  const width = commonest(widths.map((row) => row.cells.length)) ?? 1;
  // Ragged rows count too, but a row that does not split at all speaks against the delimiter.
  const score = withValues.filter((row) => row.cells.length > 1 || width === 1).length;
  return { delimiter, rows, width, score };
}

/** NumPy and gnuplot files keep their column names in a comment: `# time_us,bytes`. */
function commentedHeader(
  lines: readonly string[],
  delimiter: Delimiter,
  width: number,
  firstValue: Row | undefined,
): Row | undefined {
  const line = (firstValue?.line ?? 1) - 1;
  const text = lines[line - 1] ?? "";
  const cells = new Cells(delimiter);
  if (!isComment(text) || !cells.split(text.replace(/^\s*(#|\/\/)/, ""))) return undefined;
  const names = cells.all();
  const isTime = (name: string): boolean =>
    namesAnyTime(name) &&
    (width > 1 || (unitInName(name) !== undefined && /^\S+( \S+)?$/.test(name)));
  return names.length === width && names.some(isTime) ? { line, cells: names } : undefined;
}

/** On a tie the later wins, since titles come before data. */
function commonest(values: readonly number[]): number | undefined {
  const counts = new Map<number, number>();
  let best: { value: number; count: number } | undefined;
  for (const value of values) {
    const count = (counts.get(value) ?? 0) + 1;
    counts.set(value, count);
    if (count >= (best?.count ?? 0)) best = { value, count };
  }
  return best?.value;
}
