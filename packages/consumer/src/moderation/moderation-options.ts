import { MAXULONG, type ModerationSettings } from "@ndkpi/types";
import * as z from "zod";
import { checked } from "../resources/ndk-error.ts";

/** A limit on deferral in time, in completions, or in both; or no deferral. */
export type ModerationOptions = "off" | { readonly intervalUs?: number; readonly count?: number };

const ulong = z.int().min(0).max(MAXULONG).default(MAXULONG);
const limitsSchema = z.strictObject({ intervalUs: ulong, count: ulong });

/** The arguments that `options` stands for: a limit that is left out is MAXULONG. */
export function moderationSettings(options: ModerationOptions): ModerationSettings {
  return options === "off"
    ? { intervalUs: 0, count: 0 }
    : checked(limitsSchema, options, "moderate");
}
