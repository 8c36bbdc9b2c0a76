import type {
  NDK_FN_ACCEPT,
  NDK_FN_ACCEPT_EX,
  NDK_FN_COMPLETE_CONNECT,
  NDK_FN_COMPLETE_CONNECT_EX,
  NDK_FN_CONNECT,
  NDK_FN_CONNECT_WITH_SHARED_ENDPOINT,
  NDK_FN_CONTROL_CONNECT_EVENTS,
  NDK_FN_DISCONNECT,
  NDK_FN_GET_CONNECTION_DATA,
  NDK_FN_GET_LISTENER_LOCAL_ADDRESS,
  NDK_FN_GET_LOCAL_ADDRESS,
  NDK_FN_GET_PEER_ADDRESS,
  NDK_FN_GET_SHARED_ENDPOINT_LOCAL_ADDRESS,
  NDK_FN_LISTEN,
  NDK_FN_REJECT,
} from "./connection-functions.ts";
import type {
  NDK_FN_ARM_CQ,
  NDK_FN_CONTROL_CQ_INTERRUPT_MODERATION,
  NDK_FN_GET_CQ_RESULTS,
  NDK_FN_GET_CQ_RESULTS_EX,
  NDK_FN_RESIZE_CQ,
} from "./cq-functions.ts";
import type {
  NDK_FN_BUILD_LAM,
  NDK_FN_DEREGISTER_MR,
  NDK_FN_GET_LOCAL_TOKEN_FROM_MR,
  NDK_FN_GET_PRIVILEGED_MEMORY_REGION_TOKEN,
  NDK_FN_GET_REMOTE_TOKEN_FROM_MR,
  NDK_FN_GET_REMOTE_TOKEN_FROM_MW,
  NDK_FN_INITIALIZE_FAST_REGISTER_MR,
  NDK_FN_REGISTER_MR,
  NDK_FN_RELEASE_LAM,
} from "./memory-functions.ts";
import type {
  NDK_FN_CLOSE_OBJECT,
  NDK_FN_CREATE_CONNECTOR,
  NDK_FN_CREATE_CQ,
  NDK_FN_CREATE_LISTENER,
  NDK_FN_CREATE_MR,
  NDK_FN_CREATE_MW,
  NDK_FN_CREATE_PD,
  NDK_FN_CREATE_QP,
  NDK_FN_CREATE_QP_WITH_SRQ,
  NDK_FN_CREATE_SHARED_ENDPOINT,
  NDK_FN_CREATE_SRQ,
  NDK_FN_QUERY_ADAPTER_INFO,
  NDK_FN_QUERY_EXTENSION_INTERFACE,
} from "./object-functions.ts";
import type {
  NDK_FN_BIND,
  NDK_FN_FAST_REGISTER,
  NDK_FN_FLUSH,
  NDK_FN_INVALIDATE,
  NDK_FN_MODIFY_SRQ,
  NDK_FN_READ,
  NDK_FN_RECEIVE,
  NDK_FN_SEND,
  NDK_FN_SEND_AND_INVALIDATE,
  NDK_FN_SRQ_RECEIVE,
  NDK_FN_WRITE,
} from "./request-functions.ts";

/** The entry points of an adapter. */
export interface NDK_ADAPTER_DISPATCH {
  readonly NdkQueryExtension: NDK_FN_QUERY_EXTENSION_INTERFACE;
  readonly NdkQueryAdapterInfo: NDK_FN_QUERY_ADAPTER_INFO;
  readonly NdkCreateCq: NDK_FN_CREATE_CQ;
  readonly NdkCreatePd: NDK_FN_CREATE_PD;
  readonly NdkCreateSharedEndpoint: NDK_FN_CREATE_SHARED_ENDPOINT;
  readonly NdkCreateConnector: NDK_FN_CREATE_CONNECTOR;
  readonly NdkCreateListener: NDK_FN_CREATE_LISTENER;
  readonly NdkBuildLAM: NDK_FN_BUILD_LAM;
  readonly NdkReleaseLAM: NDK_FN_RELEASE_LAM;
}

/** The entry points of a connector. */
export interface NDK_CONNECTOR_DISPATCH {
  readonly NdkCloseConnector: NDK_FN_CLOSE_OBJECT;
  readonly NdkQueryExtension: NDK_FN_QUERY_EXTENSION_INTERFACE;
  readonly NdkConnect: NDK_FN_CONNECT;
  readonly NdkConnectWithSharedEndpoint: NDK_FN_CONNECT_WITH_SHARED_ENDPOINT;
  readonly NdkCompleteConnect: NDK_FN_COMPLETE_CONNECT;
  readonly NdkAccept: NDK_FN_ACCEPT;
  readonly NdkReject: NDK_FN_REJECT;
  readonly NdkGetConnectionData: NDK_FN_GET_CONNECTION_DATA;
  readonly NdkGetLocalAddress: NDK_FN_GET_LOCAL_ADDRESS;
  readonly NdkGetPeerAddress: NDK_FN_GET_PEER_ADDRESS;
  readonly NdkDisconnect: NDK_FN_DISCONNECT;
  readonly NdkCompleteConnectEx: NDK_FN_COMPLETE_CONNECT_EX;
  readonly NdkAcceptEx: NDK_FN_ACCEPT_EX;
}

/** The entry points of a completion queue. */
export interface NDK_CQ_DISPATCH {
  readonly NdkCloseCq: NDK_FN_CLOSE_OBJECT;
  readonly NdkQueryExtension: NDK_FN_QUERY_EXTENSION_INTERFACE;
  readonly NdkResizeCq: NDK_FN_RESIZE_CQ;
  readonly NdkArmCq: NDK_FN_ARM_CQ;
  readonly NdkGetCqResults: NDK_FN_GET_CQ_RESULTS;
  readonly NdkControlCqInterruptModeration: NDK_FN_CONTROL_CQ_INTERRUPT_MODERATION;
  readonly NdkGetCqResultsEx: NDK_FN_GET_CQ_RESULTS_EX;
}

/** The entry points of a listener. */
export interface NDK_LISTENER_DISPATCH {
  readonly NdkCloseListener: NDK_FN_CLOSE_OBJECT;
  readonly NdkQueryExtension: NDK_FN_QUERY_EXTENSION_INTERFACE;
  readonly NdkListen: NDK_FN_LISTEN;
  readonly NdkGetLocalAddress: NDK_FN_GET_LISTENER_LOCAL_ADDRESS;
  readonly NdkControlConnectEvents: NDK_FN_CONTROL_CONNECT_EVENTS;
}

/** The entry points of a memory region. */
export interface NDK_MR_DISPATCH {
  readonly NdkCloseMr: NDK_FN_CLOSE_OBJECT;
  readonly NdkQueryExtension: NDK_FN_QUERY_EXTENSION_INTERFACE;
  readonly NdkRegisterMr: NDK_FN_REGISTER_MR;
  readonly NdkDeregisterMr: NDK_FN_DEREGISTER_MR;
  readonly NdkInitializeFastRegisterMr: NDK_FN_INITIALIZE_FAST_REGISTER_MR;
  readonly NdkGetRemoteTokenFromMr: NDK_FN_GET_REMOTE_TOKEN_FROM_MR;
  readonly NdkGetLocalTokenFromMr: NDK_FN_GET_LOCAL_TOKEN_FROM_MR;
}

/** The entry points of a memory window. */
export interface NDK_MW_DISPATCH {
  readonly NdkCloseMw: NDK_FN_CLOSE_OBJECT;
  readonly NdkQueryExtension: NDK_FN_QUERY_EXTENSION_INTERFACE;
  readonly NdkGetRemoteTokenFromMw: NDK_FN_GET_REMOTE_TOKEN_FROM_MW;
}

/** The entry points of a protection domain. */
export interface NDK_PD_DISPATCH {
  readonly NdkClosePd: NDK_FN_CLOSE_OBJECT;
  readonly NdkQueryExtension: NDK_FN_QUERY_EXTENSION_INTERFACE;
  readonly NdkCreateMr: NDK_FN_CREATE_MR;
  readonly NdkCreateMw: NDK_FN_CREATE_MW;
  readonly NdkCreateSrq: NDK_FN_CREATE_SRQ;
  readonly NdkCreateQp: NDK_FN_CREATE_QP;
  readonly NdkCreateQpWithSrq: NDK_FN_CREATE_QP_WITH_SRQ;
  readonly NdkGetPrivilegedMemoryRegionToken: NDK_FN_GET_PRIVILEGED_MEMORY_REGION_TOKEN;
}

/** The entry points of a queue pair. */
export interface NDK_QP_DISPATCH {
  readonly NdkCloseQp: NDK_FN_CLOSE_OBJECT;
  readonly NdkQueryExtension: NDK_FN_QUERY_EXTENSION_INTERFACE;
  readonly NdkFlush: NDK_FN_FLUSH;
  readonly NdkSend: NDK_FN_SEND;
  readonly NdkReceive: NDK_FN_RECEIVE;
  readonly NdkBind: NDK_FN_BIND;
  readonly NdkFastRegister: NDK_FN_FAST_REGISTER;
  readonly NdkInvalidate: NDK_FN_INVALIDATE;
  readonly NdkRead: NDK_FN_READ;
  readonly NdkWrite: NDK_FN_WRITE;
  readonly NdkSendAndInvalidate: NDK_FN_SEND_AND_INVALIDATE;
}

/** The entry points of a shared endpoint. */
export interface NDK_SHARED_ENDPOINT_DISPATCH {
  readonly NdkCloseSharedEndpoint: NDK_FN_CLOSE_OBJECT;
  readonly NdkQueryExtension: NDK_FN_QUERY_EXTENSION_INTERFACE;
  readonly NdkGetLocalAddress: NDK_FN_GET_SHARED_ENDPOINT_LOCAL_ADDRESS;
}

/** The entry points of a shared receive queue. */
export interface NDK_SRQ_DISPATCH {
  readonly NdkCloseSrq: NDK_FN_CLOSE_OBJECT;
  readonly NdkQueryExtension: NDK_FN_QUERY_EXTENSION_INTERFACE;
  readonly NdkModifySrq: NDK_FN_MODIFY_SRQ;
  readonly NdkSrqReceive: NDK_FN_SRQ_RECEIVE;
}
