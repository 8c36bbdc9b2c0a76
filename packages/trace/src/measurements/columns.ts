import type { Diagnostics } from "../diagnostics/diagnostics.ts";
import { quote } from "../diagnostics/wording.ts";
import type { Layout } from "../tables/layout.ts";
import type { Measurement } from "./measurement.ts";

export interface Column {
  readonly key: Exclude<keyof Measurement, "line">;
  readonly index: number;
  /** As the file spells it. */
  readonly name: string;
  readonly isSetting: boolean;
  /** What a cell must be, as the end of a sentence. */
  readonly expects: string;
}

const SETTINGS = { intervalUs: "interval_us", count: "count" };
const FIGURES = {
  completionsPerSecond: "completions_per_second",
  interruptsPerSecond: "interrupts_per_second",
  cpuShare: "cpu_share",
  p50Us: "p50_us",
  p99Us: "p99_us",
};
export const MEASUREMENT_COLUMNS: Record<Column["key"], string> = { ...SETTINGS, ...FIGURES };
const KEYS = Object.keys(MEASUREMENT_COLUMNS) as Column["key"][];
const SHAPE = `A table of measurements has interval_us, count, and any of ${Object.values(FIGURES).join(", ")}.`;

/** Letter case and punctuation do not matter. */
function folded(name: string): string {
  return name
    .toLowerCase()
    .replace(/[µμ]/g, "u")
    .replace(/[^\p{L}\d]/gu, "");
}

/** Refuses a column that it does not know, since a misspelt figure would be dropped in silence. */
export function columnsOf({ header, sample }: Layout, diagnostics: Diagnostics): Column[] {
  if (!header) throw diagnostics.error(`The table has no header line. ${SHAPE}`);
  const refuse = (problem: string): Error => diagnostics.error(`${problem} ${SHAPE}`, header.line);
  const columns = header.cells.flatMap((name, index): Column[] => {
    // Spreadsheets add empty columns, and data frames one of row numbers.
    if (name === "" && (index === 0 || sample.every(({ cells }) => !cells[index]))) return [];
    const key = KEYS.find((each) => folded(each) === folded(name));
    if (!key) throw refuse(`The column ${quote(name)} is unknown.`);
    const isSetting = key in SETTINGS;
    const expects = isSetting
      ? 'a whole number or "max"'
      : "a number above 0. Leave a cell empty if it was not measured";
    return [{ key, index, name, isSetting, expects }];
  });

  for (const key of KEYS) {
    const found = columns.filter((column) => column.key === key).length;
    if (found > 1) throw refuse(`The column ${MEASUREMENT_COLUMNS[key]} appears twice.`);
    if (found === 0 && key in SETTINGS)
      throw refuse(`The column ${MEASUREMENT_COLUMNS[key]} is missing.`);
  }
  if (columns.every(({ isSetting }) => isSetting))
    throw refuse("The table has no measured figure.");
  return columns;
}
