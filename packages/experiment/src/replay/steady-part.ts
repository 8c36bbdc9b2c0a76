import type { ObservedCq, Observer } from "@ndkpi/rnic";
import type { CpuLoad } from "../measurement/figures.ts";
import { isMeasured } from "../measurement/measured-cq.ts";
import type { SteadyCounts } from "../measurement/result.ts";
import type { TestBed } from "../measurement/test-bed.ts";
import { type Part, sizeOf } from "./load.ts";

/** A lane that issues requests over this share of the recording is part of its steady load. */
const LASTING = 0.75;

/** The parts whose end is the end of the steady load. Each has a fair share of the requests. */
export function lastingParts(parts: readonly Part[]): Set<Part> {
  const last = parts.reduce((a, b) => (b.lastNs > a.lastNs ? b : a));
  const fairSize = sizeOf(parts) / parts.length / 4;
  const lasting = parts.filter(
    ({ firstNs, lastNs, size }) => lastNs - firstNs >= LASTING * last.lastNs && size >= fairSize,
  );
  return new Set(lasting.length > 0 ? lasting : [last]);
}

/**
 * Tallies a run until its load first thins out. After that, the lanes that are left would wait on a
 * count that never fills. It runs from one interrupt to another, so that it holds whole batches.
 */
export class SteadyPart implements Observer {
  hasEnded = false;
  /** Undefined if the run was too short to have a steady part. */
  tally: SteadyCounts | undefined;
  load: CpuLoad | undefined;
  readonly #bed: TestBed;
  #firstNs = 0;
  #busyAtFirstNs: number[] = [];
  #interrupts = 0;
  #latestNs = 0;
  #finishedBeforeLatest = 0;

  constructor(bed: TestBed) {
    this.#bed = bed;
  }

  interrupted(cq: ObservedCq): void {
    if (!isMeasured(cq)) return;
    this.#latestNs = cq.nowNs;
    this.#finishedBeforeLatest = this.#bed.statistics.responseNs.count;
    if (this.#interrupts++ > 0) return;
    this.#firstNs = this.#latestNs;
    this.#busyAtFirstNs = this.#bed.client.busyNs();
  }

  end(): void {
    if (this.hasEnded) return;
    this.hasEnded = true;
    const { nowNs } = this.#bed.simulation;
    const finished = this.#bed.statistics.responseNs.count;
    // A CPU that never gets to the end of its CQ takes no interrupts to measure by.
    const isSaturated = this.#finishedBeforeLatest < finished / 2;
    const completions = isSaturated ? finished : this.#finishedBeforeLatest;
    const interrupts = this.#interrupts - (isSaturated ? 0 : 1);
    const spanNs = (isSaturated ? nowNs : this.#latestNs) - this.#firstNs;
    if (spanNs === 0 || completions === 0) return;
    this.tally = { spanNs, completions, interrupts };
    const busyNs = this.#bed.client
      .busyNs()
      .map((each, cpu) => each - (this.#busyAtFirstNs[cpu] ?? 0));
    this.load = { spanNs: nowNs - this.#firstNs, busyNs };
  }
}
