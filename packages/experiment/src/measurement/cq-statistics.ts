import type { ObservedCq, Observer } from "@ndkpi/rnic";
import { Distribution } from "@ndkpi/trace/internal";
import type { InterruptCause } from "@ndkpi/types";
import type { Finished } from "./end.ts";
import { isMeasured } from "./measured-cq.ts";

/** Counts what happens on the measured host's CQs. */
export class CqStatistics implements Observer {
  /** Of requests, and not of sends. */
  readonly latencyNs = new Distribution();
  readonly deferralNs = new Distribution();
  /** The workload fills this, since only it knows when a request was issued. */
  readonly responseNs = new Distribution();
  readonly causes = { unmoderated: 0, count: 0, interval: 0 };
  moderationCalls = 0;
  lastFinishedNs = 0;
  /** When the first CQ overran, on either host. */
  overrunNs: number | null = null;
  /** Hears of each value of `latencyNs`. */
  onLatency: ((latencyNs: number, placedNs: number, queue: number) => void) | null = null;

  get overran(): boolean {
    return this.overrunNs !== null;
  }

  moderationCalled(cq: ObservedCq): void {
    if (isMeasured(cq)) this.moderationCalls++;
  }

  interrupted(cq: ObservedCq, cause: InterruptCause, _tally: number, windowOpenedNs: number): void {
    if (!isMeasured(cq)) return;
    this.causes[cause]++;
    this.deferralNs.add(cq.nowNs - windowOpenedNs);
  }

  failed(cq: ObservedCq): void {
    this.overrunNs ??= cq.nowNs;
  }

  /** A closed loop's request is done with. */
  finished({ respondedNs, doneNs }: Finished, issuedNs: number): void {
    this.responseNs.add(respondedNs - issuedNs);
    this.lastFinishedNs = Math.max(this.lastFinishedNs, doneNs);
  }
}
