import type { InterruptCause } from "@ndkpi/types";
import type { Activity } from "../statistics/activity.ts";
import type { HistogramBin, Summary } from "../statistics/distribution.ts";

/** "cannot tell" means that the file lacks what a rule needs. It is never a pass. */
export type Verdict = "passed" | "breached" | "cannot tell";

export type ContractRule =
  | "interval-exceeded"
  | "count-exceeded"
  | "interrupt-without-arm"
  | "arm-not-satisfied"
  | "settings-not-applied";

export interface Breach {
  /** From the recording's first event. */
  readonly atNs: number;
  readonly rule: ContractRule;
  readonly message: string;
}

export interface ContractCheck {
  /** "breached" if any rule was, else "cannot tell" if any rule could not be judged. */
  readonly verdict: Verdict;
  readonly rules: readonly {
    readonly rule: ContractRule;
    readonly verdict: Verdict;
    readonly reason: string;
  }[];
  readonly breachCount: number;
  /** In order of time. Past a stated limit they are only counted. */
  readonly breaches: readonly Breach[];
}

/** The settings that the timing suggests. A value is null where the evidence does not show it. */
export interface Estimate {
  readonly intervalUs: number | null;
  readonly count: number | null;
  readonly reason: string;
}

/** One CQ, vector, or IRQ and handler. A figure is null where the file does not hold it. */
export interface SourceAnalysis {
  readonly name: string;
  readonly interrupts: number;
  /** From its first interrupt to its last. */
  readonly spanNs: number;
  readonly interruptsPerSecond: number | null;
  readonly causes: Readonly<Record<InterruptCause, number>> | null;
  /** Completions that polls took. */
  readonly delivered: number | null;
  /** Interrupts a second, in bins of `binNs` from the recording's first event. */
  readonly rate: { readonly binNs: number; readonly interruptsPerSecond: readonly number[] };
  readonly gapNs: Summary | null;
  readonly gapHistogramNs: readonly HistogramBin[];
  readonly handlerNs: Summary | null;
  readonly dpcDelayNs: Summary | null;
  /** Completions taken for each interrupt. */
  readonly batchSize: Summary | null;
  readonly deferralNs: Summary | null;
  readonly latencyNs: Summary | null;
  readonly latencyHistogramNs: readonly HistogramBin[];
  readonly estimate: Estimate;
  readonly contract: ContractCheck;
  /** Only with the `activity` option, and only for the busiest sources. */
  readonly activity?: Activity;
}

export interface Analysis {
  readonly formatVersion: 1;
  /** What messages call the input. */
  readonly name: string;
  readonly format: string;
  /** One sentence: what this file's interrupts really are. */
  readonly meaning: string;
  /** Over all sources. */
  readonly interrupts: number;
  /** From the first interrupt of any source to the last. */
  readonly spanNs: number;
  /** The worst of the sources' verdicts. */
  readonly verdict: Verdict;
  /** The busiest first. */
  readonly sources: readonly SourceAnalysis[];
  readonly warnings: readonly string[];
}
