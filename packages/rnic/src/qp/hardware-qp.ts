import {
  NdkOperationTypeRead,
  type NTSTATUS,
  STATUS_CANCELLED,
  STATUS_IO_TIMEOUT,
  STATUS_SUCCESS,
} from "@ndkpi/types";
import type { HardwareCq } from "../cq/hardware-cq.ts";
import type { Machine } from "../machine/machine.ts";
import { Timer } from "../time/timer.ts";
import { InitiatorQueue } from "./initiator-queue.ts";
import type { ReceiveQueue } from "./receive-queue.ts";
import type { RequestEngine } from "./request-engine.ts";
import { cancelReceives, respond } from "./responder.ts";
import type { WorkRequest } from "./work-request.ts";

export interface QpOptions {
  readonly domain: object;
  readonly context: unknown;
  readonly receiveCq: HardwareCq;
  readonly initiatorCq: HardwareCq;
  readonly sharedReceives: ReceiveQueue | null;
  readonly maxTransferLength: number;
  /** An error has ended the connection. */
  readonly onFailed: () => void;
}

/** "draining" takes no new requests, but still serves the peer's. */
export type QpState = "idle" | "connected" | "draining" | "ended";

/** A queue pair in the adapter. */
export class HardwareQp {
  readonly engine: RequestEngine;
  readonly machine: Machine;
  readonly domain: object;
  readonly context: unknown;
  readonly receiveCq: HardwareCq;
  readonly initiatorCq: HardwareCq;
  readonly maxTransferLength: number;
  readonly receives: ReceiveQueue;
  readonly requests: InitiatorQueue;

  readonly #options: QpOptions;
  // An event of its own, because a CQ dies in the middle of placing a completion.
  readonly #cqDeath = new Timer("placement", () => this.fail(STATUS_CANCELLED));

  #state: QpState = "idle";
  #peer: HardwareQp = this;
  #readLimit = 0;

  constructor(engine: RequestEngine, options: QpOptions) {
    this.engine = engine;
    this.machine = engine.machine;
    this.domain = options.domain;
    this.context = options.context;
    this.receiveCq = options.receiveCq;
    this.initiatorCq = options.initiatorCq;
    this.maxTransferLength = options.maxTransferLength;
    this.receives = options.sharedReceives ?? engine.createReceiveQueue(options.domain);
    this.requests = new InitiatorQueue(this);

    this.#options = options;
    for (const cq of [this.receiveCq, this.initiatorCq]) {
      cq.dependents.add(this.#cqDeath);
      if (!cq.alive) this.#state = "ended";
    }
  }

  get state(): QpState {
    return this.#state;
  }

  get peer(): HardwareQp {
    return this.#peer;
  }

  get readLimit(): number {
    return this.#readLimit;
  }

  connect(peer: HardwareQp, readLimit: number): void {
    this.#peer = peer;
    this.#readLimit = readLimit;
    this.#state = "connected";
  }

  drain(): void {
    if (this.#state !== "connected") return;
    this.#state = "draining";
    this.requests.ring();
  }

  /** Cancels all that is outstanding. A shared queue's receives are not this queue pair's to cancel. */
  flush(firstStatus: NTSTATUS = STATUS_CANCELLED): void {
    this.requests.flush(firstStatus);
    if (!this.#options.sharedReceives) cancelReceives(this);
  }

  /** Ends the connection for good. The oldest request completes with `firstStatus`. */
  end(firstStatus: NTSTATUS = STATUS_CANCELLED): void {
    this.#state = "ended";
    this.flush(firstStatus);
    for (const cq of [this.receiveCq, this.initiatorCq]) cq.catchUp();
  }

  /** As `end`, for an error that this adapter found. */
  fail(firstStatus: NTSTATUS): void {
    if (this.#state === "ended") return;
    this.end(firstStatus);
    this.#options.onFailed();
  }

  close(): void {
    this.end();
    for (const cq of [this.receiveCq, this.initiatorCq]) cq.dependents.delete(this.#cqDeath);
  }

  /** Carries out a request that has arrived, and sends the answer back. */
  serve(request: WorkRequest, from: HardwareQp): void {
    const listening = this.#peer === from && this.#state !== "ended";
    const status = listening ? respond(this, request) : STATUS_IO_TIMEOUT;
    const { fabric, port, clock } = this.machine;
    const answerBytes =
      status === STATUS_SUCCESS && request.type === NdkOperationTypeRead
        ? request.buffers.byteCount
        : 0;
    request.status = status;
    fabric.carry(request.packet, port, from.machine.port, answerBytes, clock.nowNs);
    // After the answer, so that the peer learns which request failed before it learns of the break.
    if (listening && status !== STATUS_SUCCESS) this.fail(STATUS_CANCELLED);
  }
}
