import type { Writable } from "node:stream";
import { promisify } from "node:util";
import { ExportResultCode } from "@opentelemetry/core";
import { JsonTraceSerializer } from "@opentelemetry/otlp-transformer";
import type { ReadableSpan, SpanExporter } from "@opentelemetry/sdk-trace";

/** Writes each batch as `encode` spells it, and reports back once the stream has taken it. */
export function streamExporter(
  stream: Writable,
  encode: (spans: ReadableSpan[]) => string | Uint8Array,
  ending: () => string,
): SpanExporter {
  const write = promisify(
    (chunk: string | Uint8Array, done: (error?: Error | null) => void) =>
      void stream.write(chunk, done),
  );
  // The write's callback is given the same error.
  stream.on("error", () => {});
  return {
    export(spans, done) {
      write(encode(spans)).then(
        () => done({ code: ExportResultCode.SUCCESS }),
        (error: Error) => done({ code: ExportResultCode.FAILED, error }),
      );
    },
    shutdown: () => write(ending()),
  };
}

/** OTLP JSON Lines, as the Collector's file exporter writes them. The caller closes the stream. */
export function otlpFileExporter(stream: Writable): SpanExporter {
  const encode = (spans: ReadableSpan[]): Uint8Array =>
    Buffer.concat([JsonTraceSerializer.serializeRequest(spans) as Uint8Array, Buffer.from("\n")]);
  return streamExporter(stream, encode, () => "");
}
