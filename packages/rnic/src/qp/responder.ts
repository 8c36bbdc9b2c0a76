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

import type { HardwareQp } from "./hardware-qp.ts";
import type { PostedReceive } from "./receive-queue.ts";

import type { WorkRequest } from "./work-request.ts";

/** Carries out a peer's request on `qp`, and returns the status with which that request completes. */
export function respond(qp: HardwareQp, request: WorkRequest): NTSTATUS {
  if (request.type !== NdkOperationTypeSend) return accessMemory(qp, request);
  const receive = qp.receives.take();
  if (!receive) return STATUS_IO_TIMEOUT;
  const status = fill(qp, receive, request);
  complete(qp, receive, status, status === STATUS_SUCCESS ? request : null);
  return status === STATUS_SUCCESS ? STATUS_SUCCESS : STATUS_REMOTE_RESOURCES;
}

export function cancelReceives(qp: HardwareQp): void {
  for (let receive = qp.receives.take(); receive; receive = qp.receives.take()) {
    complete(qp, receive, STATUS_CANCELLED, null);
  }
}

function accessMemory({ engine, machine, domain }: HardwareQp, request: WorkRequest): NTSTATUS {
  const { protection } = machine;
  const memory = engine.scratchSpans;
  const { remoteToken, remoteAddress, payload } = request;
  const length = request.buffers.byteCount;
  const isRead = request.type === NdkOperationTypeRead;
  const rights = isRead ? NDK_MR_FLAG_ALLOW_REMOTE_READ : NDK_MR_FLAG_ALLOW_REMOTE_WRITE;
  if (!protection.resolveRemote(remoteToken, remoteAddress, length, domain, rights, memory))
    return STATUS_REMOTE_RESOURCES;
  if (isRead) {
    // A copy, because the memory may change while the answer travels.
    payload.clear();
    payload.add(new Uint8Array(length), 0, length);
    memory.copyTo(payload);
  } else {
    payload.copyTo(memory);
  }
  return STATUS_SUCCESS;
}

function fill(
  { engine, machine, receives, domain }: HardwareQp,
  receive: PostedReceive,
  request: WorkRequest,
): NTSTATUS {
  const { protection } = machine;
  const memory = engine.scratchSpans;
  if (request.buffers.byteCount > receive.byteCount) return STATUS_BUFFER_OVERFLOW;
  if (!protection.resolveLocal(receive, receives.domain, NDK_MR_FLAG_ALLOW_LOCAL_WRITE, memory))
    return STATUS_ACCESS_VIOLATION;
  if (request.invalidatesRemote) {
    const key = protection.revocable(request.remoteToken, "remote", domain);
    if (!key) return STATUS_ACCESS_VIOLATION;
    protection.revoke(key);
  }
  request.payload.copyTo(memory);
  return STATUS_SUCCESS;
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
  result.QPContext = qp.context;
  result.RequestContext = receive.context;
  result.BytesTransferred = message ? message.buffers.byteCount : 0;
  result.Type = invalidated ? NdkOperationTypeReceiveAndInvalidate : NdkOperationTypeReceive;
  result.TypeSpecificCompletionOutput = invalidated ? message.remoteToken : 0;
  qp.receiveCq.place(
    result,
    message !== null && (message.flags & NDK_OP_FLAG_SEND_AND_SOLICIT_EVENT) !== 0,
  );
}
