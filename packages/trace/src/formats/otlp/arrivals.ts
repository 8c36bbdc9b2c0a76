import type { Diagnostics } from "../../diagnostics/diagnostics.ts";
import { MAX_LISTED_NAMES } from "../../diagnostics/limits.ts";
import { counted, listed, quote } from "../../diagnostics/wording.ts";
import type { ByteInput } from "../../input/bytes.ts";
import type { Recording, StreamFormat, Task } from "../../recordings/traffic-format.ts";
import { Timeline } from "../../time/timeline.ts";
import { noteRepeats, RecentSpans } from "./recent-spans.ts";
import { SourceChoice } from "./source-choice.ts";
import { SpanRequests } from "./span-requests.ts";
import { isOtlpJson } from "./spans/json-spans.ts";
import { isOtlpProtobuf } from "./spans/protobuf-file.ts";
import { readSpans } from "./spans/read-spans.ts";
import { SPAN_NAMES } from "./spans/span-names.ts";
import type { Span } from "./spans/span-reader.ts";

export interface SpanOptions {
  readonly spanName?: string | undefined;
  readonly source?: string | undefined;
}

/** Reads one CQ's completions from one of our traces, or else any spans: as requests, or their starts. */
export const otlpTraffic: StreamFormat<"otlp", SpanOptions> = {
  names: ["otlp"],
  takes: "text",
  recognizes: isOtlpJson,
  open: (input, task) => ({ format: "otlp", read: () => read(input, task) }),
};

export const otlpProtobufTraffic: StreamFormat<"otlp", SpanOptions> = {
  ...otlpTraffic,
  takes: "bytes",
  recognizes: isOtlpProtobuf,
};

async function read(input: ByteInput, task: Task<SpanOptions>): Promise<Recording> {
  const { diagnostics } = task;
  const choice = new SpanChoice(task);
  const { sampleRatio } = await readSpans(input, diagnostics, (span) => choice.add(span));
  if (sampleRatio < 1) {
    diagnostics.warn(
      `The trace was sampled at a ratio of ${sampleRatio}, so arrivals are missing and the gaps are too long.`,
    );
  }
  return { tickNs: 1, ...choice.finish() };
}

/** Only the end of a file shows whether it has completions, so both readings are gathered. */
class SpanChoice {
  readonly #spanName: string | undefined;
  readonly #source: SourceChoice;
  readonly #diagnostics: Diagnostics;
  readonly #completions: Timeline;
  readonly #others: Timeline;
  readonly #requests: SpanRequests | undefined;
  readonly #names: Set<string> = new Set();
  readonly #recent: RecentSpans = new RecentSpans();
  #repeats: number = 0;
  #hasCompletions: boolean = false;
  #seen: number = 0;
  #named: number = 0;

  constructor({ options: { spanName, source }, requests, diagnostics }: Task<SpanOptions>) {
    this.#requests = requests && new SpanRequests(requests, diagnostics);
    this.#spanName = spanName;
    this.#source = new SourceChoice(source, diagnostics);
    this.#diagnostics = diagnostics;
    this.#completions = new Timeline(diagnostics);
    this.#others = new Timeline(diagnostics);
  }

  add(span: Span): void {
    const { name, source, start, line } = span;
    this.#seen++;
    const cq = this.#source.see(span);
    if (this.#names.size <= MAX_LISTED_NAMES) this.#names.add(name);
    if (this.#spanName !== undefined && name !== this.#spanName) return;
    this.#named++;
    const isCompletion = name === SPAN_NAMES.completion;
    if (isCompletion && !this.#hasCompletions) {
      this.#hasCompletions = true;
      this.#source.forgetOffers();
      this.#repeats = 0;
    }
    if (this.#hasCompletions && !isCompletion) return;
    if (!this.#source.takes(cq)) return;
    if (!this.#recent.add(span)) this.#repeats++;
    else if (isCompletion) {
      this.#source.checkSameRun(span, cq);
      this.#completions.add(start, line);
    } else if (source !== undefined || !this.#requests?.add(span)) {
      // ndkpi's own spans are events of a CQ, and no requests.
      this.#others.add(start, line);
    }
  }

  finish(): Pick<Recording, "timeline" | "meaning" | "whenEmpty"> {
    this.#checkChoices();
    noteRepeats(this.#repeats, this.#diagnostics);
    const whenEmpty = "The file holds no spans. Export traces to it, not only metrics or logs.";
    this.#requests?.end(this.#hasCompletions);
    if (this.#hasCompletions) {
      const meaning = "The times are when each completion was placed in the traced CQ.";
      return { timeline: this.#completions, meaning, whenEmpty };
    }
    const spans =
      this.#spanName === undefined
        ? "all spans (--span-name picks one kind)"
        : `the spans named ${quote(this.#spanName)}`;
    const meaning = `The times are the starts of ${spans}; a span is not a completion.`;
    return { timeline: this.#others, meaning, whenEmpty };
  }

  #checkChoices(): void {
    const diagnostics = this.#diagnostics;
    if (this.#seen === 0) return;
    if (this.#spanName !== undefined) {
      if (this.#named === 0) {
        throw diagnostics.error(
          `No span is named ${quote(this.#spanName)}. Choose from ${listed([...this.#names])} with --span-name.`,
        );
      }
      const leftOut = (this.#seen - this.#named).toLocaleString("en-US");
      if (this.#named < this.#seen)
        diagnostics.warn(`--span-name left out ${leftOut} of ${counted(this.#seen, "span")}.`);
    }
    this.#source.check(this.#hasCompletions);
  }
}
