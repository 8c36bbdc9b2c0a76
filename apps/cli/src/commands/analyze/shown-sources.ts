import type { Analysis, SourceAnalysis } from "@ndkpi/trace";
import { counted, whole } from "../../notation/numbers.ts";
import type { View } from "../../results/result.ts";

const MOST_BUSY: number = 8;
const MOST_BREACHING: number = 8;

const hasBreaches = ({ contract }: SourceAnalysis): boolean => contract.breachCount > 0;

/** The busiest few sources, and then a few that break the contract, so that no breach hides behind them. */
export function shownSources({ sources }: Analysis, view: View = {}): readonly SourceAnalysis[] {
  if (view.allSources) return sources;
  const breaching = sources.slice(MOST_BUSY).filter(hasBreaches);
  return [...sources.slice(0, MOST_BUSY), ...breaching.slice(0, MOST_BREACHING)];
}

/** Undefined if every source is shown. */
export function otherSourcesInWords(analysis: Analysis, view: View): string | undefined {
  const shown = new Set(shownSources(analysis, view));
  const others = analysis.sources.filter((source) => !shown.has(source));
  if (others.length === 0) return undefined;
  const interrupts = others.reduce((sum, source) => sum + source.interrupts, 0);
  const breaching = others.filter(hasBreaches).length;
  const breaches = breaching > 0 ? ` The contract is broken on ${whole(breaching)} of those.` : "";
  return `Not shown: ${counted(others.length, "more source")}, with ${counted(interrupts, "interrupt")}.${breaches} --all-sources lists them.`;
}
