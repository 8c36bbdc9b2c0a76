import type { Diagnostics } from "../../diagnostics/diagnostics.ts";
import { MAX_OTLP_WAITING_BYTES } from "../../diagnostics/limits.ts";
import { counted, escapeControls } from "../../diagnostics/wording.ts";
import type { ByteInput } from "../../input/bytes.ts";
import { decode } from "../../input/encoding.ts";
import { SourceNames } from "../../recordings/source-names.ts";
import { NO_MARK, parseDecimal } from "../../time/decimal.ts";
import { parseNumber } from "../../time/number-style.ts";
import { Timestamp } from "../../time/timestamp.ts";
import { Attributes, ItemProblem, isObject, type JsonObject } from "./attributes.ts";
import { type ItemReader, Scanner } from "./scanner.ts";
import { ATTRIBUTE_NAMES, SPAN_NAMES, TRACE_FORMAT_VERSION } from "./span-names.ts";

export interface Span {
  /** Its trace id and span id; undefined unless both are valid. */
  readonly id: string | undefined;
  readonly name: string;
  readonly line: number;
  readonly start: Timestamp;
  /** The very same object as `start`, if the span has no end. */
  readonly end: Timestamp;
  readonly attributes: Attributes;
  /** "HOST CQ ID" for one of our spans; undefined for any other. */
  readonly source: string | undefined;
}

export interface TraceFacts {
  /** The lowest share of its spans that any resource kept. */
  readonly sampleRatio: number;
}

const OUR_NAMES: ReadonlySet<string> = new Set(Object.values(SPAN_NAMES));
const SIGNAL_KEY: RegExp = /^[ \t[]*\{\s*"resource(Spans|Metrics|Logs)"\s*:/m;
const BARE_TIME: RegExp = /("(?:start|end)TimeUnixNano"\s*:\s*)([\d.eE+]+)/g;

/** A Collector's file may begin with metrics or logs, and a part of one with half a line. */
export function isOtlp(text: ByteInput): boolean {
  const head = decode(text.head);
  return SIGNAL_KEY.test(head) || (/^\s*\{/.test(head) && /"resourceSpans"\s*:/.test(head));
}

/** Hands over each span in the file's order. `onSpan` may throw an ItemProblem. */
export async function readSpans(
  text: ByteInput,
  diagnostics: Diagnostics,
  onSpan: (span: Span) => void,
): Promise<TraceFacts> {
  const reader = new SpanReader(diagnostics, onSpan);
  const scanner = new Scanner(reader, diagnostics);
  for await (const chunk of text.chunks) scanner.write(chunk);
  scanner.end();
  return { sampleRatio: reader.sampleRatio };
}

class SpanReader implements ItemReader {
  sampleRatio: number = 1;
  readonly #diagnostics: Diagnostics;
  readonly #onSpan: (span: Span) => void;
  readonly #sources: SourceNames;
  /** Undefined until the resource is read, and empty if that names no host. */
  #host: string | undefined;
  /** JSON's keys have no order, so spans may come before their resource. */
  #waiting: [json: string, line: number][] = [];
  #waitingBytes: number = 0;

  constructor(diagnostics: Diagnostics, onSpan: (span: Span) => void) {
    this.#diagnostics = diagnostics;
    this.#onSpan = onSpan;
    this.#sources = new SourceNames(diagnostics);
  }

  resource(json: string, line: number): void {
    this.#host = "";
    try {
      const attributes = new Attributes(parseObject(json));
      const version = attributes.number(ATTRIBUTE_NAMES.formatVersion) ?? TRACE_FORMAT_VERSION;
      if (version > TRACE_FORMAT_VERSION) {
        throw this.#diagnostics.error(
          `This trace has format version ${version}, and this ndkpi reads up to version ${TRACE_FORMAT_VERSION}. Update ndkpi.`,
          line,
        );
      }
      const ratio = attributes.number(ATTRIBUTE_NAMES.sampleRatio) ?? 1;
      this.sampleRatio = Math.min(this.sampleRatio, ratio);
      this.#host = attributes.text("host.name") ?? "";
    } catch (error) {
      this.#report(error, "resource", line);
    }
  }

  span(json: string, line: number): void {
    // A span that does not name a CQ needs nothing from its resource.
    if (this.#host !== undefined || !json.includes(ATTRIBUTE_NAMES.cqId)) {
      this.#deliver(json, line);
      return;
    }
    this.#waiting.push([json, line]);
    this.#waitingBytes += json.length;
    if (this.#waitingBytes <= MAX_OTLP_WAITING_BYTES) return;
    throw this.#diagnostics.error(
      `More than the limit of ${counted(MAX_OTLP_WAITING_BYTES, "byte")} of spans come before their resource. Put the resource first.`,
      line,
    );
  }

  endResource(): void {
    for (const [json, line] of this.#waiting) this.#deliver(json, line);
    this.#waiting = [];
    this.#waitingBytes = 0;
    this.#host = undefined;
  }

  #deliver(json: string, line: number): void {
    try {
      let span = parseObject(json);
      // JSON.parse rounds a bare number past 2^53.
      if (typeof span.startTimeUnixNano === "number" || typeof span.endTimeUnixNano === "number") {
        span = parseObject(json.replace(BARE_TIME, '$1"$2"'));
      }
      const name = typeof span.name === "string" ? span.name : "";
      const attributes = new Attributes(span);
      const source = OUR_NAMES.has(name) ? this.#sourceOf(attributes, line) : undefined;
      // A Collector leaves out a time of zero, at which only a virtual clock can stand.
      const start = parseTime(span.startTimeUnixNano ?? (source && "0"), "startTimeUnixNano");
      const endText = span.endTimeUnixNano;
      const end = endText === undefined ? start : parseTime(endText, "endTimeUnixNano");
      this.#onSpan({ id: idOf(span), name, line, start, end, attributes, source });
    } catch (error) {
      this.#report(error, "span", line);
    }
  }

  #sourceOf(attributes: Attributes, line: number): string {
    const id = attributes.text(ATTRIBUTE_NAMES.cqId);
    if (id === undefined) throw new ItemProblem(`${ATTRIBUTE_NAMES.cqId} is missing.`);
    // A user's own TracerProvider has one resource for all simulated hosts.
    const host = attributes.text(ATTRIBUTE_NAMES.hostName) || this.#host;
    const source = host ? `${host} CQ ${id}` : `CQ ${id}`;
    return this.#sources.names[this.#sources.numberOf(source, line)] as string;
  }

  #report(error: unknown, item: string, line: number): void {
    if (!(error instanceof ItemProblem)) throw error;
    this.#diagnostics.damaged(`A ${item} is damaged: ${error.message}`, line, `damaged ${item}`);
  }
}

function parseObject(json: string): JsonObject {
  let value: unknown;
  try {
    value = JSON.parse(json);
  } catch (error) {
    throw new ItemProblem(`it is not valid JSON (${escapeControls((error as Error).message)}).`);
  }
  if (isObject(value)) return value;
  throw new ItemProblem("it is not a JSON object.");
}

/** An id that is empty or all zeros stands for none. */
function idOf({ traceId, spanId }: JsonObject): string | undefined {
  const isValid = (id: unknown): boolean => typeof id === "string" && /[^0]/.test(id);
  return isValid(traceId) && isValid(spanId) ? `${traceId} ${spanId}` : undefined;
}

function parseTime(text: unknown, key: string): Timestamp {
  const time = new Timestamp();
  const isRead =
    typeof text === "string" &&
    (parseDecimal(text, NO_MARK, 0, time) ||
      (/^\d+(\.\d+)?(e\+?\d+)?$/i.test(text) && parseNumber(text, "point", 0, time)));
  if (isRead) return time;
  throw new ItemProblem(`${key} is ${text === undefined ? "missing" : "not a time"}.`);
}
