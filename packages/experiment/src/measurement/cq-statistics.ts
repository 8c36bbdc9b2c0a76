import type { ObservedCq, Observer, PolledBatch } from "@ndkpi/rnic";
import { Distribution } from "@ndkpi/trace/internal";
import type { InterruptCause } from "@ndkpi/types";
import { isMeasured } from "./measured-cq.ts";
import type { Counts } from "./result.ts";

/** Counts what happens on a run's measured CQ. */
export class CqStatistics implements Observer {
  readonly latencyNs = new Distribution();
  readonly deferralNs = new Distribution();
  /** The workload fills this, since only it knows when a request was issued. */
  readonly responseNs = new Distribution();
  moderationCalls = 0;
  readonly #causes = { unmoderated: 0, count: 0, interval: 0 };
  #cq: ObservedCq | null = null;
  #overrunNs: number | null = null;

  get cq(): ObservedCq {
    return this.#cq as ObservedCq;
  }

  get overran(): boolean {
    return this.#overrunNs !== null;
  }

  created(cq: ObservedCq): void {
    if (isMeasured(cq)) this.#cq = cq;
  }

  moderationCalled(): void {
    this.moderationCalls++;
  }

  interrupted(cq: ObservedCq, cause: InterruptCause, _tally: number, windowOpenedNs: number): void {
    if (cq !== this.#cq) return;
    this.#causes[cause]++;
    this.deferralNs.add(cq.nowNs - windowOpenedNs);
  }

  polled(cq: ObservedCq, { count, placedNs, startNs, completionCostNs }: PolledBatch): void {
    if (cq !== this.#cq) return;
    for (let index = 0; index < count; index++) {
      this.latencyNs.add(startNs + index * completionCostNs - (placedNs[index] as number));
    }
  }

  failed(cq: ObservedCq): void {
    if (cq === this.#cq) this.#overrunNs = cq.nowNs;
  }

  /** Call when nothing is left to happen. */
  counts(completions: number, originNs: number, arrivalSpanNs: number): Counts {
    return {
      completions,
      delivered: this.latencyNs.count,
      stranded: this.#overrunNs === null ? this.cq.held : 0,
      overrunAtNs: this.#overrunNs === null ? null : this.#overrunNs - originNs,
      interrupts: this.deferralNs.count,
      causes: { ...this.#causes },
      arrivalSpanNs,
      latencyNs: this.latencyNs.summary(),
      responseNs: this.responseNs.summary(),
    };
  }
}
