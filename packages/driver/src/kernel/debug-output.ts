const KEPT_LINES = 1000;
const LONGEST_LINE = 4096;

/** What the driver has printed. */
export class DebugOutput {
  readonly #lines: string[] = [];
  #dropped = 0;
  #unfinished = "";

  /** The last lines, after a count of any that came before them. */
  get lines(): string[] {
    return [
      ...(this.#dropped > 0 ? [`(${this.#dropped} earlier lines)`] : []),
      ...this.#lines,
      ...(this.#unfinished ? [this.#unfinished] : []),
    ];
  }

  print(text: string): void {
    const lines = (this.#unfinished + text).split(/\r?\n/);
    this.#unfinished =
      (lines.at(-1) as string).length > LONGEST_LINE ? "" : (lines.pop() as string);
    this.#lines.push(...lines);
    this.#dropped += this.#lines.splice(0, Math.max(0, this.#lines.length - KEPT_LINES)).length;
  }
}
