import type { Diagnostics } from "../diagnostics/diagnostics.ts";
import { MAX_LINE_LENGTH } from "../diagnostics/limits.ts";
import { counted } from "../diagnostics/wording.ts";
import type { ByteInput } from "./bytes.ts";
import { decode } from "./encoding.ts";

/** Takes a text file's lines in order, without their endings. */
export interface LineReader {
  /** `isUnended` marks a last line with no line ending, which may have been cut short. */
  line(text: string, number: number, isUnended: boolean): void;
  /** A shortcut that is offered lines as bytes, before they are cut out. True takes the line. */
  plainLine?(bytes: Uint8Array, start: number, end: number, number: number): boolean;
  end?(): void;
}

const LF: number = 0x0a;
const CR: number = 0x0d;
/** DOS tools still append it. */
export const END_OF_FILE: string = "\x1a";

/** The whole lines of the head. Index 0 is line 1. */
export function headLines(input: ByteInput): string[] {
  const end = input.headIsWhole ? 0 : input.head.lastIndexOf(lineEnding(input)) + 1;
  const text = decode(end > 0 ? input.head.subarray(0, end) : input.head);
  return text
    .replace(END_OF_FILE, "")
    .split(String.fromCharCode(lineEnding(input)))
    .map(withoutReturns);
}

/** Spreadsheets' error values, such as #N/A, begin like comments but stand where data should. */
export function isComment(line: string): boolean {
  return /^\s*(#(?!N\/A|[A-Z/0]+[!?])|\/\/)/.test(line);
}

/** A spreadsheet saves a blank row as its delimiters. */
export function isBlankOrComment(line: string): boolean {
  return /^[\s,;]*$/.test(line) || isComment(line);
}

export async function readLines(
  input: ByteInput,
  reader: LineReader,
  diagnostics: Diagnostics,
): Promise<void> {
  const ending = lineEnding(input);
  let next = 1;
  let partial: Buffer[] = [];
  let partialBytes = 0;
  for await (const chunk of input.chunks) {
    const first = chunk.indexOf(ending);
    if (partialBytes + (first < 0 ? chunk.length : first) > MAX_LINE_LENGTH) {
      throw diagnostics.error(
        `The line is longer than the limit of ${counted(MAX_LINE_LENGTH, "byte")}. Put each event on a line of its own.`,
        next,
      );
    }
    const end = chunk.lastIndexOf(ending) + 1;
    if (end > 0) {
      const lines = Buffer.concat([...partial, chunk.subarray(0, end)]);
      next = deliver(lines, String.fromCharCode(ending), next, reader);
      partial = [];
      partialBytes = 0;
    }
    // A copy, since a source may fill the same buffer again.
    partial.push(Buffer.from(chunk.subarray(end)));
    partialBytes += chunk.length - end;
  }
  const last = decode(Buffer.concat(partial)).replace(END_OF_FILE, "");
  if (last !== "") {
    if (diagnostics.isCutOff) diagnostics.skipped("cut-off line", next);
    else reader.line(withoutReturns(last), next, true);
  }
  reader.end?.();
}

function deliver(bytes: Buffer, ending: string, firstNumber: number, reader: LineReader): number {
  const text = decode(bytes);
  // With one character for each byte, an offset in the text is also one in the bytes.
  const isAligned = text.length === bytes.length;
  let number = firstNumber;
  for (let start = 0; start < text.length; ) {
    const next = text.indexOf(ending, start) + 1;
    const end = endBeforeReturns(text, start, next - 1);
    const isTaken = isAligned && reader.plainLine?.(bytes, start, end, number);
    if (!isTaken) reader.line(text.slice(start, end), number, false);
    number++;
    start = next;
  }
  return number;
}

function withoutReturns(line: string): string {
  return line.slice(0, endBeforeReturns(line, 0, line.length));
}

function endBeforeReturns(text: string, start: number, end: number): number {
  let last = end;
  while (last > start && text.charCodeAt(last - 1) === CR) last--;
  return last;
}

function lineEnding({ head }: ByteInput): number {
  return head.includes(CR) && !head.includes(LF) ? CR : LF;
}

export function refuseEmpty(text: ByteInput, diagnostics: Diagnostics): void {
  if (text.headIsWhole && headLines(text).every((line) => line.trim() === ""))
    throw diagnostics.error("The file is empty. Check that the recording was written.");
}
