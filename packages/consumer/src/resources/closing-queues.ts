import type { Resource } from "./resource.ts";

/**
 * An adapter's queue pairs and shared receive queues whose close has begun, each with its protection
 * domain. Their requests may name memory, so that is given up after them, whichever the user closes first.
 */
export class ClosingQueues extends Map<Resource, Resource> {
  /** Waits for those that are closing now: all of them, or one domain's. */
  async closed(domain?: Resource): Promise<void> {
    for (const [queue, itsDomain] of [...this])
      if (!domain || itsDomain === domain) await queue.close();
  }
}
