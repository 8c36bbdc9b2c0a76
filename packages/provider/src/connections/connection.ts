import { type HardwareQp, type Machine, Timer } from "@ndkpi/rnic/internal";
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
import { type Line, NO_DATA, type Offer, type Signal } from "./handshake-line.ts";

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
  readonly counters: Record<"Connect" | "Accept" | "ConnectFailure" | "ConnectionError", number>;
  /** Queues an event callback to the consumer. */
  announce(callback: () => void): void;
  /** The handshake has failed, and its queue pair is free again. */
  onFailed(): void;
}

/** The handshakes of one connection, as one side sees them. */
export class Connection {
  readonly line: Line;
  readonly #owner: ConnectionOwner;
  readonly #timeout = new Timer("timer", () => this.#onTimeout());
  #state: ConnectionState;
  #qp: HardwareQp | null = null;
  #ours: Offer | null = null;
  #theirs: Offer | null;
  #privateData: Uint8Array | null;
  #pending: Complete | null = null;
  #onDisconnect: OnDisconnect = null;
  #abandoned = false;
  #cause: string | null = null;
  /** The peer has disconnected, and waits for this side's consumer to do so too. */
  #owesAnswer = false;
  /** What NdkDisconnect gives once the connection has ended. */
  #endStatus: NTSTATUS = STATUS_SUCCESS;

  /** `theirs` is the request that a listener received, or null for an outgoing connection. */
  constructor(owner: ConnectionOwner, line: Line, theirs: Offer | null) {
    this.line = line;
    this.#owner = owner;
    this.#theirs = theirs;
    this.#privateData = theirs && this.#padded(theirs.privateData, owner.info.MaxCallerData);
    this.#state = theirs ? "requested" : "connecting";
    line.onSignal = (signal) => this.#onSignal(signal);
  }

  get state(): ConnectionState {
    return this.#state;
  }

  /** Whether it is established, and has not ended. */
  get isActive(): boolean {
    return this.#established() && this.#state !== "ended";
  }

  get mayDisconnect(): boolean {
    return this.#established() && this.#state !== "disconnecting";
  }

  /** Why it broke, or why the peer's provider refused it. Null if that is not known. */
  get cause(): string | null {
    return this.#cause ?? this.#qp?.cause ?? this.line.other.refusal;
  }

  /** Whether it has ended without the disconnect event that its consumer asked for. */
  get endedUnannounced(): boolean {
    return this.#state === "ended" && this.#onDisconnect !== null;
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
    this.#establish("Connect");
  }

  reject(privateData: Uint8Array): void {
    this.line.send({ kind: "reject", privateData });
    this.#fail(STATUS_CONNECTION_ABORTED);
  }

  /** Returns STATUS_PENDING if the peer must be asked, and else how the disconnect has ended. */
  disconnect(complete: Complete): NTSTATUS {
    if (!this.mayDisconnect) return STATUS_CONNECTION_INVALID;
    if (this.isActive) this.#loseRequests();
    // After the peer has left, only requests that are still on their way need the handshake.
    const isQuiet = this.#state === "left" && this.#qp?.requests.size === 0;
    this.#answer();
    if (isQuiet || this.#state === "ended") {
      this.#end(this.#endStatus);
      return this.#endStatus;
    }
    this.#state = "disconnecting";
    // First, so that the goodbye follows every request that does not wait for a read.
    this.#qp?.drain();
    this.line.send({ kind: "disconnect" });
    return this.#await(complete);
  }

  /** Gives the connection up, and tells the peer. `why` ends a sentence that names the connection. */
  abort(status: NTSTATUS, why?: string): void {
    if (this.#state === "ended" || this.#state === "failed") return;
    if (why && this.isActive && this.#qp) {
      this.#cause = `the connection of ${this.#qp.name} ${why}`;
      this.#qp.blame(this.#cause);
    }
    this.line.send({ kind: "abort" });
    this.#break(status);
  }

  close(): void {
    if (!this.#established()) {
      this.#qp?.flush();
      if (this.#state === "requested") this.reject(NO_DATA);
      else this.abort(STATUS_CANCELLED);
      return;
    }
    if (this.isActive && this.#chaos?.takes("abortive-close")) {
      this.#qp?.blame(
        `the connector of ${this.#qp.name} was closed before a disconnect had completed`,
      );
      this.line.send({ kind: "abort" });
    } else if (this.#state === "connected") this.line.send({ kind: "disconnect" });
    this.#answer();
    this.#end(STATUS_CANCELLED);
  }

  get #chaos(): Machine["chaos"] {
    return this.line.machine.chaos;
  }

  #onSignal(signal: Signal): void {
    const { MaxCalleeData } = this.#owner.info;
    switch (signal.kind) {
      case "accept":
        this.#theirs = signal.offer;
        this.#privateData = this.#padded(signal.offer.privateData, MaxCalleeData);
        this.#state = "accepted";
        this.#settle(STATUS_SUCCESS);
        break;
      case "reject":
        this.#privateData = this.#padded(signal.privateData, MaxCalleeData);
        this.#abandoned = this.#state !== "connecting";
        this.#fail(this.#abandoned ? STATUS_CONNECTION_ABORTED : STATUS_CONNECTION_REFUSED);
        break;
      case "ready":
        this.#establish("Accept");
        this.#settle(STATUS_SUCCESS);
        break;
      case "disconnect":
        this.#onPeerLeaves();
        break;
      case "disconnected":
        if (this.#state !== "disconnecting") break;
        if (this.#chaos?.takes("optional-indication")) this.#indicate(0);
        this.#end(STATUS_SUCCESS);
        break;
      case "abort":
        this.#abandoned = !this.#established();
        this.#break(STATUS_CONNECTION_ABORTED);
    }
  }

  #onPeerLeaves(): void {
    const crosses = this.#state === "disconnecting";
    // First, so that a deferred chain reaches the peer before the answer ends its queue pair.
    this.#qp?.drain();
    this.#owesAnswer = true;
    if (crosses || !this.#chaos?.takes("unanswered-disconnect")) this.#answer();
    if (!crosses) this.#state = "left";
    if (!(crosses && this.#chaos?.takes("optional-indication"))) this.#indicate(0);
  }

  #answer(): void {
    if (this.#owesAnswer) this.line.send({ kind: "disconnected" });
    this.#owesAnswer = false;
  }

  /** Under chaos, stops the queue pair before the handshake, as an InfiniBand provider does. */
  #loseRequests(): void {
    const [qp, chaos] = [this.#qp as HardwareQp, this.#chaos];
    const { size } = qp.requests;
    if (size + qp.peer.requests.size === 0 || !chaos?.takes("lost-at-disconnect")) return;
    if (size > 0) qp.blame(`${qp.name} was disconnected with ${size} of its requests outstanding`);
    if (size > 0 && chaos.below("lost-at-disconnect", 2) === 0) {
      this.#state = "disconnecting";
      this.abort(STATUS_CONNECTION_ABORTED);
    } else qp.end();
  }

  #onTimeout(): void {
    const why =
      this.line.machine.port.blocked || this.line.other.machine.port.blocked
        ? "a link is not up"
        : "the peer's consumer did not call NdkDisconnect in turn";
    this.abort(STATUS_IO_TIMEOUT, `timed out in NdkDisconnect: ${why}`);
  }

  #padded(data: Uint8Array, limit: number): Uint8Array {
    if (data.length >= limit || !this.#chaos?.takes("padded-private-data")) return data;
    const padded = new Uint8Array(
      limit - this.#chaos.below("padded-private-data", limit - data.length),
    );
    padded.set(data);
    return padded;
  }

  #established(): boolean {
    return ["connected", "disconnecting", "left", "ended"].includes(this.#state);
  }

  #establish(counter: "Connect" | "Accept"): void {
    this.#state = "connected";
    this.#owner.counters[counter]++;
    this.#qp?.connect((this.#theirs as Offer).qp, this.line.flow, this.readLimits.outbound);
  }

  #break(status: NTSTATUS): void {
    if (!this.#established()) {
      this.#fail(status);
      return;
    }
    const hasDisconnected = this.#state === "disconnecting";
    if (!hasDisconnected) this.#owner.counters.ConnectionError++;
    this.#end(status, status === STATUS_IO_TIMEOUT ? status : STATUS_CANCELLED);
    this.#indicate(status, hasDisconnected);
  }

  #end(callStatus: NTSTATUS, firstRequestStatus: NTSTATUS = STATUS_CANCELLED): void {
    this.#state = "ended";
    this.#endStatus = callStatus;
    this.#owesAnswer = false;
    // The peer may still wait for the answer to a disconnect that crossed ours.
    this.line.onSignal = ({ kind }) => {
      if (kind === "disconnect") this.line.send({ kind: "disconnected" });
    };
    this.#qp?.end(firstRequestStatus);
    this.#settle(callStatus);
  }

  #fail(status: NTSTATUS): void {
    this.#state = "failed";
    this.#owner.counters.ConnectFailure++;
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

  /** Gives the disconnect event, unless it has been given. */
  #indicate(reason: number, hasDisconnected: boolean = this.#state === "disconnecting"): void {
    const [onDisconnect, qp, chaos] = [this.#onDisconnect, this.#qp as HardwareQp, this.#chaos];
    if (!onDisconnect) return;
    this.#onDisconnect = null;
    if (!hasDisconnected && chaos?.takes("early-indication"))
      for (const cq of [qp.receiveCq, qp.initiatorCq]) cq.conceal(qp);
    const given = chaos?.undefinedField(reason) ?? reason;
    this.#owner.announce(() => onDisconnect(given));
  }
}
