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

const OPENING = '{"displayTimeUnit":"ns","traceEvents":[\n';

class TraceEvents {
  readonly #processIds = new Map<unknown, number>();
  readonly #threadIds = new Map<string, number>();
  #resource: Attributes = {};
  #asyncCount = 0;
  #begun = false;

  encode(spans: ReadableSpan[]): string {
    const lead = this.#begun ? ",\n" : OPENING;
    this.#begun = true;
    return lead + spans.flatMap((span) => this.#eventsOf(span)).join(",\n");
  }

  ending(): string {
    const otherData = Object.fromEntries(
      [KEY.formatVersion, KEY.sampleRatio].map((key) => [key, this.#resource[key]]),
    );
    return `${this.#begun ? "" : OPENING}\n],"otherData":${JSON.stringify(otherData)}}\n`;
  }

  #eventsOf(span: ReadableSpan): string[] {
    const { name, attributes: args, startTime, endTime, duration } = span;
    const events: string[] = [];
    const place = this.#placeOf(span, events);
    const at = (time: HrTime, fields: object, more = ""): string =>
      `${JSON.stringify({ name, cat: "ndk", ...place, ...fields }).slice(0, -1)},"ts":${microseconds(time)}${more}}`;

    if (name === SPAN_NAMES.interrupt) {
      events.push(at(startTime, { ph: "X", args }, `,"dur":${microseconds(duration)}`));
    } else if (name === SPAN_NAMES.arm || name === SPAN_NAMES.state) {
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

/** As text, because a number would round the nanoseconds of a long run. */
function microseconds([seconds, nanoseconds]: HrTime): string {
  const whole = BigInt(seconds) * 1_000_000n + BigInt(Math.floor(nanoseconds / 1000));
  return `${whole}.${String(nanoseconds % 1000).padStart(3, "0")}`;
}
