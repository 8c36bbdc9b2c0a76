import * as z from "zod";
import { InputError } from "../diagnostics/input-error.ts";
import { escapeControls } from "../diagnostics/wording.ts";
import { DECIMAL_MARKS } from "../time/number-style.ts";
import { TIME_UNITS } from "../time/units.ts";

/** The options that every reader of a recording takes. */
export const readingOptionsSchema = z.strictObject({
  name: z.string("name takes a string").optional(),
  timeUnit: z.enum(TIME_UNITS, `--time-unit takes ${TIME_UNITS.join("|")}`).optional(),
  decimal: z.enum(DECIMAL_MARKS, `--decimal takes ${DECIMAL_MARKS.join("|")}`).optional(),
  skipDamaged: z.boolean("skipDamaged takes true or false").optional(),
});

export function checkOptions<Options>(
  schema: z.ZodType<Options>,
  options: unknown,
  file: string,
): Options {
  const result = schema.safeParse(options);
  if (result.success) return result.data;
  const problems = new Set(result.error.issues.map((issue) => issue.message));
  throw new InputError(file, undefined, `${escapeControls([...problems].join("; "))}.`);
}
