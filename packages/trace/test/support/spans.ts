import { Readable } from "node:stream";
// Generated from opentelemetry-proto, and shares no code with the reader under test.
import definitions from "otlp-definitions/build/src/generated/root.js";
import { Diagnostics } from "../../src/diagnostics/diagnostics.ts";
import { readOtlpInterrupts } from "../../src/formats/otlp/interrupts.ts";
import { isOtlpProtobuf } from "../../src/formats/otlp/spans/protobuf-file.ts";
import { withBytes } from "../../src/input/bytes.ts";
import { asText } from "../../src/input/encoding.ts";
import type { SourceEvent } from "../../src/recordings/source-events.ts";
import { EPOCH_NS, pack } from "./captures.ts";

type Values = Record<string, string | number | boolean>;

function attributes(values: Values) {
  return Object.entries(values).map(([key, value]) => {
    if (typeof value === "string") return { key, value: { stringValue: value } };
    if (typeof value === "boolean") return { key, value: { boolValue: value } };
    if (!Number.isInteger(value)) return { key, value: { doubleValue: value } };
    return { key, value: { intValue: value % 2 ? value : String(value) } };
  });
}

export function span(name: string, startNs: number, endNs = startNs, values: Values = {}) {
  return {
    name,
    startTimeUnixNano: String(EPOCH_NS + BigInt(startNs)),
    endTimeUnixNano: String(EPOCH_NS + BigInt(endNs)),
    attributes: attributes(values),
  };
}

export const ours = (
  kind: string,
  sequence: number,
  startNs: number,
  endNs: number,
  values: Values = {},
) =>
  span(`ndk.cq.${kind}`, startNs, endNs, { "ndk.cq.id": 1, "ndk.sequence": sequence, ...values });

export function request(spans: object[], resource: Values = {}) {
  const values = { "host.name": "a", "ndk.trace.format_version": 1, ...resource };
  return {
    resourceSpans: [{ resource: { attributes: attributes(values) }, scopeSpans: [{ spans }] }],
  };
}

export const jsonLines = (...requests: object[]) =>
  requests.map((each) => `${JSON.stringify(each)}\n`).join("");

const { trace, metrics, logs } = definitions.opentelemetry.proto.collector;

/** A request of any signal, in protobuf. */
export function encoded(request: object): Buffer {
  let type = trace.v1.ExportTraceServiceRequest;
  if ("resourceMetrics" in request) type = metrics.v1.ExportMetricsServiceRequest;
  if ("resourceLogs" in request) type = logs.v1.ExportLogsServiceRequest;
  return Buffer.from(type.encode(type.fromObject(request)).finish());
}

/** As the Collector's file exporter writes protobuf: each message after its length. */
export const collectorFile = (...requests: object[]) =>
  Buffer.concat(requests.map(encoded).flatMap((body) => [pack(true, [4, body.length]), body]));

export async function interrupts(content: string | Uint8Array, skipDamaged = false) {
  const diagnostics = new Diagnostics("in", skipDamaged);
  const sources: Record<string, SourceEvent[]> = {};
  const { sampled } = await withBytes(
    Readable.from([Buffer.from(content)]),
    diagnostics,
    async (bytes) =>
      readOtlpInterrupts(
        isOtlpProtobuf(bytes) ? bytes : await asText(bytes, diagnostics),
        diagnostics,
        (name) => {
          const events: SourceEvent[] = [];
          sources[name] = events;
          return (event) => events.push(event);
        },
      ),
  );
  return { sources, sampled, warnings: diagnostics.warnings };
}

const polled = (queuedNs: number, sequence: number) => ({
  "ndk.completion.outcome": "handled",
  "ndk.completion.queued_ns": queuedNs,
  "ndk.completion.poll_sequence": sequence,
});
const moderation = (status: string, outcome: string) => ({
  "ndk.status": status,
  "ndk.moderation.outcome": outcome,
  "ndk.moderation.requested_interval_us": 50,
  "ndk.moderation.requested_count": 3,
  "ndk.moderation.interval_us": 48,
});

/** One CQ's life, with every kind of span. */
export const LIFE = [
  ours("state", 0, 1, 1, { "ndk.cq.state": "created", "ndk.cq.depth": 64 }),
  ours("arm", 1, 1, 1, { "ndk.arm.type": "solicited" }),
  ours("moderation", 2, 1, 6, moderation("STATUS_SUCCESS", "applied")),
  ours("moderation", 3, 2, 2, moderation("STATUS_NOT_SUPPORTED", "refused")),
  ours("completion", 4, 11, 41, { ...polled(20, 8), "ndk.completion.solicited": true }),
  ours("completion", 5, 21, 46, polled(10, 8)),
  ours("completion", 6, 21, 51, polled(10, 9)),
  ours("interrupt", 7, 11, 21, {
    "ndk.interrupt.cause": "count",
    "ndk.interrupt.deferral_ns": 10,
    "ndk.interrupt.callback_delay_ns": 7,
  }),
  ours("completion", 10, 31, 61, { "ndk.completion.outcome": "unhandled" }),
  ours("state", 11, 61, 61, { "ndk.cq.state": "closed" }),
];
