import * as z from "zod";
import type { Diagnostics } from "../diagnostics/diagnostics.ts";
import { capture } from "../formats/capture/capture.ts";
import { parseEndpoint } from "../formats/capture/packets/endpoint.ts";
import { completionsFlag } from "../formats/capture/packets/filter.ts";
import { requestColumnFlags } from "../formats/csv/options.ts";
import { table } from "../formats/csv/table.ts";
import { ARRIVAL_FORMATS, type ArrivalFormat } from "../formats/formats.ts";
import { readingOptionsSchema } from "../recordings/reading-options.ts";
import type { DecimalMark } from "../time/number-style.ts";
import type { TimeUnit } from "../time/units.ts";

export interface ReadArrivalsOptions {
  /** What messages call the input. The default is the path, or "input" for a stream. */
  name?: string | undefined;
  /** The default is to detect it from the content. */
  format?: ArrivalFormat | undefined;
  /** A column's name in any letter case, or its number from 1. */
  timeColumn?: string | number | undefined;
  /** Needed when neither the format nor the header gives the unit. */
  timeUnit?: TimeUnit | undefined;
  /** The decimal mark, for files in which 1.234 or 1,234 could be read both ways. */
  decimal?: DecimalMark | undefined;
  /** Keeps a capture's packets from `ADDRESS`, `ADDRESS:PORT`, `[IPV6]:PORT`, `:PORT` or `lid:LID`. */
  from?: string | undefined;
  /** Like `from`, for the destination. */
  to?: string | undefined;
  /** Keeps a capture's completions: what ends a message on iWARP, InfiniBand or RoCE, and completes at its receiver. */
  rdmaCompletions?: boolean | undefined;
  /** Another name for `rdmaCompletions`. */
  roceCompletions?: boolean | undefined;
  /** Keeps an OTLP file's spans of exactly this name. */
  spanName?: string | undefined;
  /** The CQ to replay from one of ndkpi's own traces, as "HOST CQ ID". */
  source?: string | undefined;
  /** Use the rest of a cut-off or damaged file. A warning counts what was skipped. */
  skipDamaged?: boolean | undefined;
}

/** Each column is a name in any letter case, or a number from 1. The default is to go by the header. */
export interface ReadTrafficOptions extends ReadArrivalsOptions {
  /** A table's column of issue times. */
  issueColumn?: string | number | undefined;
  /** A table's column of completion times. */
  completionColumn?: string | number | undefined;
  /** A table's column of times from issue to completion. */
  latencyColumn?: string | number | undefined;
  /** A table's column that names each request's connection. */
  connectionColumn?: string | number | undefined;
}

function columnSchema(flag: string): z.ZodType<string | number | undefined> {
  const rule = `${flag} takes a name, or a number from 1`;
  return z.union([z.string().trim().min(1, rule), z.int().min(1, rule)], rule).optional();
}

function endpointSchema(flag: string): z.ZodType<string> {
  const rule = `${flag} takes an IP address, ADDRESS:PORT, [IPV6]:PORT, :PORT or lid:LID`;
  return z.string(rule).refine((text) => parseEndpoint(text) !== undefined, rule);
}

export const arrivalsOptionsSchema = z.lazy(() =>
  readingOptionsSchema.extend({
    format: z.enum(ARRIVAL_FORMATS, `--format takes ${ARRIVAL_FORMATS.join("|")}`).optional(),
    timeColumn: columnSchema("--time-column"),
    from: endpointSchema("--from").optional(),
    to: endpointSchema("--to").optional(),
    rdmaCompletions: z.boolean("rdmaCompletions takes true or false").optional(),
    roceCompletions: z.boolean("roceCompletions takes true or false").optional(),
    spanName: z.string("--span-name takes a name").min(1, "--span-name takes a name").optional(),
    source: z.string("--source takes a name").min(1, "--source takes a name").optional(),
  }),
);

export const trafficOptionsSchema = z.lazy(() =>
  arrivalsOptionsSchema.unwrap().extend({
    issueColumn: columnSchema("--issue-column"),
    completionColumn: columnSchema("--completion-column"),
    latencyColumn: columnSchema("--latency-column"),
    connectionColumn: columnSchema("--connection-column"),
  }),
);

/** A filter that cannot work would give the wrong times, so it is refused; a hint is only named. */
export function checkOptionsApply(
  options: ReadTrafficOptions,
  format: ArrivalFormat,
  diagnostics: Diagnostics,
): void {
  const refuse = (flags: Record<string, unknown>, subject: string): void => {
    const flag = Object.keys(flags).find((name) => flags[name]);
    if (!flag) return;
    throw diagnostics.error(
      `${flag} applies to ${subject}, and this file's format is ${format}. Leave it out.`,
    );
  };
  const { from, to, rdmaCompletions, spanName, source } = options;
  if (!capture.names.some((name) => name === format)) {
    refuse(
      { "--from": from, "--to": to, [completionsFlag(options)]: rdmaCompletions },
      "packet captures",
    );
  }
  if (format !== "otlp") refuse({ "--span-name": spanName, "--source": source }, "OTLP files");
  if (table.names.some((name) => name === format)) return;
  refuse(requestColumnFlags(options), "tables");
  if (options.timeColumn ?? options.timeUnit ?? options.decimal) {
    diagnostics.warn(
      `The ${format} format fixes how times are written, so --time-column, --time-unit and --decimal have no effect.`,
    );
  }
}
