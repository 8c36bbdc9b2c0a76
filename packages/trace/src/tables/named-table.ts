import type { Diagnostics } from "../diagnostics/diagnostics.ts";
import type { TimeHints } from "../time/hints.ts";
import { detectLayout, type Layout } from "./layout.ts";
import { markInSample, NumberCells } from "./number-cells.ts";
import { TimeCells } from "./time-cells.ts";

/** A table whose columns are known by name, in any order, letter case and punctuation. */
export class NamedTable {
  readonly layout: Layout;
  readonly names: readonly string[];

  constructor(head: readonly string[]) {
    this.layout = detectLayout(head, {});
    this.names = this.layout.header?.cells ?? [];
  }

  /** The index of the first column that matches, once reduced to lower-case letters; else -1. */
  find(pattern: RegExp): number {
    return this.names.findIndex((name) =>
      pattern.test(
        name
          .toLowerCase()
          .replace(/[µμ]/g, "u")
          .replace(/[^a-z]/g, ""),
      ),
    );
  }

  /** Readers of the time column and of the other columns that hold numbers. */
  readers(
    timeColumn: number,
    others: number[],
    { options, diagnostics }: { options: TimeHints; diagnostics: Diagnostics },
  ): { times: TimeCells; numbers: NumberCells } {
    const mark = options.decimal ?? markInSample(this.layout, [timeColumn, ...others]);
    const numbers = new NumberCells(this.layout.delimiter, mark, diagnostics);
    // As a table of one column, so that no message offers another.
    const layout = { ...this.layout, width: 1 };
    return {
      times: new TimeCells(layout, timeColumn, options.timeUnit, numbers, diagnostics),
      numbers,
    };
  }
}
