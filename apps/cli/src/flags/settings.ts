import type { ModerationSettings } from "@ndkpi/types";
import type { Command } from "commander";
import { countValue, intervalValue } from "./values.ts";

export interface SettingsFlags {
  interval?: number;
  count?: number;
}

export function addSettingsFlags(
  command: Command,
  heading = "Settings (if you give only one, the other is max; with neither, moderation is off):",
): void {
  command
    .optionsGroup(heading)
    .option(
      "--interval <µs|max>",
      "ModerationInterval: the longest time that an interrupt may be held back",
      intervalValue,
    )
    .option(
      "--count <n|max>",
      "ModerationCount: the most completions that may gather before an interrupt",
      countValue,
    );
}

export function moderationFrom({
  interval,
  count,
}: SettingsFlags): Partial<ModerationSettings> | undefined {
  return interval === undefined && count === undefined
    ? undefined
    : { intervalUs: interval, count };
}
