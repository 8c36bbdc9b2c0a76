import type { TuneResult } from "@ndkpi/experiment";
import { paragraphs, table } from "../../output/table.ts";
import { inputRows } from "../../workloads/input-text.ts";
import type { WithProvenance } from "../../workloads/provenance.ts";
import { callLines, explanation, headline, possibleReplayRows } from "./headline.ts";
import {
  comparisonTable,
  type FigureTable,
  frontierTable,
  reminders,
  tuningRows,
} from "./tables.ts";

export function tunedLines(result: WithProvenance<TuneResult>): string[] {
  const comparison = comparisonTable(result);
  return paragraphs([
    table(inputRows(result)),
    [headline(result), ...explanation(result)],
    callLines(result).map((line) => `  ${line}`),
    table(possibleReplayRows(result)),
    comparison ? figureLines(comparison) : [],
    result.frontier.length > 1
      ? [
          "Best trade-offs (the frontier): each row has fewer interrupts and more latency than the one above",
          ...figureLines(frontierTable(result)),
        ]
      : [],
    table(tuningRows(result)),
    reminders(result),
  ]);
}

function figureLines({ headings, rows, alignment }: FigureTable): string[] {
  const [tops, bottoms] = [headings.map(([top]) => top), headings.map(([, bottom]) => bottom)];
  return table([tops, bottoms, ...rows], alignment);
}
