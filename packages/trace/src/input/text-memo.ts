const MOST_TEXTS: number = 2 ** 15;
const LONGEST_TEXT: number = 256;

/** Remembers what texts were found to mean, since a recording says the same few things millions of times. */
export class TextMemo<Meaning> {
  readonly #meanings: Map<string, Meaning> = new Map();

  get(text: string): Meaning | undefined {
    return this.#meanings.get(text);
  }

  /** Returns the meaning. It is not kept if there is no room. */
  keep(text: string, meaning: Meaning): Meaning {
    // A slice of a line would keep its whole chunk of the file in memory.
    if (text.length <= LONGEST_TEXT && this.#meanings.size < MOST_TEXTS)
      this.#meanings.set(structuredClone(text), meaning);
    return meaning;
  }
}
