import type { Diagnostics } from "../diagnostics/diagnostics.ts";
import { MAX_LINE_LENGTH } from "../diagnostics/limits.ts";
import { counted, quote } from "../diagnostics/wording.ts";
import { isComment, type LineReader } from "../input/lines.ts";
import { Cells, closingQuote } from "./cells.ts";
import type { Layout } from "./layout.ts";
import { beginsWord } from "./plain-cell.ts";

/** The cells are valid only during the call. */
export type RowHandler = (cells: Cells, line: number) => void;

/** Turns a table's lines into its data rows, and accounts for every other line. */
export class Rows implements LineReader {
  readonly #layout: Layout;
  readonly #diagnostics: Diagnostics;
  readonly #onRow: RowHandler;
  readonly #cells: Cells;
  /** A row so far, while one of its quoted cells runs over several lines. */
  #openRow: string = "";
  #openLine: number = 0;

  constructor(layout: Layout, diagnostics: Diagnostics, onRow: RowHandler) {
    this.#layout = layout;
    this.#diagnostics = diagnostics;
    this.#onRow = onRow;
    this.#cells = new Cells(layout.delimiter, layout.freeText);
    for (const title of layout.titles) diagnostics.skipped("title line", title.line);
  }

  /** Whether a data row can begin on this line, which is the next to be read. */
  expectsRow(number: number): boolean {
    return number >= this.#layout.firstDataLine && this.#openLine === 0;
  }

  line(text: string, number: number, isUnended: boolean): void {
    if (number < this.#layout.firstDataLine || text === "") return;
    if (this.#openLine > 0) this.#continueRow(text, isUnended);
    else if (!beginsWord(text.charCodeAt(0)) && isComment(text)) {
      this.#diagnostics.skipped("comment line", number);
    } else if (this.#cells.split(text)) this.#deliver(text, number, isUnended);
    else {
      this.#openRow = text;
      this.#openLine = number;
    }
  }

  end(): void {
    if (this.#openLine === 0) return;
    const problem = "A quote opens here and never closes.";
    const lines = this.#openRow.split("\n").length;
    this.#diagnostics.damaged(problem, this.#openLine, "damaged line", lines);
  }

  #continueRow(text: string, isUnended: boolean): void {
    const line = this.#openLine;
    this.#openRow += `\n${text}`;
    if (this.#openRow.length > MAX_LINE_LENGTH) {
      throw this.#diagnostics.error(
        `A quote opens here and does not close within the limit of ${counted(MAX_LINE_LENGTH, "character")}. Close or remove it.`,
        line,
      );
    }
    // Only the new line is looked at, as if the open cell began on it, to keep the work linear.
    if (closingQuote(text, 0) < 0 || !this.#cells.split(`"${text}`)) return;
    this.#openLine = 0;
    this.#cells.split(this.#openRow);
    this.#deliver(this.#openRow, line, isUnended);
  }

  #deliver(text: string, line: number, isUnended: boolean): void {
    const cells = this.#cells;
    const { width } = this.#layout;
    // Writers may leave out empty cells at the end of a row, so a short row alone is no damage.
    const isCutShort = isUnended && cells.count < width && !cells.isEmptyFrom(0);
    if (isCutShort || (cells.count > width && !cells.isEmptyFrom(width))) {
      this.#diagnostics.damaged(
        `${quote(text)} has ${counted(cells.count, "cell")}, but the table has ${counted(width, "column")}.`,
        line,
      );
    } else this.#onRow(cells, line);
  }
}
