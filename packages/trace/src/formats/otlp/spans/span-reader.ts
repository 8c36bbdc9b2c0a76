import type { Diagnostics } from "../../../diagnostics/diagnostics.ts";
import { SourceNames } from "../../../recordings/source-names.ts";
import { NO_MARK, parseDecimal } from "../../../time/decimal.ts";
import { parseNumber } from "../../../time/number-style.ts";
import { Timestamp } from "../../../time/timestamp.ts";
import { Attributes, ItemProblem, type JsonObject } from "./attributes.ts";
import { ATTRIBUTE_NAMES, SPAN_NAMES, TRACE_FORMAT_VERSION } from "./span-names.ts";

/** What a span's resource says. */
export interface Resource {
  readonly host?: string | undefined;
  /** Absent where the trace does not say which run it is of. */
  readonly runId?: string | undefined;
  readonly runName?: string | undefined;
  readonly sampleRatio: number;
}

export interface Span {
  /** Its trace id and span id; undefined unless both are valid. */
  readonly id: string | undefined;
  readonly name: string;
  readonly line: number;
  readonly start: Timestamp;
  /** The very same object as `start`, if the span has no end. */
  readonly end: Timestamp;
  readonly attributes: Attributes;
  readonly resource: Resource;
  /** "HOST CQ ID" for one of our spans; undefined for any other. */
  readonly source: string | undefined;
}

const OUR_NAMES: ReadonlySet<string> = new Set(Object.values(SPAN_NAMES));
const NO_RESOURCE: Resource = { sampleRatio: 1 };

/** What a source is called in a file that holds several runs. */
export function inRun(source: string, run: string | undefined): string {
  return run === undefined ? source : `${source} (run ${run})`;
}

/** Makes spans of what either encoding holds. Each item is read by a function, which may throw an ItemProblem. */
export class SpanReader {
  /** The lowest share of its spans that any resource kept. */
  sampleRatio: number = 1;
  readonly #diagnostics: Diagnostics;
  readonly #onSpan: (span: Span) => void;
  readonly #sources: SourceNames;
  #resource: Resource = NO_RESOURCE;

  constructor(diagnostics: Diagnostics, onSpan: (span: Span) => void) {
    this.#diagnostics = diagnostics;
    this.#onSpan = onSpan;
    this.#sources = new SourceNames(diagnostics);
  }

  /** The spans that follow are this resource's. */
  resource(read: () => JsonObject, line: number): void {
    this.#resource = NO_RESOURCE;
    this.orReport("resource", line, () => {
      const attributes = new Attributes(read());
      const version = attributes.number(ATTRIBUTE_NAMES.formatVersion) ?? TRACE_FORMAT_VERSION;
      if (version > TRACE_FORMAT_VERSION) {
        throw this.#diagnostics.error(
          `This trace has format version ${version}, and this ndkpi reads up to version ${TRACE_FORMAT_VERSION}. Update ndkpi.`,
          line,
        );
      }
      this.#resource = {
        host: attributes.text("host.name"),
        runId: attributes.text(ATTRIBUTE_NAMES.runId),
        runName: attributes.text(ATTRIBUTE_NAMES.runName),
        sampleRatio: attributes.number(ATTRIBUTE_NAMES.sampleRatio) ?? 1,
      };
      this.sampleRatio = Math.min(this.sampleRatio, this.#resource.sampleRatio);
    });
  }

  /** `read` gives undefined for an item of another signal. */
  span(read: () => JsonObject | undefined, line: number): void {
    this.orReport("span", line, () => {
      const span = read();
      if (!span) return;
      const name = typeof span.name === "string" ? span.name : "";
      const attributes = new Attributes(span);
      const source = OUR_NAMES.has(name) ? this.#sourceOf(attributes, line) : undefined;
      // A Collector leaves out a time of zero, at which only a virtual clock can stand.
      const start = parseTime(span.startTimeUnixNano ?? (source && "0"), "startTimeUnixNano");
      const endText = span.endTimeUnixNano;
      const end = endText === undefined ? start : parseTime(endText, "endTimeUnixNano");
      const resource = this.#resource;
      this.#onSpan({ id: idOf(span), name, line, start, end, attributes, resource, source });
    });
  }

  /** Counts an ItemProblem as damage to the item. */
  orReport(item: string, line: number, read: () => void): void {
    try {
      read();
    } catch (error) {
      if (!(error instanceof ItemProblem)) throw error;
      this.#diagnostics.damaged(`A ${item} is damaged: ${error.message}`, line, `damaged ${item}`);
    }
  }

  #sourceOf(attributes: Attributes, line: number): string {
    const id = attributes.text(ATTRIBUTE_NAMES.cqId);
    if (id === undefined) throw new ItemProblem(`${ATTRIBUTE_NAMES.cqId} is missing.`);
    // A user's own TracerProvider has one resource for all simulated hosts.
    const host = attributes.text(ATTRIBUTE_NAMES.hostName) || this.#resource.host;
    const source = host ? `${host} CQ ${id}` : `CQ ${id}`;
    this.#sources.numberOf(inRun(source, this.#resource.runId), line);
    return source;
  }
}

/** An id that is empty or all zeros stands for none. */
function idOf({ traceId, spanId }: JsonObject): string | undefined {
  const isValid = (id: unknown): boolean => typeof id === "string" && /[^0]/.test(id);
  if (!isValid(traceId) || !isValid(spanId)) return undefined;
  const id = `${traceId} ${spanId}`;
  // Some writers use base64, in which the case matters.
  return id.includes("=") ? id : id.toLowerCase();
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
