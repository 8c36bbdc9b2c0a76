import type { Resource } from "./resource.ts";

/**
 * An adapter's queue pairs and shared receive queues whose close has begun. Their requests may name
 * any memory, so memory is given up only after them, in whatever order the user asks.
 */
export class ClosingQueues extends Set<Resource> {
  async allClosed(): Promise<void> {
    for (const queue of this) await queue.close();
  }
}
