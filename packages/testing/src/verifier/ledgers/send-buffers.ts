import type { Tracked } from "../rules/check.ts";
import type { Request } from "./request.ts";
import { Snapshot } from "./snapshot.ts";

/** Watches the bytes of each send and write for as long as the adapter may read them. */
export class SendBuffers {
  readonly #outgoing = new Map<Request, Snapshot>();
  /** Receives and reads, silent ones too: the adapter itself may change what they name. */
  readonly #incoming = new Map<Request, readonly Uint8Array[]>();
  readonly #changed = new WeakSet<Request>();

  watch(request: Request, views: readonly Uint8Array[]): void {
    if (views.length === 0) return;
    if (request.isReceive || request.name === "NdkRead") {
      this.#incoming.set(request, views);
      for (const snapshot of this.#outgoing.values()) snapshot.excuse(views);
    } else if (!request.silent) {
      const snapshot = new Snapshot(views);
      for (const [other, incoming] of this.#incoming) {
        if (other.silent && other.number < other.queue.latestCompleted)
          this.#incoming.delete(other);
        else snapshot.excuse(incoming);
      }
      this.#outgoing.set(request, snapshot);
    }
  }

  /** The adapter is done with the request. Says whether its bytes had changed by the first such moment. */
  release(request: Request): boolean {
    if (this.#outgoing.get(request)?.changed) this.#changed.add(request);
    this.#outgoing.delete(request);
    this.#incoming.delete(request);
    return this.#changed.has(request);
  }

  releaseAllOf(qp: Tracked): void {
    for (const request of [...this.#outgoing.keys(), ...this.#incoming.keys()])
      if (request.queue.owner === qp) this.release(request);
  }
}
