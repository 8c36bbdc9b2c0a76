import { type ModerationOptions, moderationSettings } from "@ndkpi/consumer";
import {
  type AdapterProfile,
  type AdapterProfileInput,
  type HostCosts,
  OptionError,
  type TimerStart,
} from "@ndkpi/rnic";
import { checkOptions, resolveProfile, TIMER_STARTS } from "@ndkpi/rnic/internal";
import type { ModerationSettings } from "@ndkpi/types";
import * as z from "zod";
import { DEFAULT_HOST, type Host, hostSchema } from "./host.ts";
import { type Fit, type MachineFile, parseMachine } from "./machine-file.ts";

/** The adapter, the host and the consumer of a run. */
export interface MachineOptions extends Partial<HostCosts> {
  /** What `calibrate` saved. Each other option overrides one of its values. */
  readonly machine?: MachineFile;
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
// Declared apart, here and below, so that the released declaration stays whole in the API report.
export interface MachineOptions extends Partial<Host> {}

/** Everything that a result depends on, besides its workload and settings. */
export interface Assumptions extends HostCosts {
  readonly adapter: AdapterProfile;
  readonly cqDepth: number;
  readonly pollBatch: number;
  readonly seed: number;
  /** "fitted" if any value comes from a machine that `calibrate` fitted. */
  readonly costs: "assumed" | "fitted";
  /** Only with fitted costs. It lists no value that an option overrides. */
  readonly fit?: Fit;
}
export interface Assumptions extends Host {}

const optionsSchema = hostSchema.extend({
  machine: z.unknown().optional(),
  adapter: z.custom<string | AdapterProfileInput>().optional(),
  timerStart: z.enum(TIMER_STARTS).optional(),
  seed: z.int().min(0).optional(),
});

export function assumptionsOf(options: MachineOptions): Assumptions {
  const { machine, ...given } = defined(checkOptions(optionsSchema, options, "Options"));
  const file = machine === undefined ? {} : parseMachine(machine);
  const { formatVersion: _version, fit, ...saved } = defined(file);
  const { adapter, timerStart, ...host } = {
    adapter: "ideal",
    ...DEFAULT_HOST,
    seed: 1,
    ...saved,
    ...given,
  };
  const profile = resolveProfile(adapter);
  if (host.cqDepth > profile.maxCqDepth) {
    throw new OptionError(
      `A CQ depth of ${host.cqDepth} is more than ${profile.name} allows, so NdkCreateCq would return STATUS_INVALID_PARAMETER. Choose at most ${profile.maxCqDepth}.`,
    );
  }
  const isKept = (name: string): boolean => !(name in given);
  const fitted = fit?.fitted.filter(isKept) ?? [];
  return {
    adapter: timerStart ? withTimerStart(profile, timerStart) : profile,
    ...host,
    queues: given.queues ?? Math.max(saved.queues ?? host.cpus, given.cpus ?? 1),
    costs: fitted.length > 0 ? "fitted" : "assumed",
    ...(fit &&
      fitted.length > 0 && {
        fit: { ...fit, fitted, undetermined: fit.undetermined.filter(isKept) },
      }),
  };
}

/** An option that is undefined overrides nothing. */
function defined<Options extends object>(options: Options): Options {
  const entries = Object.entries(options).filter(([, value]) => value !== undefined);
  return Object.fromEntries(entries) as Options;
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
