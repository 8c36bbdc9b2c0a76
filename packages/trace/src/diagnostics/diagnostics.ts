import { InputError } from "./input-error.ts";
import { counted } from "./wording.ts";

interface Tally {
  count: number;
  firstLine: number;
}

/** What one reading has to tell its user, and the rule for damage: refuse it, or skip and count it. */
export class Diagnostics {
  readonly file: string;
  readonly #skipDamaged: boolean | undefined;
  readonly #warnings: string[] = [];
  readonly #skipped: Map<string, Tally> = new Map();
  #isCutOff: boolean = false;
  #hasLines: boolean = true;

  /** `skipDamaged` is undefined for input that is of no use in part, such as a profile. */
  constructor(file: string, skipDamaged?: boolean) {
    this.file = file;
    this.#skipDamaged = skipDamaged;
  }

  /** Whether the bytes ended before the file did, so that its last record may be partial. */
  get isCutOff(): boolean {
    return this.#isCutOff;
  }

  get warnings(): string[] {
    const skips = [...this.#skipped].map(
      ([noun, { count, firstLine }]) =>
        `Skipped ${counted(count, noun)} (${count > 1 ? "the first is " : ""}${this.place(firstLine)}).`,
    );
    return [...skips, ...this.#warnings];
  }

  /** For a binary file: from here on, every `line` is an offset in its decompressed bytes. */
  locateByOffset(): void {
    this.#hasLines = false;
  }

  place(line: number): string {
    return `${this.#hasLines ? "line" : "byte offset"} ${line}`;
  }

  error(problem: string, line?: number): InputError {
    return this.#hasLines || line === undefined
      ? new InputError(this.file, line, problem)
      : new InputError(this.file, undefined, `${this.place(line)}: ${problem}`);
  }

  tooMany(limit: number, noun: string, line?: number): InputError {
    return this.error(
      `The file holds more than the limit of ${counted(limit, noun)}. Use a part of it.`,
      line,
    );
  }

  warn(text: string): void {
    this.#warnings.push(text);
  }

  /** Warns unless the count is 0. "#" in the text stands for the count and its noun. */
  warnOf(count: number, noun: string, text: string): void {
    if (count > 0) this.warn(text.replace("#", counted(count, noun)));
  }

  /** Counts lines that hold no event, so that none goes in silence. */
  skipped(noun: string, line: number, count: number = 1): void {
    const tally = this.#skipped.get(noun);
    if (tally) tally.count += count;
    else this.#skipped.set(noun, { count, firstLine: line });
  }

  /** Throws, unless the user has asked to skip damage. */
  damaged(problem: string, line: number, noun: string = "damaged line", count: number = 1): void {
    this.#refuseUnlessSkipping(problem, line);
    this.skipped(noun, line, count);
  }

  /** Like `damaged`, for a file of which nothing more can be read. */
  cutOff(problem: string): void {
    this.#refuseUnlessSkipping(problem);
    this.#isCutOff = true;
    this.warn(`${problem} Only what comes before was read.`);
  }

  #refuseUnlessSkipping(problem: string, line?: number): void {
    if (this.#skipDamaged) return;
    const remedy = this.#skipDamaged === false ? " Pass --skip-damaged to use the rest." : "";
    throw this.error(problem + remedy, line);
  }
}
