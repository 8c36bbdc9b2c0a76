import type { TuneResult } from "@ndkpi/experiment";
import { Page } from "../../report/page.ts";
import { addInput } from "../../workloads/input-section.ts";
import type { WithProvenance } from "../../workloads/provenance.ts";
import { workloadInWords } from "../../workloads/setup-text.ts";
import { frontierChart } from "./frontier-chart.ts";
import { heatMap, heatMapKey, throughputChart } from "./grid-charts.ts";
import { callLines, explanation, headline, possibleReplayRows } from "./headline.ts";
import {
  comparisonTable,
  type FigureTable,
  frontierTable,
  reminders,
  tuningRows,
} from "./tables.ts";

export function tunedPage(result: WithProvenance<TuneResult>): string {
  const page = new Page(
    `ndkpi tune: ${workloadInWords(result)}`,
    headline(result),
    result.warnings,
  );
  page.paragraph(explanation(result).join(" "));
  if (callLines(result).length > 0) page.code(callLines(result));
  if (possibleReplayRows(result).length > 0) page.table(possibleReplayRows(result), "", true);
  addInput(page, result);

  const comparison = comparisonTable(result);
  if (comparison) {
    page.heading("The settings compared");
    addFigures(page, comparison);
  }
  if (result.replay === "closed" && result.grid.intervalsUs.length > 0) {
    page.heading("Throughput against the setting");
    page.chart(throughputChart(result));
  }
  if (result.frontier.length > 0) {
    page.heading("Interrupts against latency");
    page.chart(frontierChart(result));
    page.heading("Heat map");
    page.note(heatMapKey(result));
    page.chart(heatMap(result));
    page.heading("The frontier");
    addFigures(page, frontierTable(result));
  }
  page.heading("What was assumed");
  page.table(tuningRows(result));
  page.note(reminders(result).join(" "));
  return page.html();
}

function addFigures(page: Page, { headings, rows, alignment }: FigureTable): void {
  page.table([headings.map((lines) => lines.join(" ")), ...rows], alignment, true);
}
