import {
  NDK_OP_FLAG_SILENT_SUCCESS,
  type NDK_RESULT_EX,
  NdkOperationTypeRead,
  NdkOperationTypeReceive,
  NdkOperationTypeReceiveAndInvalidate,
  type NTSTATUS,
  STATUS_BUFFER_OVERFLOW,
  STATUS_CANCELLED,
  STATUS_IO_TIMEOUT,
  STATUS_SUCCESS,
} from "@ndkpi/types";
import type { Chaos } from "../chaos/chaos.ts";
import type { HardwareCq } from "../cq/hardware-cq.ts";
import type { Machine } from "../machine/machine.ts";
import { Flow } from "../network/flow.ts";
import { Timer } from "../time/timer.ts";
import { InitiatorQueue } from "./initiator-queue.ts";
import type { ReceiveQueue } from "./receive-queue.ts";
import type { RequestEngine } from "./request-engine.ts";
import { cancelReceives, respond } from "./responder.ts";
import { reorderDma } from "./unordered-dma.ts";
import { OPERATION_NAMES, type WorkRequest } from "./work-request.ts";

export interface QpOptions {
  readonly domain: object;
  readonly context: unknown;
  readonly receiveCq: HardwareCq;
  readonly initiatorCq: HardwareCq;
  readonly receives: ReceiveQueue;
  readonly sharesReceives: boolean;
  /** Such as "host1 QP 1". */
  readonly name: string;
  /** An error has ended the connection. */
  readonly onFailed: () => void;
  /** Hears its `cause`. */
  readonly onCause: (cause: string) => void;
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
  readonly name: string;
  readonly receives: ReceiveQueue;
  readonly sharesReceives: boolean;
  readonly requests: InitiatorQueue;
  /** The first thing that went wrong with its connection. */
  cause: string | null = null;

  readonly #options: QpOptions;
  // An event of its own, because a CQ dies in the middle of placing a completion.
  readonly #cqDeath = new Timer("placement", () => {
    const dead = this.receiveCq.alive ? this.initiatorCq : this.receiveCq;
    if (this.#state === "ended") return;
    const how =
      dead.status === STATUS_BUFFER_OVERFLOW ? `overran its depth of ${dead.depth}` : "broke";
    this.blame(`${this.name} died when its CQ ${dead.id} ${how}`);
    this.fail(STATUS_CANCELLED);
  });

  #state: QpState = "idle";
  #peer: HardwareQp = this;
  #flow: Flow | null = null;
  #readLimit = 0;

  constructor(engine: RequestEngine, options: QpOptions) {
    this.engine = engine;
    this.machine = engine.machine;
    this.domain = options.domain;
    this.context = options.context;
    this.receiveCq = options.receiveCq;
    this.initiatorCq = options.initiatorCq;
    this.name = options.name;
    this.receives = options.receives;
    this.sharesReceives = options.sharesReceives;
    this.requests = new InitiatorQueue(this);

    this.#options = options;
    for (const cq of [this.receiveCq, this.initiatorCq]) {
      cq.dependents.add(this.#cqDeath);
      if (!cq.alive || !this.receives.alive) this.#state = "ended";
    }
    if (this.#state === "ended")
      this.#note(`${this.name} was created on a CQ or a shared receive queue that had died`);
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

  /** Carries all that it sends, once it is connected. */
  get flow(): Flow {
    return this.#flow as Flow;
  }

  /** Tells both ends why their connection fails. */
  blame(cause: string): void {
    this.#note(cause);
    this.#peer.#note(cause);
  }

  #note(cause: string): void {
    if (this.cause === null) this.#options.onCause(cause);
    this.cause ??= cause;
  }

  connect(peer: HardwareQp, flow: Flow, readLimit: number): void {
    this.#flow = flow;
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
    if (!this.sharesReceives) cancelReceives(this);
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

  /** Places a completion, of which the caller has set what depends on the request. */
  complete(queue: "receive" | "initiator", result: NDK_RESULT_EX, solicited: boolean): void {
    const isReceive = queue === "receive";
    const cq = isReceive ? this.receiveCq : this.initiatorCq;
    const { chaos } = this.machine;
    result.QPContext = this.context;
    if (chaos === null && result.Status === STATUS_SUCCESS) cq.place(result, solicited);
    else if (this.receives.alive) {
      if (chaos) fillUndefinedFields(result, chaos);
      cq.place(result, solicited, {
        qp: this,
        slots: (isReceive ? this.receives : this.requests).heldSlots,
        mayLag: cq !== this.receiveCq,
      });
    }
  }

  /** Carries out a request that has arrived, and sends the answer back. */
  serve(request: WorkRequest, from: HardwareQp): void {
    const listening = this.#peer === from && this.#state !== "ended";
    if (!listening)
      from.#note(
        `a ${OPERATION_NAMES[request.type]} from ${from.name} arrived when ${this.name} was no longer connected`,
      );
    const status = listening ? respond(this, request) : STATUS_IO_TIMEOUT;
    const succeeded = status === STATUS_SUCCESS;
    const isRead = request.type === NdkOperationTypeRead;
    const isUnseen = succeeded && !isRead && (request.flags & NDK_OP_FLAG_SILENT_SUCCESS) !== 0;
    const flow =
      this.#peer === from
        ? this.flow
        : new Flow(this.machine.fabric, this.machine.port, from.machine.port);
    request.status = status;
    if (succeeded && isRead) reorderDma(this, from, request);
    flow.send(
      request.packet,
      "answer",
      succeeded && isRead ? request.buffers.byteCount : 0,
      isUnseen,
    );
    // After the answer, so that the peer learns which request failed before it learns of the break.
    if (listening && !succeeded) this.fail(STATUS_CANCELLED);
  }
}

function fillUndefinedFields(result: NDK_RESULT_EX, chaos: Chaos): void {
  const invalidated = result.Type === NdkOperationTypeReceiveAndInvalidate;
  if (!invalidated) result.TypeSpecificCompletionOutput = chaos.undefinedField(0);
  if (!invalidated && result.Type !== NdkOperationTypeReceive)
    result.BytesTransferred = chaos.undefinedField(0);
  result.ProviderErrorCode = result.Status === STATUS_SUCCESS ? 0 : chaos.undefinedField(0);
}
