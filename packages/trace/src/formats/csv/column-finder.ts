import type { Diagnostics } from "../../diagnostics/diagnostics.ts";
import { counted, listed, quote } from "../../diagnostics/wording.ts";
import { isSameName } from "../../tables/column-names.ts";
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
