import { MAXULONG, type Moderation, resolveModeration } from "@ndkpi/types";
import * as z from "zod";
import { InputError } from "../diagnostics/input-error.ts";
import { INTERRUPT_FORMATS, type InterruptFormat } from "../formats/formats.ts";
import { readingOptionsSchema } from "../recordings/reading-options.ts";
import type { DecimalMark } from "../time/number-style.ts";
import type { TimeUnit } from "../time/units.ts";

export interface AnalyzeOptions {
  /** What messages call the input. The default is the path, or "input" for a stream. */
  name?: string | undefined;
  /** The default is to detect it from the content. */
  format?: InterruptFormat | undefined;
  /** Needed when neither the format nor the header gives the unit. */
  timeUnit?: TimeUnit | undefined;
  /** The decimal mark, for files in which 1.234 or 1,234 could be read both ways. */
  decimal?: DecimalMark | undefined;
  /** Use the rest of a cut-off or damaged file. A warning counts what was skipped. */
  skipDamaged?: boolean | undefined;
  /** Replaces the recorded settings. One value alone leaves the other at MAXULONG. */
  moderation?: { intervalUs?: number | undefined; count?: number | undefined } | undefined;
  /** For a file that does not record it. A count above the depth does not moderate. */
  cqDepth?: number | undefined;
  /** How long after it is due an interrupt may be recorded. Default 0. */
  toleranceNs?: number | undefined;
  /** How long after their call new settings may apply. The contract sets no bound. */
  settleNs?: number | undefined;
  /** Attach what a report draws to the busiest sources. */
  activity?: boolean | undefined;
}

function wholeNumber(flag: string, min: number, max?: number): z.ZodOptional<z.ZodNumber> {
  const rule = `${flag} takes a whole number from ${min}${max ? ` to ${max}` : ""}`;
  return z
    .int(rule)
    .min(min, rule)
    .max(max ?? Number.MAX_SAFE_INTEGER, rule)
    .optional();
}

export const analyzeOptionsSchema: z.ZodType<AnalyzeOptions> = z.lazy(() =>
  readingOptionsSchema.extend({
    format: z.enum(INTERRUPT_FORMATS, `--format takes ${INTERRUPT_FORMATS.join("|")}`).optional(),
    moderation: z
      .strictObject({
        intervalUs: wholeNumber("--interval", 0, MAXULONG),
        count: wholeNumber("--count", 0, MAXULONG),
      })
      .optional(),
    cqDepth: wholeNumber("--cq-depth", 1, MAXULONG),
    toleranceNs: wholeNumber("--tolerance-ns", 0),
    settleNs: wholeNumber("--settle-ns", 0),
    activity: z.boolean("activity takes true or false").optional(),
  }),
);

/** The settings that the user put in place of the recorded ones, if any. */
export function givenModeration(options: AnalyzeOptions, file: string): Moderation | undefined {
  const { intervalUs, count } = options.moderation ?? {};
  if (intervalUs === undefined && count === undefined) return undefined;
  const { moderation } = resolveModeration(
    { intervalUs: intervalUs ?? MAXULONG, count: count ?? MAXULONG },
    { depth: options.cqDepth ?? MAXULONG, supported: true },
  );
  if (moderation) return moderation;
  throw new InputError(
    file,
    undefined,
    "These settings switch both triggers off, which is STATUS_INVALID_PARAMETER_MIX. Give an --interval below max, or a --count no greater than the CQ's depth.",
  );
}
