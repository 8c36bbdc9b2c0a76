import type { Diagnostics } from "../../../diagnostics/diagnostics.ts";
import { MAX_OTLP_WAITING_BYTES } from "../../../diagnostics/limits.ts";
import { counted, escapeControls } from "../../../diagnostics/wording.ts";
import type { ByteInput } from "../../../input/bytes.ts";
import { decode } from "../../../input/encoding.ts";
import { ItemProblem, isObject, type JsonObject } from "./attributes.ts";
import { type ItemReader, Scanner } from "./scanner.ts";
import { ATTRIBUTE_NAMES } from "./span-names.ts";
import type { SpanReader } from "./span-reader.ts";

const SIGNAL_KEY: RegExp =
  /^[ \t[]*\{\s*("result"\s*:\s*\{\s*)?"resource(Spans|Metrics|Logs)"\s*:/m;
const SPANS_KEY: RegExp = /"resourceSpans"\s*:|^\s*\{\s*"batches"\s*:\s*\[\s*\{\s*"resource"/;
const BARE_TIME: RegExp = /("(?:start|end)TimeUnixNano"\s*:\s*)([\d.eE+]+)/g;

/** A Collector's file may begin with metrics or logs, and a part of one with half a line. */
export function isOtlpJson(text: ByteInput): boolean {
  const head = decode(text.head);
  return SIGNAL_KEY.test(head) || (/^\s*\{/.test(head) && SPANS_KEY.test(head));
}

/** Gives the reader each resource and span of a JSON file. */
export async function readJsonSpans(
  text: ByteInput,
  reader: SpanReader,
  diagnostics: Diagnostics,
): Promise<void> {
  const scanner = new Scanner(new ResourceFirst(reader, diagnostics), diagnostics);
  for await (const chunk of text.chunks) scanner.write(chunk);
  scanner.end();
}

/** JSON's keys have no order, so spans may come before their resource. */
class ResourceFirst implements ItemReader {
  readonly #reader: SpanReader;
  readonly #diagnostics: Diagnostics;
  #hasResource: boolean = false;
  #waiting: [json: string, line: number][] = [];
  #waitingBytes: number = 0;

  constructor(reader: SpanReader, diagnostics: Diagnostics) {
    this.#reader = reader;
    this.#diagnostics = diagnostics;
  }

  resource(json: string, line: number): void {
    this.#hasResource = true;
    this.#reader.resource(() => parseObject(json), line);
  }

  span(json: string, line: number): void {
    // A span that does not name a CQ needs nothing from its resource.
    if (this.#hasResource || !json.includes(ATTRIBUTE_NAMES.cqId)) {
      this.#reader.span(() => parseSpan(json), line);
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
    for (const [json, line] of this.#waiting) this.#reader.span(() => parseSpan(json), line);
    this.#waiting = [];
    this.#waitingBytes = 0;
    this.#hasResource = false;
    this.#reader.resource(() => ({}), 0);
  }
}

function parseSpan(json: string): JsonObject {
  const span = parseObject(json);
  // JSON.parse rounds a bare number past 2^53.
  const isBare =
    typeof span.startTimeUnixNano === "number" || typeof span.endTimeUnixNano === "number";
  return isBare ? parseObject(json.replace(BARE_TIME, '$1"$2"')) : span;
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
