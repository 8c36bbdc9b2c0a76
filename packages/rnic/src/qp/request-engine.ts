import type { NDK_RESULT_EX } from "@ndkpi/types";
import { Pool } from "../collections/linked-queue.ts";
import { blankEntry } from "../cq/completion-ring.ts";
import type { HeldSlots } from "../cq/cq-chaos.ts";
import type { Machine } from "../machine/machine.ts";
import { Spans } from "../memory/spans.ts";
import { PostedReceive, type QueueLimits, ReceiveQueue } from "./receive-queue.ts";
import { WorkRequest } from "./work-request.ts";

/** The part of an adapter that all its queue pairs share. */
export class RequestEngine {
  readonly machine: Machine;
  /** A copy, since V8 reads the machine's limits slowly. */
  readonly maxTransferLength: number;
  // Shared, so that a thousand queue pairs need no more cache than one.
  /** @internal */ readonly spareRequests = new Pool(() => new WorkRequest());
  /** @internal */ readonly scratchResult: NDK_RESULT_EX = blankEntry();
  /** @internal */ readonly scratchSpans = new Spans();
  readonly #spareReceives = new Pool(() => new PostedReceive());

  constructor(machine: Machine) {
    this.machine = machine;
    this.maxTransferLength = machine.limits.maxTransferLength;
  }

  createReceiveQueue(domain: object, limits: QueueLimits): ReceiveQueue {
    return new ReceiveQueue(domain, limits, this.#spareReceives, this.heldSlots());
  }

  /** For a new queue; null if its requests free their slots as soon as they end. */
  heldSlots(): HeldSlots | null {
    return this.machine.chaos?.takes("slot-held-until-polled") ? { count: 0 } : null;
  }
}
