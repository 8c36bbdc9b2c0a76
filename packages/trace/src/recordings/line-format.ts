import { isBlankOrComment, type LineReader } from "../input/lines.ts";
import type { Timeline } from "../time/timeline.ts";
import type { ArrivalFormat, ReadArrivalsOptions } from "../traffic/options.ts";
import type { Description, Task } from "./traffic-format.ts";

/** What a format's reader works with. */
export interface Reading extends Task {
  /** The first lines of the file. */
  readonly head: readonly string[];
  readonly timeline: Timeline;
}

export interface ArrivalReader extends LineReader, Description {}

/** A tool's own text output, which fixes the column and the unit. */
export interface ToolFormat {
  readonly name: ArrivalFormat;
  recognizes(head: readonly string[], options: ReadArrivalsOptions): boolean;
  open(reading: Reading): ArrivalReader;
  /** For a file that is about to be read as a table: objects if it may be this format, saved again. */
  checkLookalike?(reading: Reading): void;
}

/** The number of the first line that matches. Text above it that is no record counts as a title. */
export function skipTitles({ head, diagnostics }: Reading, start: RegExp): number {
  const first = Math.max(
    0,
    head.findIndex((line) => start.test(line)),
  );
  head.slice(0, first).forEach((line, index) => {
    if (!isBlankOrComment(line)) diagnostics.skipped("title line", index + 1);
  });
  return first + 1;
}
