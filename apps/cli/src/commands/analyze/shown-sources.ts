import type { Analysis, SourceAnalysis } from "@ndkpi/trace";
import { counted, whole } from "../../notation/numbers.ts";

const MOST_BUSY: number = 8;
const MOST_BREACHING: number = 8;

const hasBreaches = ({ contract }: SourceAnalysis): boolean => contract.breachCount > 0;

/** The busiest few sources, and then a few that break the contract, so that no breach hides behind them. */
export function shownSources({ sources }: Analysis): SourceAnalysis[] {
  const breaching = sources.slice(MOST_BUSY).filter(hasBreaches);
  return [...sources.slice(0, MOST_BUSY), ...breaching.slice(0, MOST_BREACHING)];
}

/** Undefined if every source is shown. */
export function otherSourcesInWords(analysis: Analysis): string | undefined {
  const shown = shownSources(analysis);
  const others = analysis.sources.filter((source) => !shown.includes(source));
  if (others.length === 0) return undefined;
  const interrupts = others.reduce((sum, source) => sum + source.interrupts, 0);
  const breaching = others.filter(hasBreaches).length;
  const breaches = breaching > 0 ? ` The contract is broken on ${whole(breaching)} of those.` : "";
  return `Not shown: ${counted(others.length, "more source")}, with ${counted(interrupts, "interrupt")}.${breaches} --json lists every source.`;
}
