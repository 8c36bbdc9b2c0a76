import type { Simulated } from "@ndkpi/experiment";
import { addActivity, histogramChart } from "../../report/activity-sections.ts";
import { Page } from "../../report/page.ts";
import { addInput } from "../../workloads/input-section.ts";
import type { WithProvenance } from "../../workloads/provenance.ts";
import { workloadInWords } from "../../workloads/setup-text.ts";
import {
  countRows,
  effectInWords,
  setupRows,
  simulatedFinding,
  throughputFinding,
  timingRows,
} from "./text.ts";

export function simulatedPage(result: WithProvenance<Simulated>): string {
  const page = new Page(
    `ndkpi simulate: ${workloadInWords(result)}, under ${effectInWords(result)}`,
    simulatedFinding(result),
    result.warnings,
  );
  for (const sentence of throughputFinding(result)) page.paragraph(sentence);
  addInput(page, result);
  if (result.delivered > 0) {
    page.heading("Latency");
    page.chart(histogramChart(result.latencyHistogramNs, "Latency", "completions"));
    page.table(timingRows(result), "lrrrr", true);
  }
  if (result.activity && result.interrupts > 0) {
    const { queues } = result.assumptions;
    if (queues > 1) page.note(`The charts that follow show the first of the ${queues} CQs.`);
    addActivity(page, result.activity, 2);
  }
  page.heading("Counts");
  page.table(countRows(result), "lrl");
  page.heading("What was assumed");
  page.table(setupRows(result));
  return page.html();
}
