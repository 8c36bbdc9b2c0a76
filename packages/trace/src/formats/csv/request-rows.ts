import type { Diagnostics } from "../../diagnostics/diagnostics.ts";
import { quote } from "../../diagnostics/wording.ts";
import type { RequestLog } from "../../recordings/request-log.ts";
import { unitInName } from "../../tables/column-names.ts";
import type { Layout } from "../../tables/layout.ts";
import { markInSample, NumberCells } from "../../tables/number-cells.ts";
import type { RowHandler } from "../../tables/rows.ts";
import { TimeCells } from "../../tables/time-cells.ts";
import type { TimeHints } from "../../time/hints.ts";
import type { Timestamp } from "../../time/timestamp.ts";
import { TIME_UNITS, UNIT_EXPONENTS } from "../../time/units.ts";
import type { RequestColumns } from "./request-columns.ts";

/** Reads each row as one request. An empty cell makes it one without a partner. */
export function requestRowReader(
  layout: Layout,
  { issue, completion, latency, connection }: RequestColumns,
  { timeUnit, decimal }: TimeHints,
  log: RequestLog,
  diagnostics: Diagnostics,
): RowHandler {
  const [first, second] = [issue, completion, latency].filter((at) => at !== undefined) as [
    number,
    number,
  ];
  const mark = decimal ?? markInSample(layout, [first, second]);
  const numbers = new NumberCells(layout.delimiter, mark, diagnostics);
  const nameOf = (column: number): string => layout.header?.cells[column] ?? "";
  const label = (column: number): string =>
    nameOf(column) ? quote(nameOf(column)) : `column ${column + 1}`;
  const timesOf = (column: number): TimeCells => {
    const flag = column === issue ? "--issue-column" : "--completion-column";
    return new TimeCells(layout, column, timeUnit, numbers, diagnostics, flag);
  };

  const firstTimes = timesOf(first);
  const readSecond = latency === undefined ? completionReader() : latencyReader(latency);
  const [firstHalf, secondHalf] =
    issue === undefined ? (["completion", "issue"] as const) : (["issue", "completion"] as const);
  const roleOfSecond = latency === undefined ? "completion" : "latency";
  log.meaning = `Each row is a request, with its ${firstHalf} in ${label(first)} and its ${roleOfSecond} in ${label(second)}${connection === undefined ? ". No column names a connection, so all share one" : `, on the connection in ${label(connection)}`}.`;
  log.orderRemedy =
    "Correct the row. If the columns are swapped or misread, name them with --issue-column and --completion-column.";

  /** Each reader gives the latency, or undefined for a damaged cell that is to be skipped. */
  type SecondReader = (cell: string, time: Timestamp, line: number) => number | undefined;

  function completionReader(): SecondReader {
    const completions = timesOf(second);
    return (cell, issued, line) => completions.read(cell, line)?.nsAfter(issued);
  }

  function latencyReader(column: number): SecondReader {
    const unit = unitInName(nameOf(column)) ?? timeUnit;
    if (!unit) {
      throw diagnostics.error(
        `The latencies in ${label(column)} have no unit. Pass --time-unit ${TIME_UNITS.join("|")}, or name it in a header such as latency_us.`,
        layout.sample[0]?.line,
      );
    }
    return (cell, _, line) => {
      const latencyNs = numbers.durationNs(cell, UNIT_EXPONENTS[unit], line);
      if (latencyNs !== undefined) return latencyNs;
      const problem = /^[-−]\d/.test(cell)
        ? "is below 0, so the request would complete before its issue"
        : "is not a latency";
      diagnostics.damaged(
        `${quote(cell)} in ${label(column)} ${problem}. Correct it, or choose another column with --latency-column.`,
        line,
      );
      return undefined;
    };
  }

  // Where a tracer leaves the device blank, the process's number moves into its place.
  const nameIn = (cell: string): string => (layout.freeText && /^\d+$/.test(cell) ? "" : cell);

  return (cells, line) => {
    const [firstCell, secondCell] = [cells.at(first), cells.at(second)];
    if ((firstCell === "") !== (secondCell === "")) {
      log.lacks(firstCell === "" ? firstHalf : secondHalf, line);
      return;
    }
    const time = firstTimes.read(firstCell, line);
    const latencyNs = time && readSecond(secondCell, time, line);
    if (!time || latencyNs === undefined) return;
    if (issue !== undefined) time.advance(latencyNs);
    const number =
      connection === undefined ? 0 : log.connection(nameIn(cells.at(connection)), line);
    log.add(time, latencyNs, number, line);
  };
}
