import type { Diagnostics } from "../../../diagnostics/diagnostics.ts";
import { MAX_JSON_DEPTH, MAX_OTLP_ITEM_BYTES } from "../../../diagnostics/limits.ts";
import { counted } from "../../../diagnostics/wording.ts";
import { decode } from "../../../input/encoding.ts";

/** Takes the parts of an OTLP file that matter, each as JSON text with the line of its start. */
export interface ItemReader {
  resource(json: string, line: number): void;
  span(json: string, line: number): void;
  /** The spans that follow belong to another resource. */
  endResource(): void;
}

const LF: number = 0x0a;
const CR: number = 0x0d;
const QUOTE: number = 0x22;
const BACKSLASH: number = 0x5c;
const OPEN_ARRAY: number = 0x5b;
const CLOSE_ARRAY: number = 0x5d;
const OPEN_OBJECT: number = 0x7b;
const CLOSE_OBJECT: number = 0x7d;

/** The levels below the list in `resourceSpans: [{ resource: {}, scopeSpans: [{ spans: [{}] }] }]`. */
const LEVEL = { entry: 1, resource: 2, spans: 4, span: 5 } as const;

/** Version 1 of Tempo's API has the second. */
const LIST_KEYS: readonly string[] = ["resourceSpans", "batches"];
const DOCUMENT_START: RegExp = /^\{ ?"(resource(Spans|Metrics|Logs)|result)"/;
const LOOKAHEAD_BYTES: number = 24;
/** Blanks, a byte-order mark, DOS's end mark, and the punctuation of an array of documents. */
const BETWEEN_DOCUMENTS: ReadonlySet<number> = new Set(Buffer.from(" \t[,]\ufeff\x1a"));
const COMMENT_MARKS: ReadonlySet<number> = new Set(Buffer.from("#/"));

/**
 * Cuts the resources and spans out of OTLP JSON by following its strings and brackets. Only one of
 * them is in memory at a time, so a line or a document may be of any size.
 */
export class Scanner {
  readonly #reader: ItemReader;
  readonly #diagnostics: Diagnostics;
  /** The bracket and the key that opened each level. */
  readonly #brackets: number[] = [];
  readonly #keys: string[] = [];
  #bytes: Buffer = Buffer.alloc(0);
  #at: number = 0;
  #line: number = 1;
  #documentLine: number = 1;
  #depth: number = 0;
  /** The depth of the open list of resources, or -1. Jaeger's API wraps it in a "result". */
  #listDepth: number = -1;
  #lastString: string = "";
  /** Where the open span or resource begins, or -1. */
  #itemStart: number = -1;
  #itemDepth: number = 0;
  #itemLine: number = 0;
  #skipsTo: "line" | "document" | undefined;

  constructor(reader: ItemReader, diagnostics: Diagnostics) {
    this.#reader = reader;
    this.#diagnostics = diagnostics;
  }

  write(chunk: Buffer): void {
    const done = this.#itemStart < 0 ? this.#at : this.#itemStart;
    this.#bytes = Buffer.concat([this.#bytes.subarray(done), chunk]);
    this.#at -= done;
    if (this.#itemStart > 0) this.#itemStart = 0;
    this.#scan(this.#bytes.length - LOOKAHEAD_BYTES);
    this.#checkSize(this.#itemStart < 0 ? this.#at : this.#itemStart, this.#bytes.length);
  }

  end(): void {
    this.#scan(this.#bytes.length);
    if (this.#depth > 0) this.#abandon("The JSON that begins here is cut off.", this.#documentLine);
  }

  #scan(end: number): void {
    const bytes = this.#bytes;
    let at = this.#at;
    while (at < end) {
      const code = bytes[at] as number;
      if (code === LF || code === CR) this.#endLine(at);
      else if (this.#depth === 0) this.#passBetweenDocuments(code);
      else if (code === QUOTE) {
        const last = endOfString(bytes, at + 1);
        // The string is scanned again when more bytes have come.
        if (last >= bytes.length) break;
        if (bytes[last] !== QUOTE) {
          this.#abandon("A JSON string is cut off here.", this.#line);
          at = last;
          continue;
        }
        if (this.#itemStart < 0) this.#lastString = bytes.toString("latin1", at + 1, last);
        at = last;
      } else if (code === OPEN_OBJECT || code === OPEN_ARRAY) this.#open(code, at);
      else if (code === CLOSE_OBJECT || code === CLOSE_ARRAY) this.#close(code, at);
      at++;
    }
    this.#at = at;
  }

  #endLine(at: number): void {
    const bytes = this.#bytes;
    if (bytes[at] === CR && bytes[at + 1] === LF) return;
    const beginsDocument =
      bytes[at + 1] === OPEN_OBJECT &&
      DOCUMENT_START.test(bytes.toString("latin1", at + 1, at + LOOKAHEAD_BYTES));
    if (beginsDocument && this.#depth > 0) {
      this.#abandon("The JSON that begins here is cut off.", this.#documentLine);
    }
    if (bytes[at + 1] === OPEN_OBJECT || this.#skipsTo === "line") this.#skipsTo = undefined;
    this.#line++;
  }

  #passBetweenDocuments(code: number): void {
    if (this.#skipsTo || BETWEEN_DOCUMENTS.has(code)) return;
    if (code === OPEN_OBJECT) {
      this.#documentLine = this.#line;
      this.#brackets[++this.#depth] = code;
      return;
    }
    if (!COMMENT_MARKS.has(code)) this.#diagnostics.damaged("This is not OTLP JSON.", this.#line);
    this.#skipsTo = "line";
  }

  #open(bracket: number, at: number): void {
    const depth = ++this.#depth;
    if (depth > MAX_JSON_DEPTH) {
      throw this.#diagnostics.error(
        `The JSON nests deeper than the limit of ${MAX_JSON_DEPTH} levels. Remove this span.`,
        this.#line,
      );
    }
    this.#brackets[depth] = bracket;
    if (this.#itemStart >= 0) return;
    const keys = this.#keys;
    keys[depth] = this.#lastString;
    if (this.#listDepth < 0) {
      if (bracket === OPEN_ARRAY && LIST_KEYS.includes(this.#lastString)) this.#listDepth = depth;
      return;
    }
    const level = depth - this.#listDepth;
    const isItem =
      (level === LEVEL.span && keys[this.#listDepth + LEVEL.spans] === "spans") ||
      (level === LEVEL.resource && keys[depth] === "resource");
    if (!isItem) return;
    this.#itemStart = at;
    this.#itemDepth = depth;
    this.#itemLine = this.#line;
  }

  #close(bracket: number, at: number): void {
    const depth = this.#depth--;
    const level = this.#listDepth < 0 ? -1 : depth - this.#listDepth;
    if (this.#brackets[depth] !== (bracket === CLOSE_OBJECT ? OPEN_OBJECT : OPEN_ARRAY)) {
      this.#abandon("The JSON's brackets do not match.", this.#line);
    } else if (level === 0) this.#listDepth = -1;
    else if (level === LEVEL.entry) this.#reader.endResource();
    else if (depth === this.#itemDepth && this.#itemStart >= 0) {
      this.#checkSize(this.#itemStart, at);
      const json = decode(this.#bytes.subarray(this.#itemStart, at + 1));
      this.#itemStart = -1;
      if (level === LEVEL.span) this.#reader.span(json, this.#itemLine);
      else this.#reader.resource(json, this.#itemLine);
    }
  }

  /** Gives up the rest of a document. The spans before the damage stand. */
  #abandon(problem: string, line: number): void {
    this.#diagnostics.damaged(problem, line, "damaged document ending");
    this.#depth = 0;
    this.#listDepth = -1;
    this.#itemStart = -1;
    this.#skipsTo = "document";
    this.#reader.endResource();
  }

  #checkSize(start: number, end: number): void {
    if (end - start <= MAX_OTLP_ITEM_BYTES) return;
    throw this.#diagnostics.error(
      `A span or resource is larger than the limit of ${counted(MAX_OTLP_ITEM_BYTES, "byte")}. Remove it.`,
      this.#itemStart < 0 ? this.#line : this.#itemLine,
    );
  }
}

/** The closing quote, or else the line break or the end of the bytes that comes first. */
function endOfString(bytes: Buffer, from: number): number {
  let at = from;
  for (; at < bytes.length; at++) {
    const code = bytes[at];
    if (code === QUOTE || code === LF) break;
    if (code === BACKSLASH && bytes[at + 1] !== LF) at++;
  }
  return at;
}
