import { MAXULONG } from "@ndkpi/types";
import { Diagnostics } from "../diagnostics/diagnostics.ts";
import { MAX_MEASUREMENTS } from "../diagnostics/limits.ts";
import { quote } from "../diagnostics/wording.ts";
import { nameOf, withBytes } from "../input/bytes.ts";
import { asText } from "../input/encoding.ts";
import { headLines, readLines, refuseEmpty } from "../input/lines.ts";
import type { Cells } from "../tables/cells.ts";
import { detectLayout } from "../tables/layout.ts";
import { markInSample, NumberCells } from "../tables/number-cells.ts";
import { Rows } from "../tables/rows.ts";
import type { DecimalMark } from "../time/number-style.ts";
import { type Column, columnsOf } from "./columns.ts";
import type { Measurement } from "./measurement.ts";

export interface ReadMeasurementsOptions {
  /** What messages call the input. Default: its path. */
  readonly name?: string;
  /** The file's decimal mark, where 1,234 could be read two ways. */
  readonly decimal?: DecimalMark;
}

export interface Measurements {
  readonly rows: readonly Measurement[];
  readonly warnings: readonly string[];
}

/** Numbers are read as whole millionths, by the reader of times. */
const DECIMALS = 6;
const NOT_MEASURED: RegExp = /^(|-|–|#?n\/?a|nan|null)$/i;

/**
 * Reads a table of what a real machine did under some settings, for `calibrate`.
 * @throws InputError if the file cannot be read, or has a column or a cell that is not understood.
 */
export function readMeasurements(
  input: string | AsyncIterable<Uint8Array>,
  options: ReadMeasurementsOptions = {},
): Promise<Measurements> {
  const diagnostics = new Diagnostics(nameOf(input, options.name));
  return withBytes(input, diagnostics, async (bytes) => {
    const text = await asText(bytes, diagnostics);
    refuseEmpty(text, diagnostics);
    const layout = detectLayout(headLines(text), { column: "interval_us" });
    const columns = columnsOf(layout, diagnostics);
    const mark =
      options.decimal ??
      markInSample(
        layout,
        columns.map(({ index }) => index),
      );
    const numbers = new NumberCells(layout.delimiter, mark, diagnostics);
    const rows: Measurement[] = [];

    function onRow(cells: Cells, line: number): void {
      if (cells.isEmptyFrom(0)) return;
      if (rows.length === MAX_MEASUREMENTS)
        throw diagnostics.tooMany(MAX_MEASUREMENTS, "row", line);
      const values = columns.flatMap((column) => {
        const cell = cells.at(column.index);
        if (!column.isSetting && NOT_MEASURED.test(cell)) return [];
        const value = (column.isSetting ? settingIn : figureIn)(cell, numbers, line, column);
        if (value !== undefined) return [[column.key, value]];
        throw diagnostics.error(
          `${quote(cell)} in column ${quote(column.name)} is not ${column.expects}.`,
          line,
        );
      });
      rows.push({ ...Object.fromEntries(values), line });
    }
    await readLines(text, new Rows(layout, diagnostics, onRow), diagnostics);
    return { rows, warnings: diagnostics.warnings };
  });
}

function settingIn(cell: string, numbers: NumberCells, line: number): number | undefined {
  if (/^max(ulong)?$/i.test(cell)) return MAXULONG;
  const value = /^off$/i.test(cell) ? 0 : numbers.whole(cell, line);
  return value <= MAXULONG ? value : undefined;
}

function figureIn(
  cell: string,
  numbers: NumberCells,
  line: number,
  { key }: Column,
): number | undefined {
  const isPercent = key === "cpuShare" && cell.endsWith("%");
  const millionths = numbers.durationNs(
    isPercent ? cell.slice(0, -1).trim() : cell,
    DECIMALS,
    line,
  );
  return millionths ? millionths / 10 ** (isPercent ? DECIMALS + 2 : DECIMALS) : undefined;
}
