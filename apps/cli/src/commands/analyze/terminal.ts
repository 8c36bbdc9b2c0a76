import type { Analysis, SourceAnalysis } from "@ndkpi/trace";
import { rounded } from "../../notation/numbers.ts";
import { paragraphs, table } from "../../output/table.ts";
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

const MOST_BREACHES = 50;
const SPARKS = "▁▂▃▄▅▆▇█";
const SPARKLINE_WIDTH = 50;

export function analysisLines(analysis: Analysis, view: View): string[] {
  const others = otherSourcesInWords(analysis, view);
  return [
    analysisFinding(analysis),
    "",
    `  ${analysis.name} (${analysis.format}). ${analysis.meaning}`,
    "",
    ...table(...sourceTable(analysis, view)),
    ...(others ? ["", `  ${others}`] : []),
    ...shownSources(analysis, view).flatMap(sourceLines),
  ];
}

function sourceLines(source: SourceAnalysis): string[] {
  const blocks = [
    source.interrupts > 1
      ? [`  Rate over time  ${sparkline(source.rate.interruptsPerSecond)}`]
      : [],
    table(timingRows(source), "lrrrr"),
    [`  ${estimateInWords(source)}`, ...table(ruleRows(source))],
    table(breachRows(source, MOST_BREACHES), "r"),
  ];
  return ["", source.name, ...paragraphs(blocks)];
}

function sparkline(allRates: readonly number[]): string {
  // The last bin is only partly covered, and would look like a fall.
  const rates = allRates.length > SPARKLINE_WIDTH / 2 ? allRates.slice(0, -1) : allRates;
  const merged = Math.ceil(rates.length / SPARKLINE_WIDTH);
  const points = Array.from({ length: Math.ceil(rates.length / merged) }, (_, point) => {
    const part = rates.slice(point * merged, (point + 1) * merged);
    return part.reduce((a, b) => a + b, 0) / part.length;
  });
  const peak = Math.max(...points);
  const bars = points.map(
    (rate) => SPARKS[Math.ceil((rate / (peak || 1)) * SPARKS.length) - 1] ?? " ",
  );
  return `${bars.join("")}  peak ${rounded(peak)} per second`;
}
