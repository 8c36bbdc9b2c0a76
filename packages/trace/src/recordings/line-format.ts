import { isBlankOrComment, type LineReader } from "../input/lines.ts";
import type { TimeHints } from "../time/hints.ts";
import type { Timeline } from "../time/timeline.ts";
import type { Description, Task } from "./traffic-format.ts";

/** What a format's reader works with. */
export interface Reading<Options = TimeHints> extends Task<Options> {
  /** The first lines of the file. */
  readonly head: readonly string[];
  readonly timeline: Timeline;
}

export interface ArrivalReader<Name extends string> extends LineReader, Description {
  /** The name that fits this file. */
  readonly format: Name;
}

/** A format of requests or times that has one event on each line. */
export interface LineFormat<Name extends string, Options = TimeHints> {
  /** What --format calls it. */
  readonly names: readonly Name[];
  readonly takes: "lines";
  recognizes(head: readonly string[], options: Options): boolean;
  open(reading: Reading<Options>): ArrivalReader<Name>;
  /** For a file that is about to be read as a table: objects if it may be this format, saved again. */
  checkLookalike?(reading: Reading<Options>): void;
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
