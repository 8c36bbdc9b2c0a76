import type { Verdict } from "./contract/findings.ts";
import type { SourceAnalysis } from "./timing/source-statistics.ts";

export interface Analysis {
  readonly formatVersion: 1;
  /** What messages call the input. */
  readonly name: string;
  readonly format: string;
  /** One sentence: what this file's interrupts really are. */
  readonly meaning: string;
  /** Over all sources. */
  readonly interrupts: number;
  /** Over all sources: handler calls that returned "unhandled", and so were no interrupts. */
  readonly unhandled: number;
  /** From the first interrupt of any source to the last. */
  readonly spanNs: number;
  /** The worst of the sources' verdicts. It is no pass if the recording lacks a source. */
  readonly verdict: Verdict;
  /** The busiest first. */
  readonly sources: readonly SourceAnalysis[];
  readonly warnings: readonly string[];
}
