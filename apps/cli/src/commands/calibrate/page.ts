import type { CalibratedRow, Calibration } from "@ndkpi/experiment";
import { MAXULONG } from "@ndkpi/types";
import type { LineChart, Quantity } from "../../report/charts.ts";
import { Page } from "../../report/page.ts";
import { addInput } from "../../workloads/input-section.ts";
import type { WithProvenance } from "../../workloads/provenance.ts";
import { machineRows, workloadInWords, workloadRows } from "../../workloads/setup-text.ts";
import { type Figure, measuredFigures, NOTATIONS } from "./figures.ts";
import { advice, comparisonRows, explanation, headline, valueRows } from "./text.ts";

interface Sweep {
  readonly x: Quantity;
  readonly placeOf: (row: CalibratedRow, index: number) => number;
}

export function calibratedPage(result: WithProvenance<Calibration>, tableName: string): string {
  const page = new Page(
    `ndkpi calibrate: ${tableName}, under ${workloadInWords(result)}`,
    headline(result),
    result.warnings,
  );
  page.paragraph(explanation(result).join(" "));
  page.heading("Fitted values");
  page.table(valueRows(result), "llrl");
  page.paragraph(advice(result).join(" "));
  page.heading("Measured and fitted");
  for (const figure of measuredFigures(result)) page.chart(chartOf(result.rows, figure));
  page.table(comparisonRows(result), "llrrrr", true);
  addInput(page, result);
  page.heading("The machine");
  page.table([...workloadRows(result), ...machineRows(result.assumptions)]);
  return page.html();
}

/** The one value that the rows vary, if there is one; else their order in the table. */
function sweepOf(rows: readonly CalibratedRow[]): Sweep {
  const moderated = rows.filter(({ intervalUs }) => intervalUs > 0);
  const isOnly = (varied: "intervalUs" | "count", fixed: "intervalUs" | "count"): boolean =>
    new Set(moderated.map((row) => row[fixed])).size === 1 &&
    moderated.every((row) => row[varied] < MAXULONG);
  if (isOnly("intervalUs", "count"))
    return { x: { label: "Interval", unit: "ns" }, placeOf: (row) => 1000 * row.intervalUs };
  if (isOnly("count", "intervalUs"))
    return { x: { label: "Count" }, placeOf: (row) => (row.intervalUs > 0 ? row.count : 1) };
  return { x: { label: "Row of the table" }, placeOf: (_, index) => index + 1 };
}

function chartOf(rows: readonly CalibratedRow[], figure: Figure): LineChart {
  const { axis, scale } = NOTATIONS[figure];
  const { x, placeOf } = sweepOf(rows);
  const placed = rows
    .map((row, index) => ({ row, place: placeOf(row, index) }))
    .filter(({ row }) => row.measured[figure] !== undefined)
    .sort((a, b) => a.place - b.place);
  const line = (label: "measured" | "fitted"): LineChart["series"] => {
    const values = placed.map(({ row }) => row[label][figure] ?? null);
    if (values.every((value) => value === null)) return [];
    return [{ label, values: values.map((value) => value && scale * value) }];
  };
  return {
    kind: "lines",
    x,
    y: axis,
    xValues: placed.map(({ place }) => place),
    series: [...line("measured"), ...line("fitted")],
  };
}
