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
import type { Machine } from "../machine/machine.ts";
import type { HardwareQp } from "./hardware-qp.ts";
import type { WorkRequest } from "./work-request.ts";

/** Starts a queue pair's requests in order, and completes them in order. */
export class InitiatorQueue {
  readonly #qp: HardwareQp;
  readonly #machine: Machine;
  readonly #requests: LinkedQueue<WorkRequest>;
  #nextToStart: WorkRequest | null = null;
  /** Requests that the adapter knows of, but has not started. */
  #waiting = 0;
  #deferred = 0;
  #readsInFlight = 0;
  /** A started request has failed, so no later one may start. */
  #halted = false;

  constructor(qp: HardwareQp) {
    this.#qp = qp;
    this.#machine = qp.machine;
    this.#requests = new LinkedQueue(qp.engine.spareRequests);
  }

  get size(): number {
    return this.#requests.size;
  }

  /** Requests that the adapter has not been told of. */
  get deferred(): number {
    return this.#deferred;
  }

  /** Adds a request, for the caller to fill. Nothing happens to it before `ring`. */
  add(type: number, context: unknown, flags: number): WorkRequest {
    const request = this.#requests.push();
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
    for (let status = firstStatus; this.#requests.size > 0; status = STATUS_CANCELLED) {
      const request = this.#requests.shift() as WorkRequest;
      this.#machine.fabric.recall(request.packet);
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
    const machine = this.#machine;
    const readyNs = this.#qp.engine.processRequest();
    const isRead = request.type === NdkOperationTypeRead;
    request.status = request.action ? request.action() : this.#prepare(request);
    if (isRead) this.#readsInFlight++;

    if (request.action || request.status !== STATUS_SUCCESS) {
      this.#halted = request.status !== STATUS_SUCCESS;
      request.stage = "returning";
      machine.fabric.loopBack(request.packet, readyNs);
      return;
    }
    request.stage = "outbound";
    const byteCount = isRead ? 0 : request.buffers.byteCount;
    machine.fabric.carry(
      request.packet,
      machine.port,
      this.#qp.peer.machine.port,
      byteCount,
      readyNs,
    );
  }

  /** Checks the local buffers. Their bytes are read on arrival, the latest that the contract allows. */
  #prepare(request: WorkRequest): NTSTATUS {
    const { buffers, payload, inlineData } = request;
    if (buffers.byteCount > this.#qp.maxTransferLength) return STATUS_DATA_OVERRUN;
    if (request.type === NdkOperationTypeRead) {
      return this.#qp.readLimit === 0 ? STATUS_INVALID_DEVICE_REQUEST : this.#resolveSink(request);
    }
    if (inlineData) {
      payload.clear();
      payload.add(inlineData, 0, inlineData.length);
      return STATUS_SUCCESS;
    }
    return this.#machine.protection.resolveLocal(buffers, this.#qp.domain, 0, payload)
      ? STATUS_SUCCESS
      : STATUS_ACCESS_VIOLATION;
  }

  #resolveSink({ buffers }: WorkRequest): NTSTATUS {
    const { protection, profile } = this.#machine;
    const rights =
      NDK_MR_FLAG_ALLOW_LOCAL_WRITE | (profile.requiresReadSink ? NDK_MR_FLAG_RDMA_READ_SINK : 0);
    return protection.resolveLocal(buffers, this.#qp.domain, rights, this.#qp.engine.scratchSpans)
      ? STATUS_SUCCESS
      : STATUS_ACCESS_VIOLATION;
  }

  /** @internal */
  onPacket(request: WorkRequest): void {
    if (request.stage === "outbound") {
      request.stage = "returning";
      this.#qp.peer.serve(request, this.#qp);
      return;
    }
    if (request.type === NdkOperationTypeRead) {
      this.#readsInFlight--;
      if (request.status === STATUS_SUCCESS) request.status = this.#landRead(request);
    }
    request.stage = "done";
    this.#retireDone();
    this.#startWaiting();
  }

  #landRead(request: WorkRequest): NTSTATUS {
    // Checked again: the sink may have been invalidated while the read was away.
    const status = this.#resolveSink(request);
    if (status !== STATUS_SUCCESS) return status;
    request.payload.copyTo(this.#qp.engine.scratchSpans);
    if (!(request.flags & NDK_OP_FLAG_RDMA_READ_LOCAL_INVALIDATE)) return STATUS_SUCCESS;

    const { protection } = this.#machine;
    const key =
      request.buffers.count > 0 &&
      protection.revocable(request.buffers.first.token, "local", this.#qp.domain);
    if (!key) return STATUS_INVALID_DEVICE_REQUEST;
    protection.revoke(key);
    return STATUS_SUCCESS;
  }

  #retireDone(): void {
    for (
      let request = this.#requests.oldest;
      request?.stage === "done";
      request = this.#requests.oldest
    ) {
      if (request.status !== STATUS_SUCCESS) {
        this.#qp.fail(request.status);
        return;
      }
      this.#requests.shift();

      if (!(request.flags & NDK_OP_FLAG_SILENT_SUCCESS)) this.#complete(request, STATUS_SUCCESS);
    }
  }

  #complete(request: WorkRequest, status: NTSTATUS): void {
    const result = this.#qp.engine.scratchResult;
    result.QPContext = this.#qp.context;
    result.BytesTransferred = 0;
    result.TypeSpecificCompletionOutput = 0;
    result.Status = status;
    result.RequestContext = request.context;
    result.Type = request.type;
    this.#qp.initiatorCq.place(result, false);
  }
}
