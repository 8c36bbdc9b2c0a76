import { DimPolicy, type ModerationOptions, type ModerationPolicy } from "@ndkpi/consumer";
import type { Simulation } from "@ndkpi/provider";
import { OptionError } from "@ndkpi/rnic";
import { ActivityRecorder } from "@ndkpi/trace/internal";
import { activityObserver } from "../measurement/activity-observer.ts";
import { FORMAT_VERSION, type Refused, type SimulateResult } from "../measurement/result.ts";
import { assumptionsOf, type MachineOptions, requestedSettings } from "../measurement/setup.ts";
import type { Workload } from "../workloads/workload.ts";
import { explainSettings } from "./explain.ts";
import { runOnFullStack } from "./full-stack.ts";
import { describePlan, planOf } from "./plan.ts";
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
  const plan = planOf(workload);
  const assumptions = assumptionsOf(machine);
  const policy = policyOf(options);
  const settings = requestedSettings(policy?.initial ?? moderation);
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
  const { figures, statistics } = await runOnFullStack(
    plan.playable,
    assumptions,
    policy ?? settings,
    (simulation) => {
      instrument?.(simulation);
      if (recorder) simulation.observe(activityObserver(recorder));
    },
  );

  return {
    formatVersion: FORMAT_VERSION,
    status: "STATUS_SUCCESS",
    requested,
    effective: statistics.cq.moderation,
    ...(adaptive && {
      adaptive: {
        policy: adaptive === "dim" ? "dim" : "custom",
        changes: statistics.moderationCalls - 1,
      },
    }),
    ...figures,
    deferralNs: statistics.deferralNs.summary(),
    latencyHistogramNs: statistics.latencyNs.histogram(),
    ...(recorder && { activity: recorder.activity() }),
    warnings: [
      ...warnings,
      ...outcomeWarnings(figures, plan.playable, statistics.cq.moderation, assumptions.cqDepth),
      ...coarseRecordingWarnings(plan.given, effective),
      ...readingWarnings(plan),
    ],
    ...context,
  };
}

function policyOf({ adaptive, moderation }: SimulateOptions): ModerationPolicy | null {
  if (adaptive === undefined) return null;
  if (moderation !== undefined)
    throw new OptionError(
      "An adaptive policy chooses the interval and the count itself. Give one or the other.",
    );
  if (adaptive === "dim") return new DimPolicy();
  if (typeof adaptive.onHandlerRun === "function") return adaptive;
  throw new OptionError('adaptive: expected "dim", or a ModerationPolicy.');
}
