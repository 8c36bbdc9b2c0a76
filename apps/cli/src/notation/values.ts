import type { Summary } from "@ndkpi/trace";
import { MAXULONG, type Moderation, type ModerationSettings } from "@ndkpi/types";
import { counted, duration, whole } from "./numbers.ts";

export const SUMMARY_HEADINGS = ["mean", "p50", "p99", "max"] as const;

export function summaryCells(
  summary: Summary | null,
  format: (value: number | null) => string = duration,
): string[] {
  return SUMMARY_HEADINGS.map((key) => format(summary?.[key] ?? null));
}

export function countInWords(count: number): string {
  return count === MAXULONG ? "max" : whole(count);
}

/** The call's arguments, as given. */
export function settingsInWords({ intervalUs, count }: ModerationSettings): string {
  const interval = intervalUs === MAXULONG ? "max" : `${whole(intervalUs)} µs`;
  return `interval ${interval}, count ${countInWords(count)}`;
}

/** What the adapter does. */
export function moderationInWords({ mode, intervalUs, count }: Moderation): string {
  const interval = `${whole(intervalUs)} µs`;
  const completions = counted(count, "completion");
  return {
    off: "no moderation",
    interval: `an interval of ${interval}, with no count limit`,
    count: `a count of ${completions}, with no interval`,
    both: `${interval} or ${completions}, whichever comes first`,
  }[mode];
}
