import { MAXULONG } from "@ndkpi/types";
import { z } from "zod";
import { type AdapterLimits, limitsSchema } from "./adapter-limits.ts";
import { checkOptions, refuseNewerFormat } from "./options.ts";
import { respell } from "./profile-spelling.ts";

const PROFILE_FORMAT_VERSION = 1;
const DEEPEST_CQ = 2 ** 24;

/** The moments from which an adapter's moderation timer can run. */
export const TIMER_STARTS = ["first-completion", "last-interrupt", "last-completion"] as const;
export type TimerStart = (typeof TIMER_STARTS)[number];

/** What one kind of adapter can do. docs/reference/adapters.md explains each field. */
export interface AdapterProfile {
  readonly formatVersion: 1;
  readonly name: string;
  readonly description: string;
  readonly supportsModeration: boolean;
  /** Null means no limit. */
  readonly maxIntervalUs: number | null;
  readonly intervalStepUs: number;
  /** Null means no limit. */
  readonly maxCount: number | null;
  /** If not, MAXULONG becomes `maxIntervalUs`. */
  readonly canSwitchOffInterval: boolean;
  /** If not, MAXULONG becomes `maxCount`. */
  readonly canSwitchOffCount: boolean;
  readonly timerStart: TimerStart;
  /** From a moderation call until its settings take effect. */
  readonly applyDelayNs: number;
  /** What a call does to an earlier one that still waits. */
  readonly applyPolicy: "cancel" | "finish";
  readonly maxCqDepth: number;
  /** Null means that bytes take no time. */
  readonly linkGbps: number | null;
  /** One way, for what this adapter sends. */
  readonly linkLatencyNs: number;
  /** The adapter's time for each initiator request. It works on one at a time. */
  readonly requestNs: number;
  /** Whether the target of an RDMA read needs the sink right. */
  readonly requiresReadSink: boolean;
  /** Where values come from, by field. A field that is not listed is an assumption. */
  readonly sources: Readonly<Record<string, string>>;
}

// Declared apart, so that the released declaration stays whole in the API report.
export interface AdapterProfile extends Partial<AdapterLimits> {}

/** A profile as a user writes it: whatever is left out is as on `ideal`. */
export type AdapterProfileInput = Partial<AdapterProfile> & { readonly name: string };

const finiteUlong = z.int().max(MAXULONG - 1);

const profileSchema = z
  .strictObject({
    formatVersion: z.literal(PROFILE_FORMAT_VERSION).default(PROFILE_FORMAT_VERSION),
    name: z.string().trim().min(1).max(100),
    description: z.string().default(""),
    supportsModeration: z.boolean().default(true),
    maxIntervalUs: finiteUlong.min(1).nullable().default(null),
    intervalStepUs: finiteUlong.min(1).default(1),
    maxCount: finiteUlong.min(2).nullable().default(null),
    canSwitchOffInterval: z.boolean().default(true),
    canSwitchOffCount: z.boolean().default(true),
    timerStart: z.enum(TIMER_STARTS).default("first-completion"),
    applyDelayNs: finiteUlong.min(0).default(0),
    applyPolicy: z.enum(["cancel", "finish"]).default("cancel"),
    maxCqDepth: z.int().min(1).max(DEEPEST_CQ).default(DEEPEST_CQ),
    linkGbps: z.number().positive().nullable().default(null),
    linkLatencyNs: finiteUlong.min(0).default(0),
    requestNs: finiteUlong.min(0).default(0),
    requiresReadSink: z.boolean().default(false),
    ...limitsSchema.shape,
    sources: z.record(z.string(), z.string()).default({}),
  })
  .refine((profile) => profile.canSwitchOffInterval || profile.maxIntervalUs !== null, {
    path: ["maxIntervalUs"],
    error: "an interval that cannot be switched off needs a maximum",
  })
  .refine((profile) => profile.canSwitchOffCount || profile.maxCount !== null, {
    path: ["maxCount"],
    error: "a count that cannot be switched off needs a maximum",
  });

/** Checks a profile, such as the content of a JSON file, and fills in its defaults. */
export function parseProfile(value: unknown, subject = "Adapter profile"): AdapterProfile {
  const profile = respell(value, Object.keys(profileSchema.shape));
  refuseNewerFormat(profile, PROFILE_FORMAT_VERSION, subject);
  return Object.freeze(checkOptions(profileSchema, profile, subject));
}
