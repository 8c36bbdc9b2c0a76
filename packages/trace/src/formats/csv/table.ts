import { quote } from "../../diagnostics/wording.ts";
import type { LineReader } from "../../input/lines.ts";
import type { ArrivalReader, LineFormat, Reading } from "../../recordings/line-format.ts";
import type { Delimiter } from "../../tables/cells.ts";
import { isSameName, namesAnyTime } from "../../tables/column-names.ts";
import { detectLayout, isValue, type Layout } from "../../tables/layout.ts";
import { markInSample, NumberCells } from "../../tables/number-cells.ts";
import { PlainCell } from "../../tables/plain-cell.ts";
import { type RowHandler, Rows } from "../../tables/rows.ts";
import { TimeCells } from "../../tables/time-cells.ts";
import type { TableOptions } from "./options.ts";
import { findRequestColumns } from "./request-columns.ts";
import { requestRowReader } from "./request-rows.ts";
import { findTimeColumn } from "./time-column.ts";
import { noteLatencies, tracerLayout, withoutTracerNotes } from "./tracers.ts";

const NAMES = ["list", "csv", "tsv"] as const;
type Name = (typeof NAMES)[number];

/** "csv" leaves the delimiter open: spreadsheets write semicolons under that name. */
const DELIMITERS: Partial<Record<Name, Delimiter>> = { list: "", tsv: "\t" };

/** A spreadsheet's sum of the times would pass for one more. */
const TOTAL: RegExp = /^totals?:?$/i;

/** CSV, TSV, and a plain list, which is a table of one column. */
export const table: LineFormat<Name, TableOptions> = {
  names: NAMES,
  takes: "lines",
  // A table has no mark of its own. It gets the files that no other format recognizes.
  recognizes: () => false,
  open,
};

function open(reading: Reading<TableOptions>): ArrivalReader<Name> {
  const { head, options, requests, diagnostics } = reading;
  if (!options.format && /^\s*(\{\s*["}]|\[\s*(\{|[\d.]+\s*,))/.test(head.slice(0, 2).join(""))) {
    throw diagnostics.error("This is JSON, but not OTLP. Export its times as a list or as CSV.", 1);
  }
  const named = NAMES.find((name) => name === options.format);
  const hints = {
    delimiter: named && DELIMITERS[named],
    column: options.timeColumn ?? options.issueColumn ?? options.completionColumn,
    knowsDecimal: options.decimal !== undefined,
  };
  const tracer = tracerLayout(head, hints, diagnostics);
  const layout = tracer ?? detectLayout(head, hints);
  refuseOtherText(layout, reading);
  const format = named ?? formatOf(layout);
  const columns = requests && findRequestColumns(layout, options, diagnostics);
  const rows = columns
    ? dataRows(layout, reading, requestRowReader(layout, columns, options, requests, diagnostics))
    : timeRows(layout, reading);
  if (tracer && columns?.latency !== undefined) noteLatencies(tracer, options, diagnostics);
  return {
    ...(tracer ? withoutTracerNotes(rows, diagnostics) : rows),
    format,
    meaning: "Each time is taken as one completion; the file does not say what was recorded.",
    tickNs: 1,
    whenEmpty: columns
      ? "The file holds no request with both its times. Give it one row for each request."
      : "The file holds no times. Give it one row for each completion.",
    lacksRequests: format === "list",
  };
}

/** Hands `onRow` the rows that hold data. */
function dataRows(
  layout: Layout,
  { diagnostics }: Reading,
  onRow: RowHandler,
  onPlainRow?: LineReader["plainLine"],
): LineReader {
  const rows = new Rows(layout, diagnostics, (cells, line) => {
    if (cells.isEmptyFrom(0)) return;
    if (TOTAL.test(cells.at(0))) diagnostics.skipped("total row", line);
    else onRow(cells, line);
  });
  return {
    plainLine:
      onPlainRow &&
      ((bytes, start, end, line) => rows.expectsRow(line) && onPlainRow(bytes, start, end, line)),
    line: rows.line.bind(rows),
    end: rows.end.bind(rows),
  };
}

function timeRows(layout: Layout, reading: Reading): LineReader {
  const { options, timeline, diagnostics } = reading;
  const column = findTimeColumn(layout, options.timeColumn, diagnostics);
  const mark = options.decimal ?? markInSample(layout, [column]);
  const numbers = new NumberCells(layout.delimiter, mark, diagnostics);
  const times = new TimeCells(layout, column, options.timeUnit, numbers, diagnostics);
  const { header } = layout;
  if (header && layout.width === 1 && !options.timeColumn && !header.cells.some(namesAnyTime)) {
    diagnostics.warn(`Line ${header.line}, ${quote(header.cells.join())}, was read as a header.`);
  }
  noteOtherEvents(layout, reading);

  const plain = new PlainCell(layout, column);
  return dataRows(
    layout,
    reading,
    (cells, line) => {
      const time = times.read(cells.at(column), line);
      if (time) timeline.add(time, line);
    },
    (bytes, start, end, line) => {
      if (!plain.find(bytes, start, end)) return false;
      const time = times.readPlain(bytes, plain.start, plain.end);
      if (time) timeline.add(time, line);
      return time !== undefined;
    },
  );
}

function formatOf({ delimiter }: Layout): Name {
  if (delimiter === "") return "list";
  return delimiter === "\t" ? "tsv" : "csv";
}

/** A driver's table of events holds more than completions. */
function noteOtherEvents({ header, sample }: Layout, { diagnostics }: Reading): void {
  const column = header?.cells.findIndex((name) => isSameName(name, "event")) ?? -1;
  const events = new Set(sample.map(({ cells }) => cells[column]?.toLowerCase()));
  if (!events.has("placed") || events.size === 1) return;
  diagnostics.warn(
    'Every row counts as a completion, whatever its event. Keep only the "placed" rows of one source.',
  );
}

/** Any text is a table of some kind, so one without a sign of times is named as unknown. */
function refuseOtherText(layout: Layout, { options, diagnostics }: Reading): void {
  const first = layout.titles[0] ?? layout.header ?? layout.sample[0];
  if (!first || options.format || options.timeColumn || layout.header?.cells.some(namesAnyTime))
    return;
  const withValues = layout.sample.filter((row) => row.cells.some(isValue));
  if (withValues.length > 0 && withValues.length >= layout.sample.length / 2) return;
  throw diagnostics.error(
    `${quote(first.cells.join(layout.delimiter))} is not a time, and begins no known format. Give a list of times, a CSV or TSV table, blkparse text, a fio log, a packet capture or OTLP; --format names which. A recording of interrupts goes to ndkpi analyze.`,
    first.line,
  );
}
