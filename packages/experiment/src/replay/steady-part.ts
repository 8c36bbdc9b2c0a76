import type { Observer } from "@ndkpi/rnic";
import type { Program } from "../inference/program.ts";
import { issueTimeAt } from "../inference/requests.ts";
import type { CqStatistics } from "../measurement/cq-statistics.ts";
import type { Tally } from "../measurement/result.ts";
import type { Part } from "./load.ts";

/** A lane that issues requests over this share of the recording is part of its steady load. */
const LASTING = 0.75;

/** The parts whose end is the end of the steady load. Each has a fair share of the requests. */
export function lastingParts(parts: readonly Part[], { requests, lanes }: Program): Set<Part> {
  const issuedAt = issueTimeAt(requests, lanes.byIssue);
  const lifeNs = ({ first, end }: Part): number => issuedAt(end - 1) - issuedAt(first);
  const endNs = (part: Part): number => issuedAt(part.end - 1) - part.originNs;
  const last = parts.reduce((a, b) => (endNs(b) > endNs(a) ? b : a));
  const fairSize = lanes.byIssue.length / parts.length / 4;
  const lasting = parts.filter(
    (part) => lifeNs(part) >= LASTING * endNs(last) && part.end - part.first >= fairSize,
  );
  return new Set(lasting.length > 0 ? lasting : [last]);
}

/**
 * Tallies a run until its load first thins out. After that, the lanes that are left would wait on a
 * count that never fills. It runs from one interrupt to another, so that it holds whole batches.
 */
export class SteadyPart implements Observer {
  readonly #statistics: CqStatistics;
  #firstNs = 0;
  #interrupts = 0;
  #latestNs = 0;
  #deliveredBeforeLatest = 0;
  #tally: Tally | undefined;
  #hasEnded = false;

  constructor(statistics: CqStatistics) {
    this.#statistics = statistics;
  }

  get hasEnded(): boolean {
    return this.#hasEnded;
  }

  /** Undefined if the run was too short to have a steady part. */
  get tally(): Tally | undefined {
    return this.#tally;
  }

  interrupted(): void {
    this.#latestNs = this.#statistics.cq.nowNs;
    if (this.#interrupts++ === 0) this.#firstNs = this.#latestNs;
    this.#deliveredBeforeLatest = this.#statistics.latencyNs.count;
  }

  end(): void {
    if (this.#hasEnded) return;
    this.#hasEnded = true;
    const delivered = this.#statistics.latencyNs.count;
    // A CPU that never gets to the end of its CQ takes no interrupts to measure by.
    const isSaturated = this.#deliveredBeforeLatest < delivered / 2;
    const completions = isSaturated ? delivered : this.#deliveredBeforeLatest;
    const interrupts = this.#interrupts - (isSaturated ? 0 : 1);
    const spanNs = (isSaturated ? this.#statistics.cq.nowNs : this.#latestNs) - this.#firstNs;
    if (spanNs > 0 && completions > 0) this.#tally = { spanNs, completions, interrupts };
  }
}
