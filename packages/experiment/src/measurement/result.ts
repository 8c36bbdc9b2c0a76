import type { Activity, HistogramBin, Summary } from "@ndkpi/trace";
import type { InterruptCause, Moderation, ModerationSettings } from "@ndkpi/types";
import type { InputDescription } from "../inference/description.ts";
import type { DescribedWorkload, Replay } from "../workloads/workload.ts";
import type { Assumptions } from "./setup.ts";

/** The version of every stored result. */
export const FORMAT_VERSION = 1;

/** What was counted in one run. */
export interface Counts {
  /** Arrivals in the workload. */
  readonly completions: number;
  /** Completions that the consumer took. */
  readonly delivered: number;
  /** Completions still waiting when nothing is left to happen. */
  readonly stranded: number;
  readonly overrunAtNs: number | null;
  readonly interrupts: number;
  readonly causes: Readonly<Record<InterruptCause, number>>;
  /** From time zero to the last arrival; in a closed loop, to the end of the run. */
  readonly arrivalSpanNs: number;
  /** From a completion's placement to the start of its handling. */
  readonly latencyNs: Summary | null;
  /** From a request's issue to the start of its completion's handling. Null without issue times. */
  readonly responseNs: Summary | null;
  /** Of a closed replay: the part of the run before any of its lasting connections ran out of requests. */
  readonly steady?: Tally;
}

/** What happened in a part of a run. */
export interface Tally {
  readonly spanNs: number;
  readonly completions: number;
  readonly interrupts: number;
}

/**
 * The counts, and what follows from them. Rates and shares are of `steady` where there is one, and
 * else over `arrivalSpanNs`; they are null if that is 0.
 */
export interface Figures extends Counts {
  readonly cpuBusyNs: number;
  readonly cpuShare: number | null;
  readonly completionsPerSecond: number | null;
  readonly interruptsPerSecond: number | null;
  readonly completionsPerInterrupt: number | null;
}

interface Outcome {
  readonly formatVersion: 1;
  readonly requested: ModerationSettings;
  /** Whatever a reader of the figures must know, in plain words. */
  readonly warnings: readonly string[];
  readonly workload: DescribedWorkload;
  readonly replay: Replay;
  /** Only for a `TrafficWorkload`. */
  readonly input?: InputDescription;
  readonly assumptions: Assumptions;
}

/** A run that took place. */
export interface Simulated extends Outcome, Figures {
  readonly status: "STATUS_SUCCESS";
  /** Under an adaptive policy, `requested` is its first setting and this is its last. */
  readonly effective: Moderation;
  readonly adaptive?: { readonly policy: "dim" | "custom"; readonly changes: number };
  /** From the opening of a window to the raising of its interrupt. */
  readonly deferralNs: Summary | null;
  readonly latencyHistogramNs: readonly HistogramBin[];
  /** Only with the `activity` option. */
  readonly activity?: Activity;
}

/** Settings that the moderation call refuses. */
export interface Refused extends Outcome {
  readonly status: "STATUS_NOT_SUPPORTED" | "STATUS_INVALID_PARAMETER_MIX";
  readonly effective: null;
  readonly reason: string;
}

export type SimulateResult = Simulated | Refused;

export function figuresOf(counts: Counts, costs: Assumptions): Figures {
  const busyNs = (interrupts: number, handled: number): number =>
    interrupts * costs.interruptCostNs + handled * costs.completionCostNs;
  const { spanNs, completions, interrupts } = counts.steady ?? {
    ...counts,
    spanNs: counts.arrivalSpanNs,
  };
  const handled = counts.steady?.completions ?? counts.delivered;
  return {
    ...counts,
    cpuBusyNs: busyNs(counts.interrupts, counts.delivered),
    cpuShare: ratio(busyNs(interrupts, handled), spanNs),
    completionsPerSecond: ratio(completions * 1e9, spanNs),
    interruptsPerSecond: ratio(interrupts * 1e9, spanNs),
    completionsPerInterrupt: ratio(handled, interrupts),
  };
}

function ratio(amount: number, base: number): number | null {
  return base === 0 ? null : amount / base;
}
