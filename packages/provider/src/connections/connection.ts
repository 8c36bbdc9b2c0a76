import { type HardwareQp, Timer } from "@ndkpi/rnic/internal";
import {
  type NDK_ADAPTER_INFO,
  type NTSTATUS,
  STATUS_CANCELLED,
  STATUS_CONNECTION_ABORTED,
  STATUS_CONNECTION_INVALID,
  STATUS_CONNECTION_REFUSED,
  STATUS_IO_TIMEOUT,
  STATUS_PENDING,
  STATUS_SUCCESS,
} from "@ndkpi/types";
import type { Line, Offer, Signal } from "./handshake-line.ts";

/** How long a handshake waits for the peer. An assumption. */
const TIMEOUT_NS = 1_000_000_000;

/**
 *     active:   connecting → accepted  ─┐
 *                                       ├→ connected → disconnecting or left → ended
 *     passive:  requested  → accepting ─┘
 *
 * Any state before "connected" can go to "failed", which leaves the queue pair unused.
 */
export type ConnectionState =
  | "connecting"
  | "accepted"
  | "requested"
  | "accepting"
  | "connected"
  | "disconnecting"
  | "left"
  | "ended"
  | "failed";

export type OnDisconnect = ((reason: number) => void) | null;

/** Ends a call that returned STATUS_PENDING. */
export type Complete = (status: NTSTATUS) => void;

/** What a connection needs of the connector that holds it. */
export interface ConnectionOwner {
  readonly info: NDK_ADAPTER_INFO;
  /** Queues an event callback to the consumer. */
  announce(callback: () => void): void;
  /** The handshake has failed, and its queue pair is free again. */
  onFailed(): void;
}

/** The handshakes of one connection, as one side sees them. */
export class Connection {
  readonly line: Line;
  readonly #owner: ConnectionOwner;
  readonly #timeout = new Timer("timer", () => this.abort(STATUS_IO_TIMEOUT));
  #state: ConnectionState;
  #qp: HardwareQp | null = null;
  #ours: Offer | null = null;
  #theirs: Offer | null;
  #privateData: Uint8Array | null;
  #pending: Complete | null = null;
  #onDisconnect: OnDisconnect = null;
  #abandoned = false;

  /** `theirs` is the request that a listener received, or null for an outgoing connection. */
  constructor(owner: ConnectionOwner, line: Line, theirs: Offer | null) {
    this.line = line;
    this.#owner = owner;
    this.#theirs = theirs;
    this.#privateData = theirs?.privateData ?? null;
    this.#state = theirs ? "requested" : "connecting";
    line.onSignal = (signal) => this.#onSignal(signal);
  }

  get state(): ConnectionState {
    return this.#state;
  }

  /** Whether the peer gave up a handshake that it had begun or accepted. */
  get abandoned(): boolean {
    return this.#abandoned;
  }

  /** What came with the peer's request, acceptance or rejection. */
  get privateData(): Uint8Array | null {
    return this.#privateData;
  }

  /** Each limit is the least of the adapter's, this side's and the peer's opposite. */
  get readLimits(): { inbound: number; outbound: number } {
    const { MaxInboundReadLimit, MaxOutboundReadLimit } = this.#owner.info;
    return {
      inbound: Math.min(
        MaxInboundReadLimit,
        this.#ours?.inboundReadLimit ?? Infinity,
        this.#theirs?.outboundReadLimit ?? 0,
      ),
      outbound: Math.min(
        MaxOutboundReadLimit,
        this.#ours?.outboundReadLimit ?? Infinity,
        this.#theirs?.inboundReadLimit ?? 0,
      ),
    };
  }

  /** Waits for the peer's answer to our request or acceptance. */
  offer(offer: Offer, complete: Complete): NTSTATUS {
    this.#qp = offer.qp;
    this.#ours = offer;
    return this.#await(complete);
  }

  accept(offer: Offer, onDisconnect: OnDisconnect, complete: Complete): NTSTATUS {
    this.#state = "accepting";
    this.#onDisconnect = onDisconnect;
    this.line.send({ kind: "accept", offer });
    return this.offer(offer, complete);
  }

  confirm(onDisconnect: OnDisconnect): void {
    this.#onDisconnect = onDisconnect;
    this.line.send({ kind: "ready" });
    this.#establish();
  }

  reject(privateData: Uint8Array): void {
    this.line.send({ kind: "reject", privateData });
    this.#fail(STATUS_CONNECTION_ABORTED);
  }

  /** Returns STATUS_SUCCESS if the peer need not be asked. */
  disconnect(complete: Complete): NTSTATUS {
    // After the peer has left, only requests that are still on their way need the handshake.
    const isQuiet = this.#state === "left" && this.#qp?.requests.size === 0;
    if (isQuiet || this.#state === "ended") {
      this.#end(STATUS_SUCCESS);
      return STATUS_SUCCESS;
    }
    if (this.#state !== "connected" && this.#state !== "left") return STATUS_CONNECTION_INVALID;
    this.#state = "disconnecting";
    // First, so that the goodbye follows every request that does not wait for a read.
    this.#qp?.drain();
    this.line.send({ kind: "disconnect" });
    return this.#await(complete);
  }

  /** Gives the connection up, and tells the peer. */
  abort(status: NTSTATUS): void {
    if (this.#state === "ended" || this.#state === "failed") return;
    this.line.send({ kind: "abort" });
    this.#break(status);
  }

  close(): void {
    if (this.#established()) {
      if (this.#state === "connected") this.line.send({ kind: "disconnect" });
      this.#end(STATUS_CANCELLED);
    } else {
      this.#qp?.flush();
      if (this.#state === "requested") this.reject(new Uint8Array(0));
      else this.abort(STATUS_CANCELLED);
    }
  }

  #onSignal(signal: Signal): void {
    switch (signal.kind) {
      case "accept":
        this.#theirs = signal.offer;
        this.#privateData = signal.offer.privateData;
        this.#state = "accepted";
        this.#settle(STATUS_SUCCESS);
        break;
      case "reject":
        this.#privateData = signal.privateData;
        this.#abandoned = this.#state !== "connecting";
        this.#fail(this.#abandoned ? STATUS_CONNECTION_ABORTED : STATUS_CONNECTION_REFUSED);
        break;
      case "ready":
        this.#establish();
        this.#settle(STATUS_SUCCESS);
        break;
      case "disconnect":
        // First, so that a deferred chain reaches the peer before the answer ends its queue pair.
        this.#qp?.drain();
        this.line.send({ kind: "disconnected" });
        if (this.#state === "connected") this.#state = "left";
        this.#reportDisconnect(0);
        break;
      case "disconnected":
        if (this.#state === "disconnecting") this.#end(STATUS_SUCCESS);
        break;
      case "abort":
        this.#abandoned = !this.#established();
        this.#break(STATUS_CONNECTION_ABORTED);
    }
  }

  #established(): boolean {
    return ["connected", "disconnecting", "left", "ended"].includes(this.#state);
  }

  #establish(): void {
    this.#state = "connected";
    this.#qp?.connect((this.#theirs as Offer).qp, this.readLimits.outbound);
  }

  #break(status: NTSTATUS): void {
    if (!this.#established()) {
      this.#fail(status);
      return;
    }
    // A disconnect that meets a broken connection has got what it asked for.
    const timedOut = status === STATUS_IO_TIMEOUT;
    this.#end(timedOut ? status : STATUS_SUCCESS, timedOut ? status : STATUS_CANCELLED);
    this.#reportDisconnect(status);
  }

  #end(callStatus: NTSTATUS, firstRequestStatus: NTSTATUS = STATUS_CANCELLED): void {
    this.#state = "ended";
    // The peer may still wait for the answer to a disconnect that crossed ours.
    this.line.onSignal = ({ kind }) => {
      if (kind === "disconnect") this.line.send({ kind: "disconnected" });
    };
    this.#qp?.end(firstRequestStatus);
    this.#settle(callStatus);
  }

  #fail(status: NTSTATUS): void {
    this.#state = "failed";
    this.line.onSignal = null;
    this.#settle(status);
    this.#qp = null;
    this.#owner.onFailed();
  }

  #await(complete: Complete): NTSTATUS {
    const { clock } = this.line.machine;
    this.#pending = complete;
    clock.schedule(this.#timeout, clock.nowNs + TIMEOUT_NS);
    return STATUS_PENDING;
  }

  #settle(status: NTSTATUS): void {
    this.line.machine.clock.cancel(this.#timeout);
    this.#pending?.(status);
    this.#pending = null;
  }

  #reportDisconnect(reason: number): void {
    const onDisconnect = this.#onDisconnect;
    this.#onDisconnect = null;
    if (onDisconnect) this.#owner.announce(() => onDisconnect(reason));
  }
}
