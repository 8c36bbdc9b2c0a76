import { POINT, parseDecimal } from "./decimal.ts";
import type { Timestamp } from "./timestamp.ts";

export const DECIMAL_MARKS = ["point", "comma"] as const;

export type DecimalMark = (typeof DECIMAL_MARKS)[number];

/** Groups of two are India's: 12,34,567. */
function numberPattern(mark: string, separator: string): RegExp {
  const grouping = `[${separator}'’ \\u00a0\\u202f\\u2009_]`;
  const whole = `[1-9]\\d{0,2}(?:${grouping}\\d{2,3}){0,8}${grouping}\\d{3}|\\d*`;
  return new RegExp(
    `^([-+−]?)(?=[${mark}]?\\d)(${whole})(?:[${mark}](\\d*))?(?:e([-+]?\\d{1,3}))?$`,
    "i",
  );
}

const PATTERNS: Record<DecimalMark, RegExp> = {
  point: numberPattern(".", ","),
  comma: numberPattern(",", "."),
};

export function isNumber(text: string): boolean {
  return PATTERNS.point.test(text) || PATTERNS.comma.test(text);
}

/** The mark that a number proves, when only one of the two can read it. */
export function provenMark(text: string): DecimalMark | undefined {
  const withPoint = PATTERNS.point.test(text);
  if (withPoint === PATTERNS.comma.test(text)) return undefined;
  return withPoint ? "point" : "comma";
}

/** Undoes what a spreadsheet may make of a whole number. Three zeros could be thousands. */
export function withoutZeroFraction(text: string): string {
  if (!text.endsWith("0")) return text;
  return /^(\d+)[.,]00?$/.exec(text)?.[1] ?? text;
}

/** Reads a number in any spelling: with a sign, thousands separators or an exponent. */
export function parseNumber(
  text: string,
  mark: DecimalMark,
  exponent: number,
  out: Timestamp,
): boolean {
  const match = PATTERNS[mark].exec(text);
  if (!match) return false;
  const [, sign, whole = "", fraction = "", power = "0"] = match;
  const digits = `${whole.replace(/\D/g, "")}.${fraction}`;
  if (!parseDecimal(digits, POINT, exponent + Number(power), out)) return false;
  if (sign === "-" || sign === "−") {
    out.seconds = -out.seconds;
    out.nanoseconds = -out.nanoseconds;
  }
  return true;
}
