import { createGunzip } from "node:zlib";
import type { Diagnostics } from "../diagnostics/diagnostics.ts";
import {
  COMPRESSION_GRACE_BYTES,
  MAX_COMPRESSION_RATIO,
  MAX_DECOMPRESSED_BYTES,
} from "../diagnostics/limits.ts";
import { counted } from "../diagnostics/wording.ts";

export function isGzip(head: Buffer): boolean {
  return head[0] === 0x1f && head[1] === 0x8b;
}

/** zlib is driven by hand: a piped stream discards the output that it holds when it meets damage. */
export async function* gunzip(
  chunks: AsyncIterable<Buffer>,
  diagnostics: Diagnostics,
): AsyncGenerator<Buffer, void> {
  const inflater = createGunzip({ chunkSize: 64 * 1024 });
  const output: Buffer[] = [];
  let failed = false;
  let outputBytes = 0;
  let wake = (): void => {};
  inflater.on("data", (chunk: Buffer) => output.push(chunk));
  inflater.on("error", () => {
    failed = true;
  });
  inflater.on("close", () => wake());

  async function* feed(chunk: Buffer | undefined): AsyncGenerator<Buffer, void> {
    if (!inflater.destroyed) {
      await new Promise<void>((resolve) => {
        wake = resolve;
        if (chunk) inflater.write(chunk, (error) => error || resolve());
        else inflater.end();
      });
    }
    for (const piece of output.splice(0)) {
      outputBytes += piece.length;
      checkSize(inflater.bytesWritten, outputBytes, diagnostics);
      yield piece;
    }
  }

  try {
    for await (const chunk of chunks) {
      yield* feed(chunk);
      if (failed) break;
    }
    yield* feed(undefined);
    if (failed) {
      diagnostics.cutOff(
        `The gzip data is cut off or damaged after ${counted(outputBytes, "decompressed byte")}.`,
      );
    }
  } finally {
    inflater.destroy();
  }
}

function checkSize(inputBytes: number, outputBytes: number, diagnostics: Diagnostics): void {
  const remedy = "If it is a real recording, decompress it first.";
  if (outputBytes > MAX_DECOMPRESSED_BYTES) {
    throw diagnostics.error(
      `The gzip data expands past the limit of ${counted(MAX_DECOMPRESSED_BYTES, "byte")}. ${remedy}`,
    );
  }
  if (outputBytes > COMPRESSION_GRACE_BYTES && outputBytes > inputBytes * MAX_COMPRESSION_RATIO) {
    throw diagnostics.error(
      `The gzip data expands past the limit of ${MAX_COMPRESSION_RATIO} times its size. ${remedy}`,
    );
  }
}
