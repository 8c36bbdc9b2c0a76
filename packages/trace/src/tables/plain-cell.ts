import { QUOTE } from "./cells.ts";
import type { Layout } from "./layout.ts";

/** A quick test that rules out a comment: digits and letters sort after what can begin one. */
export function beginsWord(code: number): boolean {
  return code >= 0x30;
}

/** Whether a row begins with "to", in any letter case. */
function mayBeTotal(bytes: Uint8Array, start: number): boolean {
  return (
    ((bytes[start] as number) | 0x20) === 0x74 && ((bytes[start + 1] as number) | 0x20) === 0x6f
  );
}

/**
 * Locates one column's cell in a row without making a string. It takes only rows of the table's
 * exact width and with no quotes, and leaves the rest to `Rows`.
 */
export class PlainCell {
  readonly #delimiter: number;
  readonly #width: number;
  readonly #column: number;
  start: number = 0;
  end: number = 0;

  constructor({ delimiter, width }: Layout, column: number) {
    this.#delimiter = delimiter === "" ? -1 : delimiter.charCodeAt(0);
    // A run of blanks is one delimiter, which counting cannot see, so no such row is plain.
    this.#width = delimiter === " " ? 0 : width;
    this.#column = column;
  }

  find(bytes: Uint8Array, start: number, end: number): boolean {
    if (!beginsWord(bytes[start] as number) || mayBeTotal(bytes, start)) return false;
    const delimiter = this.#delimiter;
    const column = this.#column;
    let index = 0;
    this.start = start;
    this.end = end;
    for (let at = start; at < end; at++) {
      const code = bytes[at];
      if (code === delimiter) {
        if (index === column) this.end = at;
        if (++index === column) this.start = at + 1;
      } else if (code === QUOTE) return false;
    }
    return index + 1 === this.#width;
  }
}
