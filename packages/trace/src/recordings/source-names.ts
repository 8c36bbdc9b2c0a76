import type { Diagnostics } from "../diagnostics/diagnostics.ts";
import { MAX_SOURCE_NAME_LENGTH, MAX_SOURCES } from "../diagnostics/limits.ts";
import { counted, quote } from "../diagnostics/wording.ts";

/** Numbers the sources of one recording, and holds them to their limits. */
export class SourceNames {
  /** By number, as each was first spelled. */
  readonly names: string[] = [];
  readonly #numbers: Map<string, number> = new Map();
  readonly #diagnostics: Diagnostics;
  readonly #keyOf: (name: string) => string;

  /** Names of one key are one source. */
  constructor(diagnostics: Diagnostics, keyOf: (name: string) => string = (name) => name) {
    this.#diagnostics = diagnostics;
    this.#keyOf = keyOf;
  }

  numberOf(name: string, line: number): number {
    const known = this.#numbers.get(name) ?? this.#numbers.get(this.#keyOf(name));
    if (known !== undefined) return known;
    const { length } = this.names;
    if (length >= MAX_SOURCES) throw this.#diagnostics.tooMany(MAX_SOURCES, "source", line);
    if (name.length > MAX_SOURCE_NAME_LENGTH) {
      throw this.#diagnostics.error(
        `The name ${quote(name)} is longer than the limit of ${counted(MAX_SOURCE_NAME_LENGTH, "character")}. Shorten it.`,
        line,
      );
    }
    // A slice of a line would keep its whole chunk of the file in memory.
    const copy = structuredClone(name);
    this.#numbers.set(copy, length).set(this.#keyOf(copy), length);
    this.names.push(copy);
    return length;
  }
}
