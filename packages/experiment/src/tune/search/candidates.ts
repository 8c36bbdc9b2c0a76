import { MAXULONG, type ModerationSettings } from "@ndkpi/types";
import type { Assumptions } from "../../machine/setup.ts";

/** Every one of these intervals with every one of these counts. */
export interface Grid {
  readonly intervalsUs: readonly number[];
  readonly counts: readonly number[];
}

export function axesOf(settings: readonly ModerationSettings[]): Grid {
  const rising = (key: keyof ModerationSettings): number[] =>
    [...new Set(settings.map((each) => each[key]))].sort((a, b) => a - b);
  return { intervalsUs: rising("intervalUs"), counts: rising("count") };
}

export function longestIntervalUs({ adapter }: Assumptions): number {
  return adapter.maxIntervalUs ?? MAXULONG - 1;
}

export function highestCount({ adapter, cqDepth }: Assumptions): number {
  return Math.min(cqDepth, adapter.maxCount ?? Infinity);
}

/** The nearest settings at or below these that the adapter applies as they are. Repeats and "off" are dropped. */
export function applicableGrid(
  intervalsUs: readonly number[],
  counts: readonly number[],
  machine: Assumptions,
): ModerationSettings[] {
  if (!machine.adapter.supportsModeration) return [];
  const { intervalStepUs } = machine.adapter;
  const fitInterval = (us: number): number =>
    intervalStepUs * Math.floor(Math.min(us, longestIntervalUs(machine)) / intervalStepUs);
  const fitCount = (count: number): number =>
    count > highestCount(machine) ? MAXULONG : Math.floor(count);
  return gridOf(
    intervalsUs.map(fitInterval).filter((us) => us > 0),
    counts.map(fitCount).filter((count) => count > 1),
  );
}

export function gridOf(
  intervalsUs: readonly number[],
  counts: readonly number[],
): ModerationSettings[] {
  return [...new Set(intervalsUs)].flatMap((intervalUs) =>
    [...new Set(counts)].map((count) => ({ intervalUs, count })),
  );
}
