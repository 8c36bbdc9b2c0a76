import type { GROUP_AFFINITY, InOut, NTSTATUS, Out, SOCKADDR } from "../windows/kernel-types.ts";
import type {
  NDK_FN_CLOSE_COMPLETION,
  NDK_FN_CONNECT_EVENT_CALLBACK,
  NDK_FN_CQ_NOTIFICATION_CALLBACK,
  NDK_FN_CREATE_COMPLETION,
  NDK_FN_SRQ_NOTIFICATION_CALLBACK,
} from "./callbacks.ts";
import type {
  NDK_ADAPTER,
  NDK_CONNECTOR,
  NDK_CQ,
  NDK_LISTENER,
  NDK_MR,
  NDK_MW,
  NDK_PD,
  NDK_QP,
  NDK_SHARED_ENDPOINT,
  NDK_SRQ,
} from "./objects.ts";
import type {
  NDK_ADAPTER_INFO,
  NDK_EXTENSION_INTERFACE,
  NDK_OBJECT,
  NDK_VERSION,
} from "./structures.ts";

/** Starts to close an object. Stays pending while successors or callbacks remain. */
export type NDK_FN_CLOSE_OBJECT = (
  pNdkObject: NDK_OBJECT,
  CloseCompletion: NDK_FN_CLOSE_COMPLETION,
  RequestContext: unknown,
) => NTSTATUS;

/** Creates a connector, for one outgoing connection. */
export type NDK_FN_CREATE_CONNECTOR = (
  pNdkAdapter: NDK_ADAPTER,
  CreateCompletion: NDK_FN_CREATE_COMPLETION<NDK_CONNECTOR>,
  RequestContext: unknown,
  ppNdkConnector: Out<NDK_CONNECTOR>,
) => NTSTATUS;

/** Creates a completion queue, unarmed and unmoderated. */
export type NDK_FN_CREATE_CQ = (
  pNdkAdapter: NDK_ADAPTER,
  CqDepth: number,
  CqNotification: NDK_FN_CQ_NOTIFICATION_CALLBACK,
  CqNotificationContext: unknown,
  Affinity: GROUP_AFFINITY | null,
  CreateCompletion: NDK_FN_CREATE_COMPLETION<NDK_CQ>,
  RequestContext: unknown,
  ppNdkCq: Out<NDK_CQ>,
) => NTSTATUS;

/** Creates a listener; NdkListen starts it. */
export type NDK_FN_CREATE_LISTENER = (
  pNdkAdapter: NDK_ADAPTER,
  ConnectEvent: NDK_FN_CONNECT_EVENT_CALLBACK,
  ConnectEventContext: unknown,
  CreateCompletion: NDK_FN_CREATE_COMPLETION<NDK_LISTENER>,
  RequestContext: unknown,
  ppNdkListener: Out<NDK_LISTENER>,
) => NTSTATUS;

/** Creates a memory region, for either ordinary or fast registration. */
export type NDK_FN_CREATE_MR = (
  pNdkPd: NDK_PD,
  FastRegister: boolean,
  CreateCompletion: NDK_FN_CREATE_COMPLETION<NDK_MR>,
  RequestContext: unknown,
  ppNdkMr: Out<NDK_MR>,
) => NTSTATUS;

/** Creates an unbound memory window. */
export type NDK_FN_CREATE_MW = (
  pNdkPd: NDK_PD,
  CreateCompletion: NDK_FN_CREATE_COMPLETION<NDK_MW>,
  RequestContext: unknown,
  ppNdkMw: Out<NDK_MW>,
) => NTSTATUS;

/** Creates a protection domain. */
export type NDK_FN_CREATE_PD = (
  pNdkAdapter: NDK_ADAPTER,
  CreateCompletion: NDK_FN_CREATE_COMPLETION<NDK_PD>,
  RequestContext: unknown,
  ppNdkPd: Out<NDK_PD>,
) => NTSTATUS;

/** Creates a queue pair with a receive queue of its own. */
export type NDK_FN_CREATE_QP = (
  pNdkPd: NDK_PD,
  pReceiveCq: NDK_CQ,
  pInitiatorCq: NDK_CQ,
  QPContext: unknown,
  ReceiveQueueDepth: number,
  InitiatorQueueDepth: number,
  MaxReceiveRequestSge: number,
  MaxInitiatorRequestSge: number,
  InlineDataSize: number,
  CreateCompletion: NDK_FN_CREATE_COMPLETION<NDK_QP>,
  RequestContext: unknown,
  ppNdkQp: Out<NDK_QP>,
) => NTSTATUS;

/** Creates a queue pair that takes its receives from a shared queue. */
export type NDK_FN_CREATE_QP_WITH_SRQ = (
  pNdkPd: NDK_PD,
  pReceiveCq: NDK_CQ,
  pInitiatorCq: NDK_CQ,
  pSrq: NDK_SRQ,
  QPContext: unknown,
  InitiatorQueueDepth: number,
  MaxInitiatorRequestSge: number,
  InlineDataSize: number,
  CreateCompletion: NDK_FN_CREATE_COMPLETION<NDK_QP>,
  RequestContext: unknown,
  ppNdkQp: Out<NDK_QP>,
) => NTSTATUS;

/** Reserves a local address and port for many outgoing connections. */
export type NDK_FN_CREATE_SHARED_ENDPOINT = (
  pNdkAdapter: NDK_ADAPTER,
  pAddress: SOCKADDR,
  AddressLength: number,
  CreateCompletion: NDK_FN_CREATE_COMPLETION<NDK_SHARED_ENDPOINT>,
  RequestContext: unknown,
  ppNdkSharedEndpoint: Out<NDK_SHARED_ENDPOINT>,
) => NTSTATUS;

/** Creates a shared receive queue. */
export type NDK_FN_CREATE_SRQ = (
  pNdkPd: NDK_PD,
  SrqDepth: number,
  MaxReceiveRequestSge: number,
  NotifyThreshold: number,
  SrqNotification: NDK_FN_SRQ_NOTIFICATION_CALLBACK | null,
  SrqNotificationContext: unknown,
  Affinity: GROUP_AFFINITY | null,
  CreateCompletion: NDK_FN_CREATE_COMPLETION<NDK_SRQ>,
  RequestContext: unknown,
  ppNdkSrq: Out<NDK_SRQ>,
) => NTSTATUS;

/** Gives the adapter's limits and flags. PASSIVE_LEVEL only. */
export type NDK_FN_QUERY_ADAPTER_INFO = (
  pNdkAdapter: NDK_ADAPTER,
  pInfo: Out<NDK_ADAPTER_INFO>,
  pBufferSize: InOut<number>,
) => NTSTATUS;

/** Asks an object for a vendor's extension, named by a GUID. */
export type NDK_FN_QUERY_EXTENSION_INTERFACE = (
  pNdkObject: NDK_OBJECT,
  ExtensionInterfaceID: string,
  ExtensionInterfaceVersion: NDK_VERSION,
  pExtensionInterface: Out<NDK_EXTENSION_INTERFACE>,
) => NTSTATUS;
