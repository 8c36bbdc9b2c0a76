import {
  MAXULONG,
  type Moderation,
  type ModerationSettings,
  NO_MODERATION,
  resolveModeration,
} from "@ndkpi/types";
import type { AdapterProfile } from "../profiles/profile.ts";

/** What an adapter makes of settings that it has accepted, on a CQ of this depth. */
export function effectiveModeration(
  settings: ModerationSettings,
  depth: number,
  profile: AdapterProfile,
): Moderation {
  const cq = { depth, supported: true };
  // Only a shrunken CQ can turn accepted settings into the invalid mix; its depth is then the count.
  const asked =
    resolveModeration(settings, cq).moderation ??
    resolveModeration({ intervalUs: MAXULONG, count: depth }, cq).moderation ??
    NO_MODERATION;
  if (asked.mode === "off") return asked;

  const intervalUs = fitInterval(asked.intervalUs, profile);
  const count = fitCount(asked.count, profile);
  if (intervalUs === 0) return NO_MODERATION;
  const mode = intervalUs === MAXULONG ? "count" : count === MAXULONG ? "interval" : "both";
  return { mode, intervalUs, count };
}

function fitInterval(intervalUs: number, profile: AdapterProfile): number {
  if (intervalUs === MAXULONG && profile.canSwitchOffInterval) return MAXULONG;
  const cutUs = Math.min(intervalUs, profile.maxIntervalUs ?? Infinity);
  return cutUs - (cutUs % profile.intervalStepUs);
}

function fitCount(count: number, profile: AdapterProfile): number {
  if (count === MAXULONG && profile.canSwitchOffCount) return MAXULONG;
  return Math.min(count, profile.maxCount ?? Infinity);
}
