import type { Diagnostics } from "../../diagnostics/diagnostics.ts";
import { counted, listed, quote } from "../../diagnostics/wording.ts";
import { SequenceTally } from "./history/sequence-tally.ts";
import { isLastState } from "./history/span-rows.ts";
import { ATTRIBUTE_NAMES, SPAN_NAMES } from "./spans/span-names.ts";
import { inRun, type Span } from "./spans/span-reader.ts";

interface Cq {
  readonly source: string;
  readonly runId: string | undefined;
  readonly isSampled: boolean;
  readonly tally: SequenceTally;
  creations: number;
  /** The highest sequence number when it was last created again. A new span below that is of another run. */
  repeatsUpTo: number;
}

/** Picks the one CQ, of the one run, that a replay takes from one of our traces. */
export class SourceChoice {
  readonly #wanted: string | undefined;
  readonly #diagnostics: Diagnostics;
  readonly #cqs: Map<string, Cq> = new Map();
  /** The CQs that have spans of the kind that is replayed. */
  readonly #offered: Set<Cq> = new Set();

  constructor(wanted: string | undefined, diagnostics: Diagnostics) {
    this.#wanted = wanted;
    this.#diagnostics = diagnostics;
  }

  /** Call it for every span, replayed or not. It returns the span's CQ, if the span is ours. */
  see(span: Span): Cq | undefined {
    const cq = this.#cqOf(span);
    if (!cq) return undefined;
    const { name, attributes } = span;
    const state = name === SPAN_NAMES.state ? attributes.text(ATTRIBUTE_NAMES.state) : undefined;
    if (state === "created" && cq.creations++ > 0) cq.repeatsUpTo = cq.tally.highest;
    cq.tally.hasEnd ||= name === SPAN_NAMES.traceEnd || isLastState(state);
    cq.tally.add(attributes.number(ATTRIBUTE_NAMES.sequence));
    cq.tally.add(attributes.number(ATTRIBUTE_NAMES.pollSequence));
    return cq;
  }

  forgetOffers(): void {
    this.#offered.clear();
  }

  /** For a span of the kind that is replayed: whether its CQ is the chosen one. */
  takes(cq: Cq | undefined): boolean {
    if (cq) this.#offered.add(cq);
    return this.#wanted === undefined || (cq !== undefined && this.#isWanted(cq));
  }

  /** For a completion that is taken, and that repeats no other. */
  checkSameRun(span: Span, cq: Cq | undefined): void {
    if (!cq || cq.creations < 2) return;
    if ((span.attributes.number(ATTRIBUTE_NAMES.sequence) ?? Infinity) > cq.repeatsUpTo) return;
    throw this.#diagnostics.error(
      `Another run of ${quote(cq.source)} has begun here, and the spans do not say which run they are of. Give each run a file of its own.`,
      span.line,
    );
  }

  check(hasCompletions: boolean): void {
    const offered = [...this.#offered];
    const hasSeveralRuns = new Set(offered.map(({ runId }) => runId)).size > 1;
    const choose = (cqs: readonly Cq[]): string => {
      const names = cqs.map((cq) => (hasSeveralRuns ? inRun(cq.source, cq.runId) : cq.source));
      return `Choose from ${listed(names.sort())} with --source.`;
    };
    const taken = offered.filter((cq) => this.#wanted === undefined || this.#isWanted(cq));
    if (hasCompletions && taken.length > 1)
      throw this.#diagnostics.error(
        `${counted(taken.length, "CQ")} have completions. ${choose(taken)}`,
      );
    for (const { source, runId, isSampled, tally } of hasCompletions ? taken : []) {
      const lack = !isSampled && tally.lack(runId);
      if (lack) this.#diagnostics.warn(`${quote(source)} ${lack}, so arrivals may be missing.`);
    }
    if (this.#wanted === undefined || taken.length > 0) return;
    throw this.#diagnostics.error(
      offered.length === 0
        ? "These spans are not ndkpi's, so they name no CQ. Leave out --source."
        : `The trace has nothing to replay for ${quote(this.#wanted)}. ${choose(offered)}`,
    );
  }

  /** The end of a file may show that a CQ's name is not enough. */
  #isWanted({ source, runId }: Cq): boolean {
    return this.#wanted === source || this.#wanted === inRun(source, runId);
  }

  #cqOf({ source, resource: { runId, sampleRatio } }: Span): Cq | undefined {
    if (source === undefined) return undefined;
    const key = inRun(source, runId);
    const known = this.#cqs.get(key);
    if (known) return known;
    const [isSampled, tally] = [sampleRatio < 1, new SequenceTally()];
    const cq = { source, runId, isSampled, tally, creations: 0, repeatsUpTo: -1 };
    this.#cqs.set(key, cq);
    return cq;
  }
}
