import type { Writable } from "node:stream";
import { ATTRIBUTE_NAMES as KEY, SPAN_NAMES } from "@ndkpi/trace/internal";
import type { Attributes, HrTime } from "@opentelemetry/api";
import type { ReadableSpan, SpanExporter } from "@opentelemetry/sdk-trace";
import { streamExporter } from "./stream-exporter.ts";

/** Chrome's trace-event JSON, which Perfetto opens. Hosts are processes, and CQs are threads. The caller closes the stream. */
export function perfettoExporter(stream: Writable): SpanExporter {
  const events = new TraceEvents();
  return streamExporter(
    stream,
    (spans) => events.encode(spans),
    () => events.ending(),
  );
}

const INSTANTS: readonly string[] = [SPAN_NAMES.arm, SPAN_NAMES.state, SPAN_NAMES.traceEnd];
/** Viewers read microseconds into a double, which holds nanoseconds only up to here: about 100 days. */
const LAST_EXACT_NS = 2n ** 43n * 1000n;
const OPENING = '{"displayTimeUnit":"ns","traceEvents":[\n';

class TraceEvents {
  readonly #processIds = new Map<unknown, number>();
  readonly #threadIds = new Map<string, number>();
  #resource: Attributes = {};
  /** What is taken off every time of a trace that has a date. */
  #originNs: bigint | undefined;
  #asyncCount = 0;
  #begun = false;

  encode(spans: ReadableSpan[]): string {
    const lead = this.#begun ? ",\n" : OPENING;
    this.#begun = true;
    this.#originNs ??= originOf(spans);
    return lead + spans.flatMap((span) => this.#eventsOf(span)).join(",\n");
  }

  ending(): string {
    const keys = [KEY.formatVersion, KEY.sampleRatio, KEY.runId, KEY.runName];
    const otherData = {
      ...Object.fromEntries(keys.map((key) => [key, this.#resource[key]])),
      ...(this.#originNs ? { timeZeroUnixNs: String(this.#originNs) } : {}),
    };
    return `${this.#begun ? "" : OPENING}\n],"otherData":${JSON.stringify(otherData)}}\n`;
  }

  #eventsOf(span: ReadableSpan): string[] {
    const { name, attributes: args, startTime, endTime, duration } = span;
    const events: string[] = [];
    const place = this.#placeOf(span, events);
    const at = (time: HrTime, fields: object, more = ""): string =>
      `${JSON.stringify({ name, cat: "ndk", ...place, ...fields }).slice(0, -1)},"ts":${microseconds(inNs(time) - (this.#originNs ?? 0n))}${more}}`;

    if (name === SPAN_NAMES.interrupt) {
      events.push(at(startTime, { ph: "X", args }, `,"dur":${microseconds(inNs(duration))}`));
    } else if (INSTANTS.includes(name)) {
      events.push(at(startTime, { ph: "i", s: "t", args }));
    } else {
      // These overlap without nesting, which only asynchronous events may.
      const id = ++this.#asyncCount;
      events.push(at(startTime, { ph: "b", id, args }), at(endTime, { ph: "e", id }));
    }
    return events;
  }

  /** Adds the events that name a process or thread, the first time that it is seen. */
  #placeOf({ resource, attributes }: ReadableSpan, events: string[]): { pid: number; tid: number } {
    this.#resource = resource.attributes;
    const host = attributes[KEY.hostName] ?? resource.attributes["host.name"];
    const pid = this.#processIds.get(host) ?? this.#processIds.size + 1;
    const key = `${pid} ${attributes[KEY.cqId]}`;
    const tid = this.#threadIds.get(key) ?? this.#threadIds.size + 1;
    if (!this.#processIds.has(host))
      events.push(JSON.stringify({ ph: "M", name: "process_name", pid, args: { name: host } }));
    if (!this.#threadIds.has(key))
      events.push(
        JSON.stringify({
          ph: "M",
          name: "thread_name",
          pid,
          tid,
          args: { name: `CQ ${attributes[KEY.cqId]}` },
        }),
      );
    this.#processIds.set(host, pid);
    this.#threadIds.set(key, tid);
    return { pid, tid };
  }
}

function inNs([seconds, nanoseconds]: HrTime): bigint {
  return BigInt(seconds) * 1_000_000_000n + BigInt(nanoseconds);
}

function originOf(spans: readonly ReadableSpan[]): bigint {
  const [firstNs = 0n] = spans
    .map(({ startTime }) => inNs(startTime))
    .sort((a, b) => Number(a - b));
  return firstNs > LAST_EXACT_NS ? firstNs : 0n;
}

/** As text, because a number would round the nanoseconds of a long run. */
function microseconds(totalNs: bigint): string {
  const digits = String(totalNs < 0n ? -totalNs : totalNs).padStart(4, "0");
  return `${totalNs < 0n ? "-" : ""}${digits.slice(0, -3)}.${digits.slice(-3)}`;
}
