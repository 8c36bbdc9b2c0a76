import type { ReceiveQueue } from "@ndkpi/rnic/internal";
import {
  type NDK_SGE,
  type NTSTATUS,
  STATUS_INSUFFICIENT_RESOURCES,
  STATUS_INVALID_PARAMETER,
  STATUS_SUCCESS,
} from "@ndkpi/types";
import { byteCountOf, describeMalformed, isWellFormed } from "../arguments/sgl.ts";
import { describeFull, type QueueOwner } from "./queue-owner.ts";

export function postReceive(
  owner: QueueOwner,
  queue: ReceiveQueue,
  context: unknown,
  sgl: readonly NDK_SGE[],
  count: number,
): NTSTATUS {
  const { MaxTransferLength } = owner.driver.info;
  if (!isWellFormed(sgl, count, queue.maxSge))
    return owner.refuse(STATUS_INVALID_PARAMETER, describeMalformed(count, queue.maxSge));
  if (byteCountOf(sgl, count) > MaxTransferLength)
    return owner.refuse(
      STATUS_INVALID_PARAMETER,
      `the receive is longer than MaxTransferLength, ${MaxTransferLength}`,
    );
  const unpolled = queue.heldSlots?.count ?? 0;
  if (queue.size + unpolled >= queue.depth)
    return owner.refuse(
      STATUS_INSUFFICIENT_RESOURCES,
      describeFull("receive", queue.depth, unpolled),
    );
  queue.post(context, sgl, count);
  return STATUS_SUCCESS;
}
