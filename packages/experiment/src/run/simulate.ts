import { DimPolicy, type ModerationOptions, type ModerationPolicy } from "@ndkpi/consumer";
import type { Simulation } from "@ndkpi/provider";
import { OptionError } from "@ndkpi/rnic";
import { ActivityRecorder } from "@ndkpi/trace/internal";
import { type MachineOptions, requestedSettings } from "../machine/setup.ts";
import { recordActivity } from "../measurement/activity.ts";
import { FORMAT_VERSION, type Refused, type SimulateResult } from "../measurement/result.ts";
import type { Probe } from "../measurement/test-bed.ts";
import type { Workload } from "../workloads/workload.ts";
import { longDpcWarnings } from "./dpc-limits.ts";
import { explainSettings } from "./explain.ts";
import { fullCpuWarnings } from "./full-cpu.ts";
import { runOnFullStack } from "./full-stack.ts";
import { describePlan } from "./plan.ts";
import { setUp } from "./set-up.ts";
import { coarseRecordingWarnings, outcomeWarnings, readingWarnings } from "./warnings.ts";

export interface SimulateOptions extends MachineOptions {
  readonly workload: Workload;
  /** Left out, no moderation call is made. */
  readonly moderation?: ModerationOptions;
  /** Instead of `moderation`: Linux's policy, or one of your own. */
  readonly adaptive?: "dim" | ModerationPolicy;
  /** Called before anything runs, to add observers or tracing. */
  readonly instrument?: (simulation: Simulation) => void;
  /** Adds `activity` to the result: what a report draws. */
  readonly activity?: boolean;
}

/** Runs one workload under one setting, through the consumer, the provider and the RNIC. */
export async function simulate(options: SimulateOptions): Promise<SimulateResult> {
  const { workload, moderation, adaptive, instrument, activity, ...machine } = options;
  const { plan, machine: assumptions, warnings: misfits } = setUp(workload, machine);
  const policy = policyOf(options, assumptions.queues * (assumptions.bothEnds ? 2 : 1));
  const settings = requestedSettings(policy?.().initial ?? moderation);
  const { status, requested, effective, reason, warnings } = explainSettings(settings, assumptions);
  const context = { ...describePlan(plan), assumptions };
  if (!effective) {
    const refusal = status as Refused["status"];
    return {
      formatVersion: FORMAT_VERSION,
      status: refusal,
      requested,
      effective,
      reason,
      warnings,
      ...context,
    };
  }

  const recorder = activity ? new ActivityRecorder() : null;
  const probe: Probe = (simulation, statistics) => {
    instrument?.(simulation);
    if (recorder) recordActivity(recorder, simulation, statistics);
  };
  const run = await runOnFullStack(
    plan.playable,
    assumptions,
    policy ?? settings,
    instrument || recorder ? probe : undefined,
  );
  const { figures, statistics } = run;

  return {
    formatVersion: FORMAT_VERSION,
    status: "STATUS_SUCCESS",
    requested,
    effective: run.effective,
    ...(adaptive && {
      adaptive: {
        policy: adaptive === "dim" ? "dim" : "custom",
        changes: statistics.moderationCalls - assumptions.queues,
      },
    }),
    ...figures,
    deferralNs: statistics.deferralNs.summary(),
    latencyHistogramNs: statistics.latencyNs.histogram(),
    ...(recorder && { activity: recorder.activity() }),
    warnings: [
      ...warnings,
      ...misfits,
      ...outcomeWarnings(figures, plan.playable, run.effective, assumptions.cqDepth),
      ...fullCpuWarnings(figures, assumptions, context.replay),
      ...longDpcWarnings(figures),
      ...coarseRecordingWarnings(plan.given, effective),
      ...readingWarnings(plan),
    ],
    ...context,
  };
}

function policyOf(
  { adaptive, moderation }: SimulateOptions,
  cqs: number,
): (() => ModerationPolicy) | null {
  if (adaptive === undefined) return null;
  if (moderation !== undefined)
    throw new OptionError(
      "An adaptive policy chooses the interval and the count itself. Give one or the other.",
    );
  if (adaptive === "dim") return () => new DimPolicy();
  if (typeof adaptive.onHandlerRun !== "function")
    throw new OptionError('adaptive: expected "dim", or a ModerationPolicy.');
  if (cqs === 1) return () => adaptive;
  throw new OptionError(`A policy of your own follows one CQ, and this run moderates ${cqs}.`);
}
