import { type HardwareQp, OPERATION_NAMES } from "@ndkpi/rnic/internal";
import {
  NdkOperationTypeBind,
  NdkOperationTypeInvalidate,
  type NTSTATUS,
  STATUS_ACCESS_VIOLATION,
} from "@ndkpi/types";
import { counted } from "../driver/counted.ts";

/** Says why a queue pair gives no completion, once nothing is left to happen. */
export function describeQpWait(label: string, qp: HardwareQp): string | null {
  const { deferred, silentStreak } = qp.requests;
  if (deferred > 0)
    return `${label} holds ${counted(deferred, "deferred request")}: end the chain with one that lacks NDK_OP_FLAG_DEFER`;
  if (qp.state === "draining" && qp.receiveCq.armType !== null)
    return `${label} was disconnected by its peer. That flushes nothing, so call NdkDisconnect in turn`;
  if (silentStreak > 0 && qp.initiatorCq.held === 0)
    return `${label} has had only silent requests since its last completion (${silentStreak}), and they give none when they succeed`;
  return null;
}

/** Says why a queue pair takes no initiator request. Null if its `cause` does. */
export function describeUnconnected({ state, cause }: HardwareQp): string | null {
  if (cause !== null) return null;
  return state === "idle"
    ? "it has no connection until NdkAccept or NdkCompleteConnect has completed"
    : "one of the two sides has disconnected";
}

/** Says why a bind, a fast registration or an invalidation failed. */
export function describeFailedAction(name: string, type: number, status: NTSTATUS): string {
  const failed = `${type === NdkOperationTypeInvalidate ? "an" : "a"} ${OPERATION_NAMES[type]} of ${name} failed`;
  if (type === NdkOperationTypeInvalidate) return `${failed}: there was nothing left to invalidate`;
  const isBind = type === NdkOperationTypeBind;
  if (status === STATUS_ACCESS_VIOLATION)
    return `${failed}: ${isBind ? "the window is not within a registered region" : "its pages are not mapped"}`;
  return `${failed}: the ${isBind ? "window" : "region"} was closed, or had not been invalidated since its last use`;
}
