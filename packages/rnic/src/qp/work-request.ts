import {
  NdkOperationTypeBind,
  NdkOperationTypeFastRegister,
  NdkOperationTypeInvalidate,
  NdkOperationTypeRead,
  NdkOperationTypeSend,
  NdkOperationTypeWrite,
  type NTSTATUS,
  STATUS_SUCCESS,
} from "@ndkpi/types";
import { ScatterList } from "../memory/scatter-list.ts";
import { Spans } from "../memory/spans.ts";
import { Packet } from "../network/flow.ts";
import type { InitiatorQueue } from "./initiator-queue.ts";

/** For messages. */
export const OPERATION_NAMES: Readonly<Record<number, string>> = {
  [NdkOperationTypeSend]: "send",
  [NdkOperationTypeRead]: "read",
  [NdkOperationTypeWrite]: "write",
  [NdkOperationTypeBind]: "bind",
  [NdkOperationTypeFastRegister]: "fast registration",
  [NdkOperationTypeInvalidate]: "invalidation",
};

/** A request of an initiator queue. It travels to the peer and back as its own packet. */
export class WorkRequest {
  /** An NdkOperationType constant. */
  type = 0;
  /** NDK_OP_FLAG bits. */
  flags = 0;
  context: unknown = undefined;
  readonly buffers = new ScatterList();
  remoteAddress = 0n;
  remoteToken = 0;
  /** Whether a send revokes `remoteToken`. */
  invalidatesRemote = false;
  /** Bytes copied during the call, for an inline request. */
  inlineData: Uint8Array | null = null;
  /** What a bind, a fast registration or an invalidation does. */
  action: (() => NTSTATUS) | null = null;

  /** @internal */ stage: "queued" | "outbound" | "returning" | "done" = "queued";
  /** @internal */ status: NTSTATUS = STATUS_SUCCESS;
  /** @internal */ withdrawalsAtStart = 0;
  /** @internal */ readsLate = false;
  /** @internal */ readonly payload = new Spans();
  /** @internal */ readonly packet = new Packet(() => this.queue?.onPacket(this));
  /** @internal */ queue: InitiatorQueue | null = null;
  next: WorkRequest | null = null;
}
