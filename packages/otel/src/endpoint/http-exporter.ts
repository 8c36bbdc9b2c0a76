import { checkOptions } from "@ndkpi/rnic/internal";
import { diag } from "@opentelemetry/api";
import { ExportResultCode } from "@opentelemetry/core";
import type { ReadableSpan, SpanExporter } from "@opentelemetry/sdk-trace";
import * as z from "zod";
import { Client } from "./client.ts";
import { SpanSender } from "./span-sender.ts";

export interface HttpExporterOptions {
  /** Without a path, /v1/traces is added. */
  readonly url: string;
  /** Default "http/json". */
  readonly protocol?: "http/json" | "http/protobuf";
}

const optionsSchema = z.strictObject({
  url: z.url({
    protocol: /^https?$/,
    error: "expected an http or https URL, such as http://localhost:4318",
  }),
  protocol: z.enum(["http/json", "http/protobuf"]).default("http/json"),
});

/** The options as checked, with the whole URL for spans. */
export function spanDestination(options: HttpExporterOptions): Required<HttpExporterOptions> {
  const checked = checkOptions(optionsSchema, options, "OTLP endpoint");
  const url = new URL(checked.url);
  if (url.pathname === "/") url.pathname = "/v1/traces";
  return { url: url.href, protocol: checked.protocol };
}

/**
 * OTLP over HTTP. Unlike the SDK's exporter, it fails when spans are rejected, and splits a batch that
 * is too large. Warnings go to OpenTelemetry's `diag`.
 */
export function otlpHttpExporter(options: HttpExporterOptions): SpanExporter {
  const warn = (warning: string): void => diag.warn(warning);
  const client = new Client({ signal: "TRACES", ...spanDestination(options) }, warn);
  const sender = new SpanSender(client, warn);

  async function send(spans: ReadableSpan[]): Promise<void> {
    const rejectedBefore = sender.rejected;
    await sender.send(spans);
    if (sender.rejected > rejectedBefore) throw new Error(sender.rejection);
  }
  return {
    export(spans, done) {
      send(spans).then(
        () => done({ code: ExportResultCode.SUCCESS }),
        async ({ message }: Error) =>
          done({ code: ExportResultCode.FAILED, error: new Error(await client.failure(message)) }),
      );
    },
    shutdown: async () => client.close(),
  };
}
