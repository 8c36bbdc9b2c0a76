import { checkOptions } from "@ndkpi/rnic/internal";
import { type ExportResult, ExportResultCode } from "@opentelemetry/core";
import {
  convertLegacyHttpOptions,
  createOtlpHttpExportDelegate,
} from "@opentelemetry/otlp-exporter-base/node-http";
import {
  JsonTraceSerializer,
  ProtobufTraceSerializer,
  TraceExporterMetricsHelper,
} from "@opentelemetry/otlp-transformer";
import type { SpanExporter } from "@opentelemetry/sdk-trace";
import { z } from "zod";

export interface HttpExporterOptions {
  /** Without a path, /v1/traces is added. */
  readonly url: string;
  /** Default "http/json". */
  readonly protocol?: "http/json" | "http/protobuf";
}

const TIMEOUT_MS = 60_000;
const ENCODINGS = {
  "http/json": { serializer: JsonTraceSerializer, contentType: "application/json" },
  "http/protobuf": { serializer: ProtobufTraceSerializer, contentType: "application/x-protobuf" },
};

const optionsSchema = z.strictObject({
  url: z.url({
    protocol: /^https?$/,
    error: "expected an http or https URL, such as http://localhost:4318",
  }),
  protocol: z.enum(["http/json", "http/protobuf"]).default("http/json"),
});

/** OTLP over HTTP, on the SDK's transport. Unlike the SDK's exporter, it fails when spans are rejected. */
export function otlpHttpExporter(options: HttpExporterOptions): SpanExporter {
  const checked = checkOptions(optionsSchema, options, "OTLP endpoint");
  const url = new URL(checked.url);
  if (url.pathname === "/") url.pathname = "/v1/traces";
  const { serializer, contentType } = ENCODINGS[checked.protocol];

  let rejection: string | null = null;
  const delegate = createOtlpHttpExportDelegate(
    convertLegacyHttpOptions({ url: url.href, timeoutMillis: TIMEOUT_MS }, "TRACES", "v1/traces", {
      "Content-Type": contentType,
    }),
    {
      serializeRequest: serializer.serializeRequest,
      deserializeResponse(bytes) {
        const response = serializer.deserializeResponse(bytes);
        const { rejectedSpans = 0, errorMessage = "" } = response.partialSuccess ?? {};
        if (Number(rejectedSpans) > 0)
          rejection = `it rejected ${rejectedSpans} spans. ${errorMessage}`.trim();
        return response;
      },
    },
    "otlp_http_span_exporter",
    TraceExporterMetricsHelper,
    undefined,
  );

  function outcome({ code, error }: ExportResult): ExportResult {
    if (code === ExportResultCode.SUCCESS && !rejection) return { code };
    const reason =
      rejection ?? (error?.message || (error as NodeJS.ErrnoException | undefined)?.code);
    return {
      code: ExportResultCode.FAILED,
      error: new Error(`${url.origin}${url.pathname}: ${reason}`, { cause: error }),
    };
  }
  return {
    export: (spans, done) => delegate.export(spans, (result) => done(outcome(result))),
    shutdown: () => delegate.shutdown(),
  };
}
