import { type Command, InvalidArgumentError, Option } from "commander";
import { flagName, fraction } from "../../flags/values.ts";
import { UsageError } from "../../output/exit.ts";

export interface TracingFlags {
  trace?: string;
  perfetto?: string;
  otlp?: boolean;
  otlpEndpoint?: string;
  otlpProtocol?: "http/json" | "http/protobuf";
  traceSample?: number;
  traceStart?: bigint;
}

export const TRACING_GROUP = "Tracing:";
const NS_PER_MS = 1_000_000n;
/** OTLP's 64 bits of nanoseconds run out in the next. */
const LAST_YEAR = 2553;

export function addTracingFlags(command: Command): void {
  command
    .optionsGroup(TRACING_GROUP)
    .option("--trace <file>", "write spans as OTLP JSON Lines")
    .option("--perfetto <file>", "write spans as trace-event JSON, for Perfetto")
    .option("--otlp", "send spans and metrics by OTLP over HTTP, as the OTEL_ variables say")
    .option("--otlp-endpoint <url>", "send them to this URL")
    .addOption(
      new Option(
        "--otlp-protocol <name>",
        "their encoding (default: as the variables say; else http/json with --otlp-endpoint, or http/protobuf)",
      ).choices(["http/json", "http/protobuf"]),
    )
    .option("--trace-sample <ratio>", "the share of interrupts to trace (default: 1)", fraction)
    .option(
      "--trace-start <time>",
      'the date at which the trace starts: "now", or an ISO 8601 time (default: now if it is sent, or else 1970)',
      unixNs,
    );
}

export function unixNs(text: string): bigint {
  if (text === "now") return BigInt(Date.now()) * NS_PER_MS;
  const day = /^\d{4}-\d\d-\d\d/.exec(text)?.[0] ?? "";
  const unixMs = Date.parse(text);
  // Date would roll 30 February over into March.
  const isRealDay = new Date(day).toJSON()?.startsWith(day);
  if (!isRealDay || !(unixMs >= 0 && unixMs < Date.UTC(LAST_YEAR + 1))) {
    throw new InvalidArgumentError(
      `Give "now", or a time from 1970 to ${LAST_YEAR}, such as 2026-01-31T12:00:00Z.`,
    );
  }
  const belowMs = /:\d\d\.\d{3}(\d{1,6})/.exec(text)?.[1] ?? "";
  return BigInt(unixMs) * NS_PER_MS + BigInt(belowMs.padEnd(6, "0"));
}

export function sendsSpans({ otlp, otlpEndpoint }: TracingFlags): boolean {
  return otlp === true || otlpEndpoint !== undefined;
}

/** Whether the spans go anywhere. It refuses flags that would have no effect. */
export function wantsSpans(flags: TracingFlags): boolean {
  if (sendsSpans(flags)) return true;
  if (flags.otlpProtocol) throw new UsageError("--otlp-protocol needs --otlp-endpoint or --otlp.");
  if (flags.trace !== undefined || flags.perfetto !== undefined) return true;
  const stray = (["traceSample", "traceStart"] as const).find((key) => flags[key] !== undefined);
  if (!stray) return false;
  throw new UsageError(`${flagName(stray)} needs --trace, --perfetto, --otlp or --otlp-endpoint.`);
}
