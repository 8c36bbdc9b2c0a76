import type { Analysis, SourceAnalysis } from "@ndkpi/trace";
import { whole } from "../../notation/numbers.ts";
import { addActivity, histogramChart } from "../../report/activity-sections.ts";
import { Page } from "../../report/page.ts";
import type { View } from "../../results/result.ts";
import { otherSourcesInWords, shownSources } from "./shown-sources.ts";
import {
  analysisFinding,
  breachRows,
  estimateInWords,
  ruleRows,
  sourceTable,
  timingRows,
} from "./text.ts";

/** Shared among the sources, to bound the page's size. */
const STRETCHES = 32;
const MOST_BREACHES = 200;

export function analysisPage(analysis: Analysis, view: View): string {
  const page = new Page(
    `ndkpi analyze: ${analysis.name} (${analysis.format})`,
    analysisFinding(analysis),
    analysis.warnings,
  );
  page.note(analysis.meaning);
  page.table(...sourceTable(analysis, view), true);
  const others = otherSourcesInWords(analysis, view);
  if (others) page.note(others);
  // A source's own list lies below its charts, and those of every busier source.
  const firstBreaches = shownSources(analysis, view).flatMap(firstBreachesInWords);
  if (firstBreaches.length > 0) page.heading("The first breach of each rule");
  for (const breach of firstBreaches) page.paragraph(breach);

  const drawn = analysis.sources.filter(({ activity, interrupts }) => activity && interrupts > 0);
  // Whatever the view, since thousands of charts would stall a browser.
  for (const source of shownSources(analysis)) {
    page.heading(source.name);
    if (source.latencyNs) {
      page.heading("Latency", 3);
      page.chart(histogramChart(source.latencyHistogramNs, "Latency", "completions"));
    } else if (source.gapNs) {
      page.heading("Gaps between interrupts", 3);
      page.chart(histogramChart(source.gapHistogramNs, "Gap", "gaps"));
    }
    page.table(timingRows(source), "lrrrr", true);
    if (source.activity && drawn.includes(source))
      addActivity(page, source.activity, 3, STRETCHES / drawn.length);
    page.heading("Settings and contract", 3);
    page.note(estimateInWords(source));
    page.table(ruleRows(source));
    page.table(breachRows(source, MOST_BREACHES), "r");
  }
  return page.html();
}

function firstBreachesInWords({ name, contract }: SourceAnalysis): string[] {
  return contract.rules.flatMap(({ rule }) => {
    const first = contract.breaches.find((breach) => breach.rule === rule);
    return first ? [`${name}, ${rule}, at ${whole(first.atNs)} ns: ${first.message}`] : [];
  });
}
