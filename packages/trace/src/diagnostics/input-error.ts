import { escapeControls } from "./wording.ts";

/** Input that cannot be used. The message gives the file, the line, the cause and what to do. */
export class InputError extends Error {
  override readonly name: string = "InputError";
  readonly file: string;
  /** Counted from 1. Undefined when the cause is the file as a whole. */
  readonly line: number | undefined;

  constructor(file: string, line: number | undefined, problem: string) {
    super(`${escapeControls(file)}${line === undefined ? "" : `:${line}`}: ${problem}`);
    this.file = file;
    this.line = line;
  }
}
