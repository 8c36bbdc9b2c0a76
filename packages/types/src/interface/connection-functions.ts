import type { InOut, NTSTATUS, Out, SOCKADDR } from "../windows/kernel-types.ts";
import type {
  NDK_FN_DISCONNECT_EVENT_CALLBACK,
  NDK_FN_DISCONNECT_EVENT_CALLBACK_EX,
  NDK_FN_REQUEST_COMPLETION,
} from "./callbacks.ts";
import type { NDK_CONNECTOR, NDK_LISTENER, NDK_QP, NDK_SHARED_ENDPOINT } from "./objects.ts";

/** Accepts an incoming request. Completes when the peer has called NdkCompleteConnect. */
export type NDK_FN_ACCEPT = (
  pNdkConnector: NDK_CONNECTOR,
  pNdkQp: NDK_QP,
  InboundReadLimit: number,
  OutboundReadLimit: number,
  pPrivateData: Uint8Array | null,
  PrivateDataLength: number,
  DisconnectEvent: NDK_FN_DISCONNECT_EVENT_CALLBACK | null,
  DisconnectEventContext: unknown,
  RequestCompletion: NDK_FN_REQUEST_COMPLETION,
  RequestContext: unknown,
) => NTSTATUS;

/** As NdkAccept, with a disconnect callback that is told the reason. */
export type NDK_FN_ACCEPT_EX = (
  pNdkConnector: NDK_CONNECTOR,
  pNdkQp: NDK_QP,
  InboundReadLimit: number,
  OutboundReadLimit: number,
  pPrivateData: Uint8Array | null,
  PrivateDataLength: number,
  DisconnectEvent: NDK_FN_DISCONNECT_EVENT_CALLBACK_EX | null,
  DisconnectEventContext: unknown,
  RequestCompletion: NDK_FN_REQUEST_COMPLETION,
  RequestContext: unknown,
) => NTSTATUS;

/** Confirms a connection that the peer has accepted. */
export type NDK_FN_COMPLETE_CONNECT = (
  pNdkConnector: NDK_CONNECTOR,
  DisconnectEvent: NDK_FN_DISCONNECT_EVENT_CALLBACK | null,
  DisconnectEventContext: unknown,
  RequestCompletion: NDK_FN_REQUEST_COMPLETION,
  RequestContext: unknown,
) => NTSTATUS;

/** As NdkCompleteConnect, with a disconnect callback that is told the reason. */
export type NDK_FN_COMPLETE_CONNECT_EX = (
  pNdkConnector: NDK_CONNECTOR,
  DisconnectEvent: NDK_FN_DISCONNECT_EVENT_CALLBACK_EX | null,
  DisconnectEventContext: unknown,
  RequestCompletion: NDK_FN_REQUEST_COMPLETION,
  RequestContext: unknown,
) => NTSTATUS;

/** Asks a listener for a connection. Completes when the peer accepts or refuses. */
export type NDK_FN_CONNECT = (
  pNdkConnector: NDK_CONNECTOR,
  pNdkQp: NDK_QP,
  pSrcAddress: SOCKADDR,
  SrcAddressLength: number,
  pDestAddress: SOCKADDR,
  DestAddressLength: number,
  InboundReadLimit: number,
  OutboundReadLimit: number,
  pPrivateData: Uint8Array | null,
  PrivateDataLength: number,
  RequestCompletion: NDK_FN_REQUEST_COMPLETION,
  RequestContext: unknown,
) => NTSTATUS;

/** As NdkConnect, from a local endpoint that other connections share. */
export type NDK_FN_CONNECT_WITH_SHARED_ENDPOINT = (
  pNdkConnector: NDK_CONNECTOR,
  pNdkQp: NDK_QP,
  pNdkSharedEndpoint: NDK_SHARED_ENDPOINT,
  pDestAddress: SOCKADDR,
  DestAddressLength: number,
  InboundReadLimit: number,
  OutboundReadLimit: number,
  pPrivateData: Uint8Array | null,
  PrivateDataLength: number,
  RequestCompletion: NDK_FN_REQUEST_COMPLETION,
  RequestContext: unknown,
) => NTSTATUS;

/** Pauses or resumes a listener. While paused, it refuses requests. */
export type NDK_FN_CONTROL_CONNECT_EVENTS = (pNdkListener: NDK_LISTENER, Pause: boolean) => void;

/** Ends a connection in good order, then flushes its queue pair. */
export type NDK_FN_DISCONNECT = (
  pNdkConnector: NDK_CONNECTOR,
  RequestCompletion: NDK_FN_REQUEST_COMPLETION,
  RequestContext: unknown,
) => NTSTATUS;

/** Gives the peer's private data and the read limits in force. */
export type NDK_FN_GET_CONNECTION_DATA = (
  pNdkConnector: NDK_CONNECTOR,
  pInboundReadLimit: Out<number> | null,
  pOutboundReadLimit: Out<number> | null,
  pPrivateData: Uint8Array | null,
  pPrivateDataLength: InOut<number>,
) => NTSTATUS;

/** Gives the address and port on which a listener listens. */
export type NDK_FN_GET_LISTENER_LOCAL_ADDRESS = (
  pNdkListener: NDK_LISTENER,
  pAddress: Out<SOCKADDR>,
  pAddressLength: InOut<number>,
) => NTSTATUS;

/** Gives this end's address and port. */
export type NDK_FN_GET_LOCAL_ADDRESS = (
  pNdkConnector: NDK_CONNECTOR,
  pAddress: Out<SOCKADDR>,
  pAddressLength: InOut<number>,
) => NTSTATUS;

/** Gives the other end's address and port. */
export type NDK_FN_GET_PEER_ADDRESS = (
  pNdkConnector: NDK_CONNECTOR,
  pAddress: Out<SOCKADDR>,
  pAddressLength: InOut<number>,
) => NTSTATUS;

/** Gives a shared endpoint's address and port. */
export type NDK_FN_GET_SHARED_ENDPOINT_LOCAL_ADDRESS = (
  pNdkSharedEndpoint: NDK_SHARED_ENDPOINT,
  pAddress: Out<SOCKADDR>,
  pAddressLength: InOut<number>,
) => NTSTATUS;

/** Starts listening. Port 0 lets the provider choose. */
export type NDK_FN_LISTEN = (
  pNdkListener: NDK_LISTENER,
  pAddress: SOCKADDR,
  AddressLength: number,
  RequestCompletion: NDK_FN_REQUEST_COMPLETION,
  RequestContext: unknown,
) => NTSTATUS;

/** Turns down an incoming request, or the peer's acceptance of ours. */
export type NDK_FN_REJECT = (
  pNdkConnector: NDK_CONNECTOR,
  pPrivateData: Uint8Array | null,
  PrivateDataLength: number,
) => NTSTATUS;
