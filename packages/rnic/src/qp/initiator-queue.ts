import {
  NDK_MR_FLAG_ALLOW_LOCAL_WRITE,
  NDK_MR_FLAG_RDMA_READ_SINK,
  NDK_OP_FLAG_RDMA_READ_LOCAL_INVALIDATE,
  NDK_OP_FLAG_READ_FENCE,
  NDK_OP_FLAG_SILENT_SUCCESS,
  NdkOperationTypeRead,
  type NTSTATUS,
  STATUS_ACCESS_VIOLATION,
  STATUS_CANCELLED,
  STATUS_DATA_OVERRUN,
  STATUS_INVALID_DEVICE_REQUEST,
  STATUS_SUCCESS,
} from "@ndkpi/types";
import { LinkedQueue } from "../collections/linked-queue.ts";
import type { HeldSlots } from "../cq/cq-chaos.ts";
import type { Machine } from "../machine/machine.ts";
import type { Denial } from "../memory/protection-table.ts";
import type { HardwareQp } from "./hardware-qp.ts";
import { LateAnswers } from "./late-answers.ts";
import { accessMemory } from "./responder.ts";
import { reorderDma } from "./unordered-dma.ts";
import { OPERATION_NAMES, type WorkRequest } from "./work-request.ts";

/** Starts a queue pair's requests in order, and completes them in order. */
export class InitiatorQueue extends LinkedQueue<WorkRequest> {
  readonly heldSlots: HeldSlots | null;
  /** The silent requests that have succeeded since the last completion. */
  silentStreak = 0;
  readonly #qp: HardwareQp;
  readonly #machine: Machine;
  readonly #lateAnswers: LateAnswers | null;
  #nextToStart: WorkRequest | null = null;
  /** Requests that the adapter knows of, but has not started. */
  #waiting = 0;
  #deferred = 0;
  #readsInFlight = 0;
  /** A started request has failed, so no later one may start. */
  #halted = false;

  constructor(qp: HardwareQp) {
    super(qp.engine.spareRequests);
    this.#qp = qp;
    this.heldSlots = qp.engine.heldSlots();
    this.#machine = qp.machine;
    const { chaos, clock } = qp.machine;
    this.#lateAnswers =
      chaos && new LateAnswers(chaos, clock, (request) => this.#onAnswer(request));
  }

  /** Requests that the adapter has not been told of. */
  get deferred(): number {
    return this.#deferred;
  }

  /** Adds a request, for the caller to fill. Nothing happens to it before `ring`. */
  add(type: number, context: unknown, flags: number): WorkRequest {
    const request = this.push();
    this.#nextToStart ??= request;
    this.#deferred++;
    request.queue = this;
    request.stage = "queued";
    request.type = type;
    request.context = context;
    request.flags = flags;
    request.invalidatesRemote = false;
    request.inlineData = null;
    request.action = null;
    return request;
  }

  ring(): void {
    this.#waiting += this.#deferred;
    this.#deferred = 0;
    this.#startWaiting();
  }

  /** Ends every request: the oldest with `firstStatus`, the rest as cancelled. */
  flush(firstStatus: NTSTATUS): void {
    this.#nextToStart = null;
    this.#waiting = 0;
    this.#deferred = 0;
    this.#readsInFlight = 0;
    this.#halted = false;
    this.#lateAnswers?.drop();
    for (let status = firstStatus; this.size > 0; status = STATUS_CANCELLED) {
      const request = this.shift() as WorkRequest;
      request.packet.flow?.recall(request.packet);
      if (this.#invalidatesSink(request) && this.#machine.chaos?.takes("invalidated-on-failure"))
        this.#revokeSink(request);
      this.#complete(request, status);
    }
  }

  #startWaiting(): void {
    while (this.#waiting > 0 && !this.#halted) {
      const request = this.#nextToStart as WorkRequest;
      if (this.#readsInFlight > 0 && this.#waitsForReads(request)) return;
      this.#waiting--;
      this.#nextToStart = request.next;
      this.#start(request);
    }
  }

  #waitsForReads({ type, flags }: WorkRequest): boolean {
    if (flags & NDK_OP_FLAG_READ_FENCE) return true;
    return type === NdkOperationTypeRead && this.#readsInFlight >= this.#qp.readLimit;
  }

  #start(request: WorkRequest): void {
    const { flow } = this.#qp;
    const isRead = request.type === NdkOperationTypeRead;
    request.status = request.action ? request.action() : this.#prepare(request);
    if (isRead) this.#readsInFlight++;

    if (request.action || request.status !== STATUS_SUCCESS) {
      this.#halted = request.status !== STATUS_SUCCESS;
      request.stage = "returning";
      flow.send(request.packet, "local request", 0);
      return;
    }
    request.stage = "outbound";
    request.withdrawalsAtStart = this.#machine.protection.withdrawals;
    flow.send(request.packet, "request", isRead ? 0 : request.buffers.byteCount);
    if (!isRead && this.#machine.chaos !== null) reorderDma(this.#qp, this.#qp.peer, request);
  }

  /** Checks the local buffers. Their bytes are read on arrival, the latest that the contract allows. */
  #prepare(request: WorkRequest): NTSTATUS {
    const { buffers, payload, inlineData } = request;
    const { protection } = this.#machine;
    const { maxTransferLength } = this.#qp.engine;
    if (buffers.byteCount > maxTransferLength) {
      const why = `its ${buffers.byteCount} bytes are more than MaxTransferLength, ${maxTransferLength}`;
      return this.#failure(request, STATUS_DATA_OVERRUN, why);
    }
    if (request.type === NdkOperationTypeRead) {
      return this.#qp.readLimit === 0
        ? this.#failure(request, STATUS_INVALID_DEVICE_REQUEST, "the connection's read limit is 0")
        : this.#resolveSink(request);
    }
    if (inlineData) {
      payload.clear();
      payload.add(inlineData, 0, inlineData.length);
      return STATUS_SUCCESS;
    }
    return this.#statusOf(request, protection.resolveLocal(buffers, this.#qp.domain, 0, payload));
  }

  #resolveSink(read: WorkRequest): NTSTATUS {
    const { protection, profile } = this.#machine;
    const { domain, engine } = this.#qp;
    const rights =
      NDK_MR_FLAG_ALLOW_LOCAL_WRITE | (profile.requiresReadSink ? NDK_MR_FLAG_RDMA_READ_SINK : 0);
    return this.#statusOf(
      read,
      protection.resolveLocal(read.buffers, domain, rights, engine.scratchSpans),
    );
  }

  #statusOf(request: WorkRequest, denial: Denial): NTSTATUS {
    if (denial === null) return STATUS_SUCCESS;
    return this.#failure(request, STATUS_ACCESS_VIOLATION, `its buffer ${denial}`);
  }

  #failure({ type }: WorkRequest, status: NTSTATUS, why: string): NTSTATUS {
    this.#qp.blame(`a ${OPERATION_NAMES[type]} of ${this.#qp.name} failed: ${why}`);
    return status;
  }

  /** @internal */
  onPacket(request: WorkRequest): void {
    if (request.stage === "outbound") this.#onArrival(request);
    else if (!this.#lateAnswers?.keeps(request)) this.#onAnswer(request);
  }

  #onAnswer(request: WorkRequest): void {
    if (request.type === NdkOperationTypeRead) {
      this.#readsInFlight--;
      if (request.status === STATUS_SUCCESS) request.status = this.#landRead(request);
    }
    request.stage = "done";
    this.#retireDone();
    this.#startWaiting();
  }

  #onArrival(request: WorkRequest): void {
    const { protection } = this.#machine;
    request.stage = "returning";
    if (protection.withdrawals !== request.withdrawalsAtStart && !request.inlineData)
      request.status = this.#statusOf(request, protection.checkStillThere(request.buffers));
    if (request.status === STATUS_SUCCESS) this.#qp.peer.serve(request, this.#qp);
    else this.#failAt(request);
  }

  /** Stops at a request that has failed on its way: no later one may reach the peer. */
  #failAt(failed: WorkRequest): void {
    this.#halted = true;
    for (let later = failed.next; later; later = later.next)
      later.packet.flow?.recall(later.packet);
    failed.stage = "done";
    this.#retireDone();
  }

  #landRead(read: WorkRequest): NTSTATUS {
    const { peer, engine } = this.#qp;
    // A peer that has ended the connection has finished its DMA, so the first copy stands.
    const fetched =
      read.readsLate && peer.state !== "ended" ? accessMemory(peer, read) : STATUS_SUCCESS;
    // Checked again: the sink may have been invalidated while the read was away.
    const status = fetched === STATUS_SUCCESS ? this.#resolveSink(read) : fetched;
    if (status !== STATUS_SUCCESS) return status;
    this.#machine.memory.announce(engine.scratchSpans, "write", read.context);
    read.payload.copyTo(engine.scratchSpans);
    if (!this.#invalidatesSink(read) || this.#revokeSink(read)) return STATUS_SUCCESS;
    const why = "its first buffer, which it is to invalidate, is no fast registration";
    return this.#failure(read, STATUS_INVALID_DEVICE_REQUEST, why);
  }

  #invalidatesSink({ type, flags }: WorkRequest): boolean {
    const asks =
      type === NdkOperationTypeRead && (flags & NDK_OP_FLAG_RDMA_READ_LOCAL_INVALIDATE) !== 0;
    return asks && this.#machine.limits.supportsReadLocalInvalidate;
  }

  /** False if the read's first buffer is no fast registration. */
  #revokeSink({ buffers }: WorkRequest): boolean {
    const { protection } = this.#machine;
    const key =
      buffers.count > 0 && protection.revocable(buffers.first.token, "local", this.#qp.domain);
    if (key) protection.revoke(key);
    return Boolean(key);
  }

  #retireDone(): void {
    for (let request = this.oldest; request?.stage === "done"; request = this.oldest) {
      if (request.status !== STATUS_SUCCESS) {
        this.#qp.fail(request.status);
        return;
      }
      this.shift();
      if (request.flags & NDK_OP_FLAG_SILENT_SUCCESS) this.silentStreak++;
      else this.#complete(request, STATUS_SUCCESS);
    }
  }

  #complete(request: WorkRequest, status: NTSTATUS): void {
    const result = this.#qp.engine.scratchResult;
    this.silentStreak = 0;
    result.BytesTransferred = 0;
    result.TypeSpecificCompletionOutput = 0;
    result.Status = status;
    result.RequestContext = request.context;
    result.Type = request.type;
    this.#qp.complete("initiator", result, false);
  }
}
