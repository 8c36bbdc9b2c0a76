import type { Diagnostics } from "../diagnostics/diagnostics.ts";
import { HEAD_BYTES } from "../diagnostics/limits.ts";
import { escapeControls } from "../diagnostics/wording.ts";
import { readFileChunks } from "./file-chunks.ts";
import { gunzip, isGzip } from "./gunzip.ts";

/** A path, or a stream of bytes. */
export type Source = string | AsyncIterable<Uint8Array>;

/** A stream whose start can be looked at before it is read. */
export interface ByteInput {
  readonly head: Buffer;
  readonly headIsWhole: boolean;
  /** Every byte, the head included. It can be read once, and a chunk is valid until the next. */
  readonly chunks: AsyncIterable<Buffer>;
}

const FILE_PROBLEMS: Record<string, string> = {
  ENOENT: "There is no such file. Check the path.",
  ENOTDIR: "There is no such file. Check the path.",
  EISDIR: "This is a directory. Name a file in it.",
  EACCES: "Permission to read the file is denied. Check its owner and mode.",
};

/** What messages call a source. */
export function nameOf(source: Source, given?: string): string {
  return String(given ?? (typeof source === "string" ? source : "input"));
}

/** Hands `read` the decompressed bytes of a source, and closes the source however it ends. */
export async function withBytes<Result>(
  source: Source,
  diagnostics: Diagnostics,
  read: (input: ByteInput) => Promise<Result>,
): Promise<Result> {
  const chunks = readChunks(source, diagnostics);
  try {
    const stored = await peek(chunks);
    return await read(
      isGzip(stored.head) ? await peek(gunzip(inPieces(stored.chunks), diagnostics)) : stored,
    );
  } finally {
    await chunks.return();
  }
}

/** The head has a fixed size, so that what is detected does not depend on how a pipe cut the bytes. */
export async function peek(stream: AsyncGenerator<Buffer, void>): Promise<ByteInput> {
  const seen: Buffer[] = [];
  let length = 0;
  while (length <= HEAD_BYTES) {
    const next = await stream.next();
    if (next.done) break;
    seen.push(Buffer.from(next.value));
    length += next.value.length;
  }
  async function* replay(): AsyncGenerator<Buffer, void> {
    yield* seen;
    yield* stream;
  }
  return {
    head: Buffer.concat(seen, Math.min(length, HEAD_BYTES)),
    headIsWhole: length <= HEAD_BYTES,
    chunks: replay(),
  };
}

/** Small pieces keep what is made from them short-lived, whatever size the source chose. */
export async function* inPieces(chunks: AsyncIterable<Buffer>): AsyncGenerator<Buffer, void> {
  for await (const chunk of chunks) {
    for (let at = 0; at < chunk.length; at += HEAD_BYTES) yield chunk.subarray(at, at + HEAD_BYTES);
  }
}

async function* readChunks(source: Source, diagnostics: Diagnostics): AsyncGenerator<Buffer, void> {
  try {
    for await (const chunk of typeof source === "string" ? readFileChunks(source) : source) {
      yield Buffer.from(chunk.buffer, chunk.byteOffset, chunk.byteLength);
    }
  } catch (error) {
    const { code = "", message } = error as NodeJS.ErrnoException;
    throw diagnostics.error(
      FILE_PROBLEMS[code] ?? `The input cannot be read: ${escapeControls(String(message))}.`,
    );
  }
}
