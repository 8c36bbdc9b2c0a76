import type { Activity, HistogramBin, Summary } from "@ndkpi/trace";
import type { InterruptCause, Moderation, ModerationSettings } from "@ndkpi/types";
import type { InputDescription } from "../inference/description.ts";
import type { Assumptions } from "../machine/setup.ts";
import type { DescribedWorkload, Replay } from "../workloads/workload.ts";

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
  /**
   * From a request's issue, or else from its completion, to the end of its thread's work, with the
   * outside latency. With no work it ends as the handling starts. Null under overload, and where it
   * would only repeat `latencyNs`.
   */
  readonly responseNs: Summary | null;
  /** The completions of sends that the consumer took. No other figure counts them as completions. */
  readonly sendCompletions: number;
  /** Whether a CPU has more work than time, so that its backlog grows for as long as the load lasts. */
  readonly overloaded: boolean;
  /** Null if nothing was delivered, as is `longestDispatchNs`. */
  readonly longestDpcNs: number | null;
  /** The longest unbroken time that one CPU spent at DISPATCH_LEVEL or above. */
  readonly longestDispatchNs: number | null;
  /** Of a closed replay: the part of the run before any of its lasting connections ran out of requests. */
  readonly steady?: SteadyCounts;
}

/** What happened in a part of a run. */
export interface SteadyCounts {
  readonly spanNs: number;
  readonly completions: number;
  readonly interrupts: number;
}

/**
 * The counts, and what follows from them. Rates and shares are of `steady` where there is one, and
 * else over `arrivalSpanNs`; they are null if that is 0. `cpuShare` is of one CPU, summed over all of
 * them. Under overload, `completionsPerSecond` counts those that were served.
 */
export interface Figures extends Counts {
  readonly cpuBusyNs: number;
  readonly cpuShare: number | null;
  readonly busiestCpuShare: number | null;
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
