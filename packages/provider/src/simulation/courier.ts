import { type HardwareQp, Packet, Pool } from "@ndkpi/rnic/internal";
import type { NDK_QP, NDK_RESULT_EX } from "@ndkpi/types";
import type { Qp } from "../objects/qp.ts";
import { resultOf } from "./placement-stream.ts";

interface Message {
  next: Message | null;
  readonly packet: Packet;
}

/**
 * Stands in for silent sends that nobody reads, on a connection that cannot fail. Each takes a send's
 * time on the wire and completes at the peer, but touches no memory and needs no posted receive.
 */
export class Courier {
  readonly #qp: HardwareQp;
  readonly #byteCount: number;
  readonly #result: NDK_RESULT_EX;
  readonly #spare = new Pool(() => this.#newMessage());

  constructor(qp: NDK_QP, byteCount: number) {
    this.#qp = (qp as Qp).hardware;
    this.#byteCount = byteCount;
    this.#result = resultOf({ BytesTransferred: byteCount });
  }

  send(): void {
    this.#qp.flow.send(this.#spare.take().packet, "request", this.#byteCount);
  }

  #newMessage(): Message {
    const message: Message = { next: null, packet: new Packet(() => this.#onArrival(message)) };
    return message;
  }

  #onArrival(message: Message): void {
    if (message.packet.kind === "answer") {
      this.#spare.give(message);
      return;
    }
    const { peer } = this.#qp;
    peer.complete("receive", this.#result, false);
    peer.flow.send(message.packet, "answer", 0, true);
  }
}
