import type { NDK_SGE } from "@ndkpi/types";
import { LinkedQueue, type Pool } from "../collections/linked-queue.ts";
import type { HeldSlots } from "../cq/cq-chaos.ts";
import { ScatterList } from "../memory/scatter-list.ts";

export class PostedReceive extends ScatterList {
  context: unknown = undefined;
  next: PostedReceive | null = null;
}

/** Buffers that wait for messages: one queue pair's, or shared by several. */
export class ReceiveQueue {
  readonly domain: object;
  readonly heldSlots: HeldSlots | null;
  /** False once a shared queue has died. Its queue pairs then complete nothing more. */
  alive = true;
  readonly #receives: LinkedQueue<PostedReceive>;
  #threshold = 0;
  #onLow: (() => void) | null = null;

  constructor(domain: object, pool: Pool<PostedReceive>, heldSlots: HeldSlots | null) {
    this.heldSlots = heldSlots;
    this.#receives = new LinkedQueue(pool);
    this.domain = domain;
  }

  get size(): number {
    return this.#receives.size;
  }

  post(context: unknown, sgl: readonly NDK_SGE[], count: number): void {
    const receive = this.#receives.push();
    receive.context = context;
    receive.copy(sgl, count);
  }

  /** The oldest receive, intact until the host next posts one; null if there is none. */
  take(): PostedReceive | null {
    const receive = this.#receives.shift();
    if (receive) this.checkThreshold();
    return receive;
  }

  /** Calls `onLow` once, when a message leaves fewer than `threshold` receives. */
  watch(threshold: number, onLow: () => void): void {
    this.#threshold = threshold;
    this.#onLow = onLow;
  }

  checkThreshold(): void {
    if (this.#receives.size >= this.#threshold) return;
    this.#threshold = 0;
    this.#onLow?.();
  }
}
