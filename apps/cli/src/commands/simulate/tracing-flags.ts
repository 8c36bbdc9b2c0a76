import type { Instrumentation } from "@ndkpi/otel";
import type { Simulation } from "@ndkpi/provider";
import { type Command, InvalidArgumentError, Option } from "commander";
import { flagName, fraction } from "../../flags/values.ts";
import { UsageError } from "../../output/exit.ts";
import type { OutputFiles } from "../../output/files.ts";

export interface TracingFlags {
  trace?: string;
  perfetto?: string;
  otlpEndpoint?: string;
  otlpProtocol?: "http/json" | "http/protobuf";
  traceSample?: number;
  traceStart?: bigint;
}

export interface Tracing extends Instrumentation {
  instrument(simulation: Simulation): void;
}

export function addTracingFlags(command: Command): void {
  command
    .optionsGroup("Tracing:")
    .option("--trace <file>", "write spans as OTLP JSON Lines")
    .option("--perfetto <file>", "write spans as trace-event JSON, for Perfetto")
    .option("--otlp-endpoint <url>", "send spans by OTLP over HTTP")
    .addOption(
      new Option(
        "--otlp-protocol <name>",
        "the encoding for --otlp-endpoint (default: http/json)",
      ).choices(["http/json", "http/protobuf"]),
    )
    .option("--trace-sample <ratio>", "the share of interrupts to trace (default: 1)", fraction)
    .option(
      "--trace-start <time>",
      'the date at which the trace starts: "now", or an ISO 8601 time (default: 1970)',
      unixNs,
    );
}

function unixNs(text: string): bigint {
  const unixMs =
    text === "now" ? Date.now() : /^\d{4}-\d\d-\d\d/.test(text) ? Date.parse(text) : Number.NaN;
  if (unixMs >= 0) return BigInt(unixMs) * 1_000_000n;
  throw new InvalidArgumentError('Give "now", or a time such as 2026-01-31T12:00:00Z.');
}

export async function tracingFrom(
  flags: TracingFlags,
  files: OutputFiles,
): Promise<Tracing | null> {
  const { trace, perfetto, otlpEndpoint: url, otlpProtocol: protocol } = flags;
  if (protocol && url === undefined) throw new UsageError("--otlp-protocol needs --otlp-endpoint.");
  if (trace === undefined && perfetto === undefined && url === undefined) {
    const stray = (["traceSample", "traceStart"] as const).find((key) => flags[key] !== undefined);
    if (stray)
      throw new UsageError(`${flagName(stray)} needs --trace, --perfetto or --otlp-endpoint.`);
    return null;
  }

  // Only now: the SDK takes longer to load than a short run takes.
  const otel = await import("@ndkpi/otel");
  const exporters = [
    ...(trace === undefined ? [] : [otel.otlpFileExporter(files.open(trace))]),
    ...(perfetto === undefined ? [] : [otel.perfettoExporter(files.open(perfetto))]),
    ...(url === undefined ? [] : [otel.otlpHttpExporter({ url, protocol })]),
  ];
  let instrumentation: Instrumentation | null = null;
  return {
    instrument(simulation) {
      instrumentation = otel.exportSpans(simulation, {
        exporters,
        sampleRatio: flags.traceSample,
        startUnixNs: flags.traceStart,
      });
    },
    finish: async () => instrumentation?.finish(),
  };
}
