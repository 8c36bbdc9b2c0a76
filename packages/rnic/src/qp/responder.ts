import {
  NDK_MR_FLAG_ALLOW_LOCAL_WRITE,
  NDK_MR_FLAG_ALLOW_REMOTE_READ,
  NDK_MR_FLAG_ALLOW_REMOTE_WRITE,
  NDK_OP_FLAG_SEND_AND_SOLICIT_EVENT,
  NdkOperationTypeRead,
  NdkOperationTypeReceive,
  NdkOperationTypeReceiveAndInvalidate,
  NdkOperationTypeSend,
  type NTSTATUS,
  STATUS_ACCESS_VIOLATION,
  STATUS_BUFFER_OVERFLOW,
  STATUS_CANCELLED,
  STATUS_IO_TIMEOUT,
  STATUS_REMOTE_RESOURCES,
  STATUS_SUCCESS,
} from "@ndkpi/types";
import type { Spans } from "../memory/spans.ts";

import type { HardwareQp } from "./hardware-qp.ts";
import type { PostedReceive } from "./receive-queue.ts";
import { OPERATION_NAMES, type WorkRequest } from "./work-request.ts";

/** Carries out a peer's request on `qp`, and returns the status with which that request completes. */
export function respond(qp: HardwareQp, request: WorkRequest): NTSTATUS {
  if (request.type !== NdkOperationTypeSend) {
    request.readsLate =
      request.type === NdkOperationTypeRead && qp.machine.chaos?.takes("overtaken-read") === true;
    return accessMemory(qp, request);
  }
  const receive = qp.receives.take();
  if (!receive) {
    qp.blame(`${qp.name} had no receive posted when a send arrived from ${qp.peer.name}`);
    return STATUS_IO_TIMEOUT;
  }
  const status = fill(qp, receive, request);
  complete(qp, receive, status, status === STATUS_SUCCESS ? request : null);
  return status === STATUS_SUCCESS ? STATUS_SUCCESS : STATUS_REMOTE_RESOURCES;
}

export function cancelReceives(qp: HardwareQp): void {
  for (let receive = qp.receives.take(); receive; receive = qp.receives.take()) {
    complete(qp, receive, STATUS_CANCELLED, null);
  }
}

/** Carries out a peer's write, or fetches the bytes of its read. */
export function accessMemory(qp: HardwareQp, request: WorkRequest): NTSTATUS {
  const { engine, machine, domain } = qp;
  const memory = engine.scratchSpans;
  const { remoteToken, remoteAddress, payload } = request;
  const length = request.buffers.byteCount;
  const isRead = request.type === NdkOperationTypeRead;
  const rights = isRead ? NDK_MR_FLAG_ALLOW_REMOTE_READ : NDK_MR_FLAG_ALLOW_REMOTE_WRITE;
  const denial = machine.protection.resolveRemote(
    remoteToken,
    remoteAddress,
    length,
    domain,
    rights,
    memory,
  );
  if (denial !== null) {
    qp.blame(
      `${qp.name} refused a ${OPERATION_NAMES[request.type]} from ${qp.peer.name}: the memory ${denial}`,
    );
    return STATUS_REMOTE_RESOURCES;
  }
  if (isRead) {
    // A copy, because the memory may change while the answer travels.
    payload.clear();
    payload.add(new Uint8Array(length), 0, length);
    machine.memory.announce(memory, "read");
    memory.copyTo(payload);
  } else {
    deliver(qp, request, memory);
  }
  return STATUS_SUCCESS;
}

function fill(qp: HardwareQp, receive: PostedReceive, request: WorkRequest): NTSTATUS {
  const { protection } = qp.machine;
  const memory = qp.engine.scratchSpans;
  const { byteCount } = request.buffers;
  if (byteCount > receive.byteCount) {
    qp.blame(
      `${qp.name} got a message of ${byteCount} bytes for a receive of ${receive.byteCount}`,
    );
    return STATUS_BUFFER_OVERFLOW;
  }
  const denial = protection.resolveLocal(
    receive,
    qp.receives.domain,
    NDK_MR_FLAG_ALLOW_LOCAL_WRITE,
    memory,
  );
  if (denial !== null) {
    qp.blame(`a receive of ${qp.name} failed: its buffer ${denial}`);
    return STATUS_ACCESS_VIOLATION;
  }
  if (request.invalidatesRemote) {
    const key = protection.revocable(request.remoteToken, "remote", qp.domain);
    if (!key) {
      qp.blame(
        `${qp.peer.name} sent a token to invalidate that names no fast registration or window of ${qp.name}`,
      );
      return STATUS_ACCESS_VIOLATION;
    }
    protection.revoke(key);
  }
  deliver(qp, request, memory, receive.context);
  return STATUS_SUCCESS;
}

/** Moves the bytes of a send or a write from the peer's memory to ours. */
function deliver(qp: HardwareQp, request: WorkRequest, target: Spans, context?: unknown): void {
  qp.peer.machine.memory.announce(request.payload, "read", request.context);
  qp.machine.memory.announce(target, "write", context, request.buffers.byteCount);
  request.payload.copyTo(target);
}

function complete(
  qp: HardwareQp,
  receive: PostedReceive,
  status: NTSTATUS,
  message: WorkRequest | null,
): void {
  const result = qp.engine.scratchResult;
  const invalidated = message?.invalidatesRemote === true;
  result.Status = status;
  result.RequestContext = receive.context;
  result.BytesTransferred = message ? message.buffers.byteCount : 0;
  result.Type = invalidated ? NdkOperationTypeReceiveAndInvalidate : NdkOperationTypeReceive;
  result.TypeSpecificCompletionOutput = invalidated ? message.remoteToken : 0;
  qp.complete(
    "receive",
    result,
    message !== null && (message.flags & NDK_OP_FLAG_SEND_AND_SOLICIT_EVENT) !== 0,
  );
}
