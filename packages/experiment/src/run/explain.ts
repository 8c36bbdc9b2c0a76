import type { ModerationOptions } from "@ndkpi/consumer";
import type { AdapterProfile } from "@ndkpi/rnic";
import { effectiveModeration } from "@ndkpi/rnic/internal";
import {
  MAXULONG,
  type Moderation,
  type ModerationSettings,
  NO_MODERATION,
  resolveModeration,
  statusName,
} from "@ndkpi/types";
import {
  type Assumptions,
  assumptionsOf,
  type MachineOptions,
  requestedSettings,
} from "../machine/setup.ts";
import { FORMAT_VERSION } from "../measurement/result.ts";

export interface ExplainOptions extends Pick<MachineOptions, "adapter" | "timerStart" | "cqDepth"> {
  /** Left out, no moderation call is made. */
  readonly moderation?: ModerationOptions;
}

/** What a moderation call would do, and why. */
export interface Explanation {
  readonly formatVersion: 1;
  readonly status: string;
  readonly requested: ModerationSettings;
  /** Null if the call fails. */
  readonly effective: Moderation | null;
  /** What the contract makes of the call. */
  readonly reason: string;
  /** How the adapter departs from that. */
  readonly warnings: readonly string[];
  /** The longest that the interrupt can be deferred. Null if there is no bound, or the call fails. */
  readonly maxDeferralNs: number | null;
  readonly assumptions: Pick<Assumptions, "adapter" | "cqDepth">;
}

/** Says what a moderation call would do, without running anything. */
export function explain({ moderation, ...machine }: ExplainOptions = {}): Explanation {
  return explainSettings(requestedSettings(moderation), assumptionsOf(machine));
}

export function explainSettings(
  settings: ModerationSettings | null,
  { adapter, cqDepth }: Assumptions,
): Explanation {
  const requested = settings ?? { intervalUs: 0, count: 0 };
  const supported = adapter.supportsModeration || settings === null;
  const { status, moderation: asked } = resolveModeration(requested, { depth: cqDepth, supported });
  const effective =
    asked && (settings ? effectiveModeration(settings, cqDepth, adapter) : NO_MODERATION);

  let reason = "No moderation call is made, and a new CQ is unmoderated.";
  if (asked && settings) reason = whyAccepted(settings, asked, cqDepth);
  if (!asked) reason = supported ? whyInvalid(cqDepth) : whyUnsupported(adapter);

  return {
    formatVersion: FORMAT_VERSION,
    status: statusName(status),
    requested,
    effective,
    reason,
    warnings: asked && effective ? departures(asked, effective, adapter) : [],
    maxDeferralNs: effective && maxDeferralNs(effective, adapter),
    assumptions: { adapter, cqDepth },
  };
}

function whyUnsupported({ name }: AdapterProfile): string {
  return `The adapter "${name}" lacks NDK_ADAPTER_FLAG_CQ_INTERRUPT_MODERATION_SUPPORTED, so a consumer must not make the call.`;
}

function whyInvalid(depth: number): string {
  return `With no interval, and no count that a CQ of depth ${depth} can reach, nothing would ever raise the interrupt. Give an interval, or a count of at most ${depth}.`;
}

function whyAccepted(
  { intervalUs, count }: ModerationSettings,
  asked: Moderation,
  depth: number,
): string {
  switch (asked.mode) {
    case "off":
      return `${intervalUs === 0 ? "An interval of 0" : `A count of ${count}`} switches moderation off, whatever the other value.`;
    case "count":
      return "An interval of MAXULONG switches the timer off, so only the count raises the interrupt.";
    case "interval":
      return `A count ${count === MAXULONG ? "of MAXULONG" : `above the CQ's depth of ${depth}`} is never reached, so only the timer raises the interrupt.`;
    case "both":
      return "The timer or the count raises the interrupt, whichever comes first.";
  }
}

function departures(asked: Moderation, effective: Moderation, adapter: AdapterProfile): string[] {
  const found: string[] = [];
  if (effective.intervalUs !== asked.intervalUs)
    found.push(intervalChange(asked, effective, adapter));
  if (effective.mode === "off") return found;
  if (effective.count !== asked.count) {
    found.push(
      asked.count === MAXULONG
        ? `The adapter cannot switch the count off, so it uses its maximum of ${effective.count}.`
        : `The adapter cut the count from ${asked.count} to its maximum of ${effective.count}.`,
    );
  }
  if (adapter.timerStart === "last-completion" && effective.mode !== "count") {
    found.push(
      "This timer restarts at every completion, which breaks the contract: a steady stream defers the interrupt past the interval.",
    );
  }
  return found;
}

function intervalChange(asked: Moderation, effective: Moderation, adapter: AdapterProfile): string {
  const [from, to] = [asked.intervalUs, effective.intervalUs];
  if (from === MAXULONG)
    return `The adapter cannot switch its timer off, so it uses its maximum of ${to} µs.`;
  if (from > (adapter.maxIntervalUs ?? Infinity))
    return `The adapter cut the interval from ${from} µs to its maximum of ${to} µs.`;
  const outcome = to === 0 ? ", so moderation is off" : "";
  return `The adapter's timer counts in steps of ${adapter.intervalStepUs} µs: it rounded ${from} µs down to ${to} µs${outcome}.`;
}

function maxDeferralNs(
  { mode, intervalUs, count }: Moderation,
  adapter: AdapterProfile,
): number | null {
  if (mode === "off") return 0;
  if (mode === "count") return null;
  if (adapter.timerStart !== "last-completion") return intervalUs * 1000;
  // Each completion short of the count can restart the timer at its last moment.
  return mode === "both" ? (count - 1) * intervalUs * 1000 : null;
}
