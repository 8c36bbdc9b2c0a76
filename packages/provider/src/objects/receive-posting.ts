import type { ReceiveQueue } from "@ndkpi/rnic/internal";
import {
  type NDK_SGE,
  type NTSTATUS,
  STATUS_INSUFFICIENT_RESOURCES,
  STATUS_INVALID_PARAMETER,
  STATUS_SUCCESS,
} from "@ndkpi/types";
import { isWellFormed } from "../arguments/sgl.ts";

export interface QueueLimits {
  depth: number;
  readonly maxSge: number;
}

export function postReceive(
  queue: ReceiveQueue,
  limits: QueueLimits,
  context: unknown,
  sgl: readonly NDK_SGE[],
  count: number,
): NTSTATUS {
  if (!isWellFormed(sgl, count, limits.maxSge)) return STATUS_INVALID_PARAMETER;
  if (queue.size >= limits.depth) return STATUS_INSUFFICIENT_RESOURCES;
  queue.post(context, sgl, count);
  return STATUS_SUCCESS;
}
