import { type ModerationOptions, moderationSettings } from "@ndkpi/consumer";
import {
  type AdapterProfile,
  type AdapterProfileInput,
  DEFAULT_HOST_COSTS,
  type HostCosts,
  OptionError,
  type TimerStart,
} from "@ndkpi/rnic";
import { checkOptions, resolveProfile, TIMER_STARTS } from "@ndkpi/rnic/internal";
import type { ModerationSettings } from "@ndkpi/types";
import { z } from "zod";

/** The adapter, the host and the consumer of a run. */
export interface MachineOptions extends Partial<HostCosts> {
  /** A built-in profile's name, or a profile of your own. Default "ideal". */
  readonly adapter?: string | AdapterProfileInput;
  /** Replaces the profile's. */
  readonly timerStart?: TimerStart;
  /** Default 4,096. */
  readonly cqDepth?: number;
  /** The most completions that one poll takes. Default 16. */
  readonly pollBatch?: number;
  /** Fixes a generated workload. Default 1. */
  readonly seed?: number;
}

/** Everything that a result depends on, besides its workload and settings. */
export interface Assumptions extends HostCosts {
  readonly adapter: AdapterProfile;
  readonly cqDepth: number;
  readonly pollBatch: number;
  readonly seed: number;
}

const costNs = z.int().min(0);
const machineSchema = z.strictObject({
  adapter: z.custom<string | AdapterProfileInput>().default("ideal"),
  timerStart: z.enum(TIMER_STARTS).optional(),
  cqDepth: z.int().min(1).default(4096),
  deliveryNs: costNs.default(DEFAULT_HOST_COSTS.deliveryNs),
  interruptCostNs: costNs.default(DEFAULT_HOST_COSTS.interruptCostNs),
  completionCostNs: costNs.default(DEFAULT_HOST_COSTS.completionCostNs),
  pollBatch: z.int().min(1).default(16),
  seed: z.int().min(0).default(1),
});

export function assumptionsOf(options: MachineOptions): Assumptions {
  const { adapter, timerStart, ...rest } = checkOptions(machineSchema, options, "Options");
  const profile = resolveProfile(adapter);
  if (rest.cqDepth > profile.maxCqDepth) {
    throw new OptionError(
      `A CQ depth of ${rest.cqDepth} is more than ${profile.name} allows, so NdkCreateCq would return STATUS_INVALID_PARAMETER. Choose at most ${profile.maxCqDepth}.`,
    );
  }
  return { adapter: timerStart ? withTimerStart(profile, timerStart) : profile, ...rest };
}

function withTimerStart(profile: AdapterProfile, timerStart: TimerStart): AdapterProfile {
  const { timerStart: _replaced, ...sources } = profile.sources;
  return timerStart === profile.timerStart ? profile : { ...profile, timerStart, sources };
}

/** The arguments of the moderation call; null if none is made. */
export function requestedSettings(
  moderation: ModerationOptions | undefined,
): ModerationSettings | null {
  return moderation === undefined ? null : moderationSettings(moderation);
}
