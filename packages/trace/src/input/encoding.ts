import { isUtf8 } from "node:buffer";
import { TextDecoder } from "node:util";
import type { Diagnostics } from "../diagnostics/diagnostics.ts";
import { type ByteInput, inPieces, peek } from "./bytes.ts";
import { refuseBinary } from "./unread-formats.ts";

let windows1252: TextDecoder | undefined;

/** Gives text in which ASCII is ASCII, whatever it was saved as, and refuses what is not text. */
export async function asText(input: ByteInput, diagnostics: Diagnostics): Promise<ByteInput> {
  const utf16 = detectUtf16(input.head);
  const chunks = inPieces(input.chunks);
  const text = utf16 ? await peek(toUtf8(chunks, utf16)) : { ...input, chunks };
  return isBinary(text.head) ? refuseBinary(input.head, diagnostics) : text;
}

/** Decodes whole lines. Bytes that are not valid UTF-8 are taken to be Windows-1252. */
export function decode(bytes: Buffer): string {
  const text = isUtf8(bytes)
    ? bytes.toString()
    : bytes.toString("latin1").replace(/[\x80-\xff]+/g, decodeRun);
  return text.startsWith("\ufeff") ? text.slice(1) : text;
}

/** Each run of high bytes is judged alone, so that one stray byte spoils no other text. */
function decodeRun(run: string): string {
  const bytes = Buffer.from(run, "latin1");
  if (isUtf8(bytes)) return bytes.toString();
  // Without `stream`, some Node versions take a Latin-1 shortcut that loses € and curly quotes.
  windows1252 ??= new TextDecoder("windows-1252");
  return windows1252.decode(bytes, { stream: true });
}

function detectUtf16(head: Buffer): string | undefined {
  const start = head.toString("hex", 0, 8);
  // Without a byte-order mark, ASCII shows as every second byte being zero.
  if (/^fffe|^((?!00)..00){2,4}$/.test(start)) return "utf-16le";
  if (/^feff|^(00(?!00)..){2,4}$/.test(start)) return "utf-16be";
  return undefined;
}

async function* toUtf8(
  chunks: AsyncIterable<Buffer>,
  encoding: string,
): AsyncGenerator<Buffer, void> {
  const decoder = new TextDecoder(encoding);
  for await (const chunk of chunks) yield Buffer.from(decoder.decode(chunk, { stream: true }));
  yield Buffer.from(decoder.decode());
}

/** Only the very start decides: zeros further on are damage in a text file, and have a line. */
function isBinary(head: Buffer): boolean {
  const start = head.subarray(0, 512);
  const controls = start.filter((byte) => byte < 9 || (byte > 13 && byte < 26)).length;
  return controls > start.length / 50;
}
