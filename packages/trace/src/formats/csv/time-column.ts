import type { Diagnostics } from "../../diagnostics/diagnostics.ts";
import { counted, listed, quote } from "../../diagnostics/wording.ts";
import { isSameName, namesTime, requestRoleOf } from "../../tables/column-names.ts";
import type { Layout } from "../../tables/layout.ts";

/** Finds columns for one flag, and words what is wrong with the choice. */
export class ColumnFinder {
  readonly #layout: Layout;
  readonly #flag: string;
  readonly #subject: string;
  readonly #diagnostics: Diagnostics;

  /** `subject` is what the column holds, such as "time". */
  constructor(layout: Layout, flag: string, subject: string, diagnostics: Diagnostics) {
    this.#layout = layout;
    this.#flag = flag;
    this.#subject = subject;
    this.#diagnostics = diagnostics;
  }

  /** The only column whose name fits; undefined if none does. */
  only(fits: (name: string) => boolean): number | undefined {
    const names = this.#layout.header?.cells ?? [];
    const [match, ...others] = names.flatMap((name, index) => (fits(name) ? [index] : []));
    if (others.length === 0) return match;
    throw this.refusal(`More than one column could hold the ${this.#subject}s.`);
  }

  /** The column that the user gave by name, or by number from 1. */
  chosen(choice: string | number): number {
    const match = this.only((name) => typeof choice === "string" && isSameName(name, choice));
    if (match !== undefined) return match;
    if (!/^\d+$/.test(String(choice)))
      throw this.refusal(`No column is named ${quote(String(choice))}.`);
    const [number, { width }] = [Number(choice), this.#layout];
    if (number >= 1 && number <= width) return number - 1;
    throw this.refusal(`There is no column ${number}: the table has ${counted(width, "column")}.`);
  }

  refusal(problem: string, otherCure: string = ""): Error {
    const { header, firstDataLine } = this.#layout;
    const choose = header
      ? `Choose from ${listed(header.cells)} with ${this.#flag}, by name or by number from 1.`
      : `Give the ${this.#subject} column's number, from 1, with ${this.#flag}.`;
    return this.#diagnostics.error(
      `${problem} ${choose}${otherCure}`,
      header?.line ?? firstDataLine,
    );
  }
}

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
  const match =
    finder.only(namesTime) ??
    finder.only((name) => requestRoleOf(name, header?.cells ?? []) === "completion");
  if (match !== undefined) return match;

  if (header) throw finder.refusal("No column is named as a time.");
  const orNumber =
    layout.delimiter === "," && width === 2
      ? " If each line is one number with a comma in it, pass --decimal comma or --decimal point."
      : "";
  throw finder.refusal(`The table has ${counted(width, "column")} and no header.`, orNumber);
}
