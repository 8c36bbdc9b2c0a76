import {
  type NDK_CONNECTOR,
  type NdkHost,
  type NTSTATUS,
  STATUS_CANCELLED,
  STATUS_CONNECTION_ABORTED,
  STATUS_CONNECTION_REFUSED,
  STATUS_SUCCESS,
} from "@ndkpi/types";
import * as z from "zod";
import type { QueuePair } from "../requests/queue-pair.ts";
import { checked, explained, NdkError } from "../resources/ndk-error.ts";
import type { ParentAdapter } from "../resources/parents.ts";
import { closed, created, statusOf, succeeded } from "../resources/pending.ts";
import { perAdapter } from "../resources/per-adapter.ts";
import { Resource } from "../resources/resource.ts";
import {
  type Endpoint,
  endpointSchema,
  localEndpoint,
  localEndpointSchema,
  queryEndpoint,
  sockaddrOf,
} from "./endpoint.ts";
import {
  type HandshakeOptions,
  handshakeShape,
  type Peer,
  queryPeer,
  termsOf,
} from "./handshake.ts";
import { SharedEndpoint } from "./shared-endpoint.ts";

export interface ConnectOptions extends HandshakeOptions {
  readonly to: Endpoint;
  /** Default: the host's address of the same family, and any free port. */
  readonly from?: Partial<Endpoint> | SharedEndpoint;
  /** Sees the peer's acceptance, and may still turn it down by returning false. */
  readonly confirm?: (peer: Peer) => boolean;
}

const connectSchema = perAdapter((info) =>
  z.strictObject({
    ...handshakeShape(info, info.MaxCallerData),
    to: endpointSchema,
    from: z
      .union([
        z.custom<SharedEndpoint>((from) => from instanceof SharedEndpoint),
        localEndpointSchema,
      ])
      .default({}),
    confirm: z
      .custom<(peer: Peer) => boolean>((confirm) => typeof confirm === "function")
      .optional(),
  }),
);

/** One end of a connection. Get one from `adapter.connect` or `listener.accept`. */
export class Connection extends Resource {
  /** @internal */
  protected override readonly kind = "connection";
  /** The interface-level object. */
  readonly ndk: NDK_CONNECTOR;
  /**
   * Resolves when either end has disconnected, the connection has broken, or this end is closed.
   * This end then disconnects by itself, which cancels the queue pair's outstanding requests.
   * Their completions, and those of earlier messages, may still be to come.
   */
  readonly disconnected: Promise<void>;
  #onDisconnected: () => void = () => {};
  readonly #host: NdkHost;
  #peer: Peer | null = null;
  /** Whether NdkDisconnect may be called. */
  #established = false;
  #goodbye: Promise<NTSTATUS> | null = null;

  /** @internal */
  constructor(host: NdkHost, ndk: NDK_CONNECTOR, ...antecedents: Resource[]) {
    super(...antecedents);
    this.#host = host;
    this.ndk = ndk;
    this.disconnected = new Promise((resolve) => {
      this.#onDisconnected = resolve;
    });
  }

  /** @internal */
  static async connect(
    adapter: ParentAdapter,
    qp: QueuePair,
    options: ConnectOptions,
  ): Promise<Connection> {
    const { to, from, confirm, ...terms } = checked(
      connectSchema(adapter.info),
      options,
      "connect",
    );
    const shared = from instanceof SharedEndpoint;
    const ndk = await created<NDK_CONNECTOR>("NdkCreateConnector", (...creation) =>
      adapter.ndk.Dispatch.NdkCreateConnector(adapter.ndk, ...creation),
    );
    const connection = new Connection(adapter.host, ndk, adapter, qp, ...(shared ? [from] : []));
    const request = [...sockaddrOf(to), ...termsOf(terms)] as const;

    return connection.#establish(qp, async () => {
      const status = await statusOf((...completion) =>
        shared
          ? ndk.Dispatch.NdkConnectWithSharedEndpoint(
              ndk,
              qp.ndk,
              from.ndk,
              ...request,
              ...completion,
            )
          : ndk.Dispatch.NdkConnect(
              ndk,
              qp.ndk,
              ...sockaddrOf(localEndpoint(adapter.host, from, to)),
              ...request,
              ...completion,
            ),
      );
      await connection.#onAnswer(connection.closing ? STATUS_CANCELLED : status, to, confirm);
    });
  }

  /** @internal */
  accept(qp: QueuePair, peer: Peer, terms: Required<HandshakeOptions>): Promise<Connection> {
    this.dependOn(qp);
    this.#peer = {
      ...peer,
      inboundReadLimit: Math.min(peer.inboundReadLimit, terms.inboundReadLimit),
      outboundReadLimit: Math.min(peer.outboundReadLimit, terms.outboundReadLimit),
    };
    return this.#establish(qp, () =>
      succeeded("NdkAccept", (...completion) =>
        this.ndk.Dispatch.NdkAccept(
          this.ndk,
          qp.ndk,
          ...termsOf(terms),
          () => this.#onDisconnected(),
          null,
          ...completion,
        ),
      ),
    );
  }

  get peer(): Peer {
    return this.#peer as Peer;
  }

  /** This end's address and port. */
  get endpoint(): Endpoint {
    return queryEndpoint(this.checkOpen().ndk, this.ndk.Dispatch.NdkGetLocalAddress);
  }

  /**
   * Ends the connection and cancels its requests. Those that are outstanding may be lost, so first
   * wait for their completions. It rejects if the connection broke or timed out, but the connection
   * has ended all the same. `close` disconnects too, and does not reject.
   */
  async disconnect(): Promise<void> {
    const status = await this.checkOpen().#sayGoodbye();
    if (status !== STATUS_SUCCESS)
      throw explained(new NdkError(status, "NdkDisconnect failed"), this.#host, this.ndk);
  }

  /** @internal */
  protected async release(): Promise<void> {
    if (this.#established) await this.#sayGoodbye();
    this.#established = false;
    await closed(this.ndk, this.ndk.Dispatch.NdkCloseConnector);
    this.#onDisconnected();
  }

  /** Unlike `setUp`, a close does not wait for this: it is how a handshake gets cancelled. */
  async #establish(qp: QueuePair, handshake: () => Promise<void>): Promise<Connection> {
    try {
      this.checkOpen();
      await qp.connectBy(handshake, this.disconnected);
      if (this.closing)
        throw new NdkError(STATUS_CANCELLED, "The connection was closed as it was made");
      this.#established = true;
      // The peer's leaving flushes nothing, and its own disconnect may be waiting for ours.
      void this.disconnected.then(() => (this.#established ? this.#sayGoodbye() : null));
      return this;
    } catch (error) {
      const { reason } = this;
      await this.close();
      throw reason ?? error;
    }
  }

  async #onAnswer(
    status: NTSTATUS,
    to: Endpoint,
    confirm?: (peer: Peer) => boolean,
  ): Promise<void> {
    const { ndk } = this;
    if (status === STATUS_SUCCESS || status === STATUS_CONNECTION_REFUSED)
      this.#peer = queryPeer(ndk);
    if (status !== STATUS_SUCCESS) {
      const failed = `Connecting to ${to.address} port ${to.port} failed`;
      throw explained(new NdkError(status, failed, this.#peer?.privateData), this.#host, ndk);
    }
    if (confirm && !confirm(this.peer)) {
      ndk.Dispatch.NdkReject(ndk, null, 0);
      throw new NdkError(STATUS_CONNECTION_ABORTED, "The peer's acceptance was turned down");
    }
    await succeeded("NdkCompleteConnect", (...completion) =>
      ndk.Dispatch.NdkCompleteConnect(ndk, () => this.#onDisconnected(), null, ...completion),
    );
  }

  #sayGoodbye(): Promise<NTSTATUS> {
    this.#goodbye ??= statusOf((...completion) =>
      this.ndk.Dispatch.NdkDisconnect(this.ndk, ...completion),
    ).finally(() => this.#onDisconnected());
    return this.#goodbye;
  }
}
