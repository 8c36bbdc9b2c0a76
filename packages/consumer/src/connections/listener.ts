import { type NDK_CONNECTOR, type NDK_LISTENER, STATUS_CANCELLED } from "@ndkpi/types";
import type { QueuePair } from "../requests/queue-pair.ts";
import { checked, NdkError } from "../resources/ndk-error.ts";
import type { ParentAdapter } from "../resources/parents.ts";
import { closed, created, succeeded } from "../resources/pending.ts";
import { Resource } from "../resources/resource.ts";
import { Connection } from "./connection.ts";
import { ConnectionRequest, checkAcceptOptions } from "./connection-request.ts";
import {
  type Endpoint,
  localEndpoint,
  localEndpointSchema,
  queryEndpoint,
  sockaddrOf,
} from "./endpoint.ts";
import { type HandshakeOptions, queryPeer } from "./handshake.ts";

/** Takes connection requests. Closing it closes its connections; to only stop taking more, `pause`. */
export class Listener extends Resource {
  /** @internal */
  protected override readonly kind = "listener";
  /** The interface-level object. */
  readonly ndk: NDK_LISTENER;
  readonly #adapter: ParentAdapter;
  readonly #backlog: ConnectionRequest[] = [];
  readonly #waiting = new Set<(request: ConnectionRequest | null) => void>();
  #endpoint: Endpoint | null = null;

  private constructor(adapter: ParentAdapter, ndk: NDK_LISTENER) {
    super(adapter);
    this.ndk = ndk;
    this.#adapter = adapter;
  }

  /** @internal */
  static async create(adapter: ParentAdapter, at: Partial<Endpoint>): Promise<Listener> {
    const address = sockaddrOf(
      localEndpoint(adapter.host, checked(localEndpointSchema, at, "listen")),
    );
    const onRequest = (_: unknown, connector: NDK_CONNECTOR): void =>
      listener.#onRequest(connector);
    const ndk = await created<NDK_LISTENER>("NdkCreateListener", (...creation) =>
      adapter.ndk.Dispatch.NdkCreateListener(adapter.ndk, onRequest, null, ...creation),
    );
    const listener: Listener = new Listener(adapter, ndk);
    return listener.setUp(async () => {
      await succeeded("NdkListen", (...completion) =>
        ndk.Dispatch.NdkListen(ndk, ...address, ...completion),
      );
      listener.#endpoint = queryEndpoint(ndk, ndk.Dispatch.NdkGetLocalAddress);
    });
  }

  /** Where it listens, or did: disabling NDK can close it at any time. */
  get endpoint(): Endpoint {
    return { ...(this.#endpoint as Endpoint) };
  }

  /** Every request, until the listener is closed. */
  async *requests(): AsyncGenerator<ConnectionRequest, void> {
    for (let request = await this.#next(); request; request = await this.#next()) yield request;
  }

  /** Waits for the next request, and accepts it on `qp`. */
  async accept(qp: QueuePair, options?: HandshakeOptions): Promise<Connection> {
    // First, so that a mistake does not leave a peer's request unanswered.
    checkAcceptOptions(this.#adapter.info, options);
    const request = await this.#next(qp);
    if (request) return request.accept(qp, options);
    throw new NdkError(
      STATUS_CANCELLED,
      `The ${this.closing ? "listener" : "queue pair"} was closed before a request came`,
    );
  }

  /** Refuses requests, as if nobody listened. */
  pause(): void {
    this.checkOpen().ndk.Dispatch.NdkControlConnectEvents(this.ndk, true);
  }

  resume(): void {
    this.checkOpen().ndk.Dispatch.NdkControlConnectEvents(this.ndk, false);
  }

  /** @internal */
  protected override stop(): void {
    for (const wake of this.#waiting) wake(null);
  }

  /** @internal */
  protected release(): Promise<void> {
    return closed(this.ndk, this.ndk.Dispatch.NdkCloseListener);
  }

  #onRequest(connector: NDK_CONNECTOR): void {
    const connection = new Connection(this.#adapter.host, connector, this);
    const peer = queryPeer(connector);
    if (!peer) {
      void connection.close();
      return;
    }
    const request = new ConnectionRequest(connection, peer, this.#adapter.info);
    const [wake] = this.#waiting;
    if (wake) wake(request);
    else this.#backlog.push(request);
  }

  /** Null once the listener, or the queue pair that the request is for, is closed. */
  async #next(qp?: QueuePair): Promise<ConnectionRequest | null> {
    const isOver = this.closing || qp?.closing;
    const request = isOver ? null : (this.#backlog.shift() ?? (await this.#wait(qp)));
    if (this.reason) throw this.reason;
    return request;
  }

  #wait(qp: QueuePair | undefined): Promise<ConnectionRequest | null> {
    return new Promise((resolve) => {
      const wake = (request: ConnectionRequest | null = null): void => {
        this.#waiting.delete(wake);
        qp?.onClosing.delete(wake);
        resolve(request);
      };
      this.#waiting.add(wake);
      qp?.onClosing.add(wake);
    });
  }
}
