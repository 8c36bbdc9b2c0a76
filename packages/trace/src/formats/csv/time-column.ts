import type { Diagnostics } from "../../diagnostics/diagnostics.ts";
import { counted } from "../../diagnostics/wording.ts";
import { namesTime, requestRoleOf } from "../../tables/column-names.ts";
import { isValue, type Layout } from "../../tables/layout.ts";
import { ColumnFinder } from "./column-finder.ts";

/** A delimiter at the end of each line makes no second column. */
export function isList({ header, sample, width }: Layout): boolean {
  const rows = [header?.cells ?? [], ...sample.map((row) => row.cells)];
  return width === 1 || rows.every((cells) => !cells.slice(1).some(Boolean));
}

/** The index of the column that the user chose, or of the only one that can be meant. */
export function findTimeColumn(
  layout: Layout,
  choice: string | number | undefined,
  diagnostics: Diagnostics,
): number {
  const { header, width } = layout;
  const finder = new ColumnFinder(layout, "--time-column", "time", diagnostics);
  if (choice !== undefined) return finder.chosen(choice);
  if (isList(layout)) return 0;
  const names = header?.cells ?? [];
  // Such as a "T" that says whether a request is a read or a write.
  const isText = (name: string): boolean =>
    names.filter(namesTime).length > 1 &&
    !layout.sample.some(({ cells }) => isValue(cells[names.indexOf(name)] ?? ""));
  const match =
    layout.roles?.completion ??
    finder.only((name) => namesTime(name) && !isText(name)) ??
    finder.only((name) => requestRoleOf(name, names) === "completion");
  if (match !== undefined) return match;
  if (layout.roles?.issue !== undefined) {
    diagnostics.warn("The table has no completion times, so its issue times were read instead.");
    return layout.roles.issue;
  }

  if (header) throw finder.refusal("No column is named as a time.");
  const orNumber =
    layout.delimiter === "," && width === 2
      ? " If each line is one number with a comma in it, pass --decimal comma or --decimal point."
      : "";
  throw finder.refusal(`The table has ${counted(width, "column")} and no header.`, orNumber);
}
