import type { AdapterProfile } from "@ndkpi/rnic";
import * as z from "zod";
import { FORMAT_VERSION } from "./result.ts";

// The parts from which each command builds its stored shape.
// Stored results must open for ever, so a key that is added to one must be optional there,
// or have a default that a result without it can be printed with.

export const text = z.string();
export const texts = z.array(text);
export const amount = z.number().min(0);
export const amountOrNull = amount.nullable();
/** A word that is only printed, from a set to which a release may add. It fits any such set's type. */
export const word = text as unknown as z.ZodType<never>;

export function amounts<Key extends string>(...keys: Key[]): Record<Key, typeof amount> {
  return Object.fromEntries(keys.map((key) => [key, amount])) as Record<Key, typeof amount>;
}

export const settings = z.object(amounts("intervalUs", "count"));
export const moderation = settings.extend({ mode: z.enum(["off", "interval", "count", "both"]) });
export const summary = z.object(amounts("mean", "p50", "p99", "max")).nullable();
export const histogram = z.array(z.object(amounts("upTo", "count")));
export const causes = z.object(amounts("unmoderated", "count", "interval"));
export const succeeded = { status: z.literal("STATUS_SUCCESS"), effective: moderation };
export const refused = {
  status: z.enum(["STATUS_NOT_SUPPORTED", "STATUS_INVALID_PARAMETER_MIX"]),
  effective: z.null(),
};

/** Only these are printed. A release may add other fields to a profile. */
export const adapter = z.object({
  name: text,
  timerStart: word,
  supportsModeration: z.boolean(),
}) as unknown as z.ZodType<AdapterProfile>;

export function printedBy<Command extends string>(command: Command) {
  return z.object({ command: z.literal(command), formatVersion: z.literal(FORMAT_VERSION) });
}
