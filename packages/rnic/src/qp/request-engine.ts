import type { NDK_RESULT_EX } from "@ndkpi/types";
import { Pool } from "../collections/linked-queue.ts";
import { blankEntry } from "../cq/completion-ring.ts";
import type { Machine } from "../machine/machine.ts";
import { Spans } from "../memory/spans.ts";
import { PostedReceive, ReceiveQueue } from "./receive-queue.ts";
import { WorkRequest } from "./work-request.ts";

/** The part of an adapter that all its queue pairs share. It takes one request at a time. */
export class RequestEngine {
  readonly machine: Machine;
  // Shared, so that a thousand queue pairs need no more cache than one.
  /** @internal */ readonly spareRequests = new Pool(() => new WorkRequest());
  /** @internal */ readonly scratchResult: NDK_RESULT_EX = blankEntry();
  /** @internal */ readonly scratchSpans = new Spans();
  readonly #spareReceives = new Pool(() => new PostedReceive());
  #busyUntilNs = 0;

  constructor(machine: Machine) {
    this.machine = machine;
  }

  createReceiveQueue(domain: object): ReceiveQueue {
    return new ReceiveQueue(domain, this.#spareReceives);
  }

  /**
   * Books the adapter's time for one request, and returns when it is ready to leave.
   * @internal
   */
  processRequest(): number {
    const { clock, profile } = this.machine;
    this.#busyUntilNs = Math.max(clock.nowNs, this.#busyUntilNs) + profile.requestNs;
    return this.#busyUntilNs;
  }
}
