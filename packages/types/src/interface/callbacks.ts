import type { NTSTATUS } from "../windows/kernel-types.ts";
import type { NDK_CONNECTOR } from "./objects.ts";
import type { NDK_OBJECT } from "./structures.ts";

/** Reports that a pending close has finished. It is the object's last callback. */
export type NDK_FN_CLOSE_COMPLETION = (Context: unknown) => void;

/** Hands the consumer a new connector for each incoming request. */
export type NDK_FN_CONNECT_EVENT_CALLBACK = (
  ConnectEventContext: unknown,
  pNdkConnector: NDK_CONNECTOR,
) => void;

/** Answers one arm. A status other than success means that the CQ is dead. */
export type NDK_FN_CQ_NOTIFICATION_CALLBACK = (
  CqNotificationContext: unknown,
  CqStatus: NTSTATUS,
) => void;

/** Delivers the result of a creation that returned STATUS_PENDING. */
export type NDK_FN_CREATE_COMPLETION<Created extends NDK_OBJECT = NDK_OBJECT> = (
  Context: unknown,
  Status: NTSTATUS,
  pNdkObject: Created | null,
) => void;

/** Reports, once, that the peer has gone. */
export type NDK_FN_DISCONNECT_EVENT_CALLBACK = (DisconnectEventContext: unknown) => void;

/** Reports, once, that the peer has gone, with the provider's reason or 0. */
export type NDK_FN_DISCONNECT_EVENT_CALLBACK_EX = (
  DisconnectEventContext: unknown,
  ProviderDisconnectReason: number,
) => void;

/** Delivers the status of a call that returned STATUS_PENDING. */
export type NDK_FN_REQUEST_COMPLETION = (Context: unknown, Status: NTSTATUS) => void;

/** Reports that a shared receive queue fell below its threshold, or died. */
export type NDK_FN_SRQ_NOTIFICATION_CALLBACK = (
  SrqNotificationContext: unknown,
  SrqStatus: NTSTATUS,
) => void;
