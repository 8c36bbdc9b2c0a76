import {
  type NDK_ADAPTER_INFO,
  STATUS_CONNECTION_ABORTED,
  STATUS_INVALID_DEVICE_REQUEST,
} from "@ndkpi/types";
import * as z from "zod";
import type { QueuePair } from "../requests/queue-pair.ts";
import { checked, expectSuccess, NdkError } from "../resources/ndk-error.ts";
import { perAdapter } from "../resources/per-adapter.ts";
import type { Connection } from "./connection.ts";
import {
  type HandshakeOptions,
  handshakeShape,
  type Peer,
  privateDataSchema,
} from "./handshake.ts";

const acceptSchema = perAdapter((info) => z.strictObject(handshakeShape(info, info.MaxCalleeData)));

export function checkAcceptOptions(
  info: NDK_ADAPTER_INFO,
  options: HandshakeOptions = {},
): Required<HandshakeOptions> {
  return checked(acceptSchema(info), options, "accept");
}

/** A peer that asks to connect. Accept it or reject it. */
export class ConnectionRequest {
  readonly peer: Peer;
  readonly #info: NDK_ADAPTER_INFO;
  #unanswered: Connection | null;

  /** @internal */
  constructor(connection: Connection, peer: Peer, info: NDK_ADAPTER_INFO) {
    this.peer = peer;
    this.#info = info;
    this.#unanswered = connection;
  }

  /** Post `qp`'s first receives before this: the peer may send at once. */
  async accept(qp: QueuePair, options: HandshakeOptions = {}): Promise<Connection> {
    const terms = checkAcceptOptions(this.#info, options);
    return this.#answer().accept(qp, this.peer, terms);
  }

  /** The peer finds `privateData` on its error. */
  async reject(privateData?: Uint8Array): Promise<void> {
    const data = checked(privateDataSchema(this.#info.MaxCalleeData), privateData, "reject");
    const connection = this.#answer();
    const status = connection.ndk.Dispatch.NdkReject(connection.ndk, data, data.length);
    await connection.close();
    // A peer that has given up needs no refusal.
    if (status !== STATUS_CONNECTION_ABORTED) expectSuccess(status, "NdkReject");
  }

  #answer(): Connection {
    const connection = this.#unanswered;
    if (!connection)
      throw new NdkError(STATUS_INVALID_DEVICE_REQUEST, "This request has been answered");
    this.#unanswered = null;
    return connection.checkOpen();
  }
}
