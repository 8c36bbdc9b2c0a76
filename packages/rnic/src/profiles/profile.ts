import { MAXULONG } from "@ndkpi/types";
import * as z from "zod";
import { type AdapterLimits, limitsShape, USUAL_LIMITS } from "./adapter-limits.ts";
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

/** What a profile has where it states nothing. */
const IDEAL: AdapterProfile = {
  formatVersion: PROFILE_FORMAT_VERSION,
  name: "",
  description: "",
  supportsModeration: true,
  maxIntervalUs: null,
  intervalStepUs: 1,
  maxCount: null,
  canSwitchOffInterval: true,
  canSwitchOffCount: true,
  timerStart: "first-completion",
  applyDelayNs: 0,
  applyPolicy: "cancel",
  maxCqDepth: DEEPEST_CQ,
  linkGbps: null,
  linkLatencyNs: 0,
  requestNs: 0,
  requiresReadSink: false,
  sources: {},
};

const finiteUlong = (least: number): z.ZodNumber =>
  z
    .int()
    .max(MAXULONG - 1)
    .min(least);

// Lazy, since it takes longer to build than a short run takes, and a built-in profile needs no check.
const profileSchema = z.lazy(() =>
  z
    .strictObject({
      formatVersion: z.literal(PROFILE_FORMAT_VERSION),
      description: z.string(),
      supportsModeration: z.boolean(),
      maxIntervalUs: finiteUlong(1).nullable(),
      intervalStepUs: finiteUlong(1),
      maxCount: finiteUlong(2).nullable(),
      canSwitchOffInterval: z.boolean(),
      canSwitchOffCount: z.boolean(),
      timerStart: z.enum(TIMER_STARTS),
      applyDelayNs: finiteUlong(0),
      applyPolicy: z.enum(["cancel", "finish"]),
      maxCqDepth: z.int().min(1).max(DEEPEST_CQ),
      linkGbps: z.number().positive().nullable(),
      linkLatencyNs: finiteUlong(0),
      requestNs: finiteUlong(0),
      requiresReadSink: z.boolean(),
      ...limitsShape(),
      sources: z.record(z.string(), z.string()),
    })
    .partial()
    .extend({ name: z.string().trim().min(1).max(100) })
    .transform(withDefaults)
    .refine((profile) => profile.canSwitchOffInterval || profile.maxIntervalUs !== null, {
      path: ["maxIntervalUs"],
      error: "an interval that cannot be switched off needs a maximum",
    })
    .refine((profile) => profile.canSwitchOffCount || profile.maxCount !== null, {
      path: ["maxCount"],
      error: "a count that cannot be switched off needs a maximum",
    }),
);

export function withDefaults(input: AdapterProfileInput): AdapterProfile {
  const stated = Object.entries(input).filter(([, value]) => value !== undefined);
  const { sources, ...values } = { ...IDEAL, ...Object.fromEntries(stated) };
  return Object.freeze({ ...values, sources: { ...sources } });
}

/** Checks a profile, such as the content of a JSON file, and fills in its defaults. */
export function parseProfile(value: unknown, subject = "Adapter profile"): AdapterProfile {
  const profile = respell(value, Object.keys({ ...IDEAL, ...USUAL_LIMITS }));
  refuseNewerFormat(profile, PROFILE_FORMAT_VERSION, subject);
  return checkOptions(profileSchema, profile, subject);
}
