import type { Analysis, SourceAnalysis } from "@ndkpi/trace";
import { counted, whole } from "../../notation/numbers.ts";
import type { View } from "../../results/result.ts";

const MOST_BUSY: number = 8;
const MOST_QUIET: number = 8;

const hasBreaches = ({ contract }: SourceAnalysis): boolean => contract.breachCount > 0;

/** The busiest few sources, and then a few quiet ones that the verdict rests on, so that its cause is in view. */
export function shownSources(
  { sources, verdict }: Analysis,
  view: View = {},
): readonly SourceAnalysis[] {
  if (view.allSources) return sources;
  const busy = sources.slice(0, MOST_BUSY);
  const sharesVerdict = ({ contract }: SourceAnalysis): boolean => contract.verdict === verdict;
  // Every breach matters, but one source is enough to explain another verdict.
  if (verdict !== "breached" && busy.some(sharesVerdict)) return busy;
  return [...busy, ...sources.slice(MOST_BUSY).filter(sharesVerdict).slice(0, MOST_QUIET)];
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
