import { MAXULONG } from "./interface/constants.ts";
import type { NTSTATUS } from "./windows/kernel-types.ts";
import {
  STATUS_INVALID_PARAMETER_MIX,
  STATUS_NOT_SUPPORTED,
  STATUS_SUCCESS,
} from "./windows/statuses.ts";

/** The two arguments of NdkControlCqInterruptModeration. */
export interface ModerationSettings {
  readonly intervalUs: number;
  readonly count: number;
}

/** Which triggers can end a deferral. */
export type ModerationMode = "off" | "interval" | "count" | "both";

/** Settings in normal form: a trigger that is off reads MAXULONG, and "off" reads 0 and 0. */
export interface Moderation extends ModerationSettings {
  readonly mode: ModerationMode;
}

/** The outcome of a moderation call. `moderation` is null when the call fails. */
export interface ModerationVerdict {
  readonly status: NTSTATUS;
  readonly moderation: Moderation | null;
}

/** Why an interrupt was raised when it was. */
export type InterruptCause = "unmoderated" | "count" | "interval";

/** What a new CQ does. */
export const NO_MODERATION: Moderation = Object.freeze({ mode: "off", intervalUs: 0, count: 0 });

/** What the contract makes of a moderation call, before any hardware limit. */
export function resolveModeration(
  settings: ModerationSettings,
  cq: { readonly depth: number; readonly supported: boolean },
): ModerationVerdict {
  const { intervalUs, count } = settings;
  const intervalIsOff = intervalUs === MAXULONG;
  const countIsOff = count === MAXULONG || count > cq.depth;

  if (!cq.supported) return { status: STATUS_NOT_SUPPORTED, moderation: null };
  if (intervalIsOff && countIsOff)
    return { status: STATUS_INVALID_PARAMETER_MIX, moderation: null };
  if (intervalUs === 0 || count <= 1) return accepted(NO_MODERATION);
  if (intervalIsOff) return accepted({ mode: "count", intervalUs, count });
  if (countIsOff) return accepted({ mode: "interval", intervalUs, count: MAXULONG });
  return accepted({ mode: "both", intervalUs, count });
}

function accepted(moderation: Moderation): ModerationVerdict {
  return { status: STATUS_SUCCESS, moderation };
}
