import type { Instrumentation } from "@ndkpi/otel";
import type { Simulation } from "@ndkpi/provider";
import type { Attributes } from "@opentelemetry/api";
import { loadTracing } from "../../loading/installed.ts";
import type { OutputFiles } from "../../output/files.ts";
import { sendsSpans, type TracingFlags, unixNs, wantsSpans } from "./tracing-flags.ts";

/** What became of the spans that went to an endpoint. It is empty if none did. */
export interface Delivery {
  readonly receipt?: string;
  readonly failure?: Error;
}

export interface Tracing {
  readonly warnings: readonly string[];
  instrument(simulation: Simulation, run: Attributes): void;
  /** Throws if a file cannot be written. It returns the endpoint's failure, so that the rest can still be written. */
  finish(): Promise<Delivery>;
}

export async function tracingFrom(
  flags: TracingFlags,
  files: OutputFiles,
): Promise<Tracing | null> {
  if (!wantsSpans(flags)) return null;
  const { trace, perfetto, otlpEndpoint: url, otlpProtocol: protocol } = flags;
  const otel = await loadTracing();
  const warnings: string[] = [];
  const endpoint = sendsSpans(flags)
    ? otel.Endpoint.open({ url, protocol }, (warning) => warnings.push(warning))
    : undefined;
  const exporters = [
    ...(trace === undefined ? [] : [otel.otlpFileExporter(files.open(trace))]),
    ...(perfetto === undefined ? [] : [otel.perfettoExporter(files.open(perfetto))]),
    ...(endpoint ? [endpoint] : []),
  ];
  const parts: Instrumentation[] = [];
  return {
    warnings,
    instrument(simulation, run) {
      if (exporters.length === 0) return;
      const spans = otel.exportSpans(simulation, {
        exporters,
        sampleRatio: flags.traceSample,
        // A back end would not look for spans in 1970. A file alone must not depend on the day.
        startUnixNs: flags.traceStart ?? (endpoint && unixNs("now")),
        resourceAttributes: { ...run, ...endpoint?.resourceAttributes },
      });
      parts.push(spans, otel.instrument(simulation, { meterProvider: endpoint?.meterProvider }));
    },
    async finish() {
      for (const part of parts) await part.finish();
      const failure = await endpoint?.finish();
      return failure ? { failure } : { receipt: endpoint?.receipt };
    },
  };
}
