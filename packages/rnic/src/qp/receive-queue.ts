import type { NDK_SGE } from "@ndkpi/types";
import { LinkedQueue, type Pool } from "../collections/linked-queue.ts";
import type { HeldSlots } from "../cq/cq-chaos.ts";
import { ScatterList } from "../memory/scatter-list.ts";

export class PostedReceive extends ScatterList {
  context: unknown = undefined;
  next: PostedReceive | null = null;
}

export interface QueueLimits {
  readonly depth: number;
  readonly maxSge: number;
}

/** Buffers that wait for messages: one queue pair's, or shared by several. */
export class ReceiveQueue extends LinkedQueue<PostedReceive> implements QueueLimits {
  depth: number;
  readonly maxSge: number;
  readonly domain: object;
  readonly heldSlots: HeldSlots | null;
  /** False once a shared queue has died. Its queue pairs then complete nothing more. */
  alive = true;
  #threshold = 0;
  #onLow: (() => void) | null = null;

  constructor(
    domain: object,
    { depth, maxSge }: QueueLimits,
    pool: Pool<PostedReceive>,
    heldSlots: HeldSlots | null,
  ) {
    super(pool);
    this.heldSlots = heldSlots;
    this.depth = depth;
    this.maxSge = maxSge;
    this.domain = domain;
  }

  post(context: unknown, sgl: readonly NDK_SGE[], count: number): void {
    const receive = this.push();
    receive.context = context;
    receive.copy(sgl, count);
  }

  /** The oldest receive, intact until the host next posts one; null if there is none. */
  take(): PostedReceive | null {
    const receive = this.shift();
    if (receive) this.checkThreshold();
    return receive;
  }

  /** Calls `onLow` once, when a message leaves fewer than `threshold` receives. */
  watch(threshold: number, onLow: () => void): void {
    this.#threshold = threshold;
    this.#onLow = onLow;
  }

  checkThreshold(): void {
    if (this.size >= this.#threshold) return;
    this.#threshold = 0;
    this.#onLow?.();
  }
}
