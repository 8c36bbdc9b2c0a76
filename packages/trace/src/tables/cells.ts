/** " " stands for any run of blanks, and "" for a file of one column. */
export type Delimiter = "\t" | ";" | "," | "|" | " " | "";

/** A column of unquoted text, which may hold blanks or be empty, in a table that blanks separate. */
export interface FreeText {
  readonly column: number;
  readonly width: number;
  /** The later columns that hold numbers. If the last column is none of them, it is free text too. */
  readonly numbers: readonly number[];
}

export const QUOTE: number = 0x22;
const SPACE: number = 0x20;
/** A tracer may know neither the task nor the device. */
const MOST_EMPTY_CELLS: number = 2;

/**
 * Finds the cells of one row at a time, as RFC 4180 has them, with padding allowed. Only the
 * cells that are asked for become strings, which is what makes a wide table quick.
 */
export class Cells {
  readonly #delimiter: string;
  readonly #isBlankSeparated: boolean;
  readonly #ends: number[] = [];
  readonly #freeText: FreeText | undefined;
  #text: string = "";
  count: number = 0;

  constructor(delimiter: Delimiter, freeText?: FreeText) {
    this.#freeText = freeText;
    // No row holds a line break outside quotes, so that never splits one.
    this.#delimiter = delimiter || "\n";
    this.#isBlankSeparated = delimiter === " ";
  }

  /** Returns false if a quoted cell is still open at the end of the text. */
  split(row: string): boolean {
    const text = this.#isBlankSeparated ? row.trim().replace(/[ \t]+/g, " ") : row;
    this.#text = text;
    let count = 0;
    for (let at = 0; ; at++) {
      while (at < text.length && text.charCodeAt(at) === SPACE) at++;
      if (at < text.length && text.charCodeAt(at) === QUOTE && !this.#freeText) {
        at = closingQuote(text, at + 1);
        if (at < 0) {
          this.count = count;
          return false;
        }
      }
      at = text.indexOf(this.#delimiter, at);
      this.#ends[count++] = at < 0 ? text.length : at;
      if (at < 0) break;
    }
    this.count = count;
    if (this.#freeText) this.#fit(this.#freeText);
    return true;
  }

  /** Gives the free text whatever the other columns leave over. */
  #fit(freeText: FreeText): void {
    const { column, width, numbers } = freeText;
    const surplus = this.count - width;
    if (!numbers.includes(width - 1)) {
      this.#fitTwoTexts(freeText);
      return;
    }
    if (surplus > 0) this.#ends.splice(column, surplus);
    // A row that is cut off is short too, but ends in no decimal number.
    else if (surplus >= -MOST_EMPTY_CELLS && /^\d+[.,]\d+$/.test(this.at(this.count - 1)))
      this.#ends.splice(column, 0, ...Array<number>(-surplus).fill(this.#ends[column - 1] ?? -1));
    else return;
    this.count = width;
  }

  /** Splits the row between both texts, if just one split puts the numbers in their places. */
  #fitTwoTexts({ column, width, numbers }: FreeText): void {
    const fits = (shift: number): boolean =>
      numbers.every((each) => /^\d+([.,]\d+)?$/.test(this.at(each + shift)));
    const all = numbers.length === 0 ? [0] : [...Array(this.count).keys()].filter(fits);
    // Any other split leaves the last columns empty.
    const whole = all.filter((shift) => shift <= Math.max(0, this.count - width));
    const [shift, other] = whole.length > 0 ? whole : all;
    if (shift === undefined || other !== undefined) return;
    this.#ends.splice(column, shift);
    this.count = Math.min(width, this.count - shift);
    this.#ends[this.count - 1] = this.#text.length;
  }

  /** The cell without its padding and quotes; empty if the row lacks it, or the index is -1. */
  at(index: number): string {
    if (index < 0 || index >= this.count) return "";
    const start = index === 0 ? 0 : (this.#ends[index - 1] as number) + 1;
    const cell = this.#text.slice(start, this.#ends[index]).trim();
    if (cell === "" || cell.charCodeAt(0) !== QUOTE || !cell.endsWith('"')) return cell;
    return cell.slice(1, -1).replaceAll('""', '"').trim();
  }

  all(): string[] {
    return Array.from({ length: this.count }, (_, index) => this.at(index));
  }

  isEmptyFrom(index: number): boolean {
    for (let at = index; at < this.count; at++) if (this.at(at) !== "") return false;
    return true;
  }
}

/** Where the quoted cell that is open at `from` closes, or -1. */
export function closingQuote(text: string, from: number): number {
  let at = text.indexOf('"', from);
  while (at >= 0 && text[at + 1] === '"') at = text.indexOf('"', at + 2);
  return at;
}
