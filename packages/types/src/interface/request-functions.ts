import type { NTSTATUS } from "../windows/kernel-types.ts";
import type { NDK_FN_REQUEST_COMPLETION } from "./callbacks.ts";
import type { NDK_MR, NDK_MW, NDK_QP, NDK_SRQ } from "./objects.ts";
import type { NDK_SGE } from "./structures.ts";

/** Posts a request that opens a window onto part of a registered region. */
export type NDK_FN_BIND = (
  pNdkQp: NDK_QP,
  RequestContext: unknown,
  pMr: NDK_MR,
  pMw: NDK_MW,
  VirtualAddress: bigint,
  Length: number,
  Flags: number,
) => NTSTATUS;

/** Posts a request that registers logical pages under a prepared region. */
export type NDK_FN_FAST_REGISTER = (
  pNdkQp: NDK_QP,
  RequestContext: unknown,
  pMr: NDK_MR,
  AdapterPageCount: number,
  AdapterPageArray: readonly bigint[],
  FBO: number,
  Length: number,
  BaseVirtualAddress: bigint,
  Flags: number,
) => NTSTATUS;

/** Cancels every request that a queue pair still holds. */
export type NDK_FN_FLUSH = (pNdkQp: NDK_QP) => void;

/** Posts a request that revokes a fast registration or a window. */
export type NDK_FN_INVALIDATE = (
  pNdkQp: NDK_QP,
  RequestContext: unknown,
  pNdkMrOrMw: NDK_MR | NDK_MW,
  Flags: number,
) => NTSTATUS;

/** Changes a shared receive queue's depth and rearms its threshold. 0 keeps either as it is. */
export type NDK_FN_MODIFY_SRQ = (
  pNdkSrq: NDK_SRQ,
  SrqDepth: number,
  NotifyThreshold: number,
  RequestCompletion: NDK_FN_REQUEST_COMPLETION,
  RequestContext: unknown,
) => NTSTATUS;

/** Posts an RDMA read from the peer's memory into local buffers. */
export type NDK_FN_READ = (
  pNdkQp: NDK_QP,
  RequestContext: unknown,
  pSgl: readonly NDK_SGE[],
  nSge: number,
  RemoteAddress: bigint,
  RemoteToken: number,
  Flags: number,
) => NTSTATUS;

/** Posts buffers for one incoming message. */
export type NDK_FN_RECEIVE = (
  pNdkQp: NDK_QP,
  RequestContext: unknown,
  pSgl: readonly NDK_SGE[],
  nSge: number,
) => NTSTATUS;

/** Posts a message for the peer's next receive. */
export type NDK_FN_SEND = (
  pNdkQp: NDK_QP,
  RequestContext: unknown,
  pSgl: readonly NDK_SGE[],
  nSge: number,
  Flags: number,
) => NTSTATUS;

/** As NdkSend, and revokes one of the peer's tokens on arrival. */
export type NDK_FN_SEND_AND_INVALIDATE = (
  pNdkQp: NDK_QP,
  RequestContext: unknown,
  pSgl: readonly NDK_SGE[],
  nSge: number,
  Flags: number,
  RemoteToken: number,
) => NTSTATUS;

/** Posts buffers for one message to any queue pair that shares the queue. */
export type NDK_FN_SRQ_RECEIVE = (
  pNdkSrq: NDK_SRQ,
  RequestContext: unknown,
  pSgl: readonly NDK_SGE[],
  nSge: number,
) => NTSTATUS;

/** Posts an RDMA write from local buffers into the peer's memory. */
export type NDK_FN_WRITE = (
  pNdkQp: NDK_QP,
  RequestContext: unknown,
  pSgl: readonly NDK_SGE[],
  nSge: number,
  RemoteAddress: bigint,
  RemoteToken: number,
  Flags: number,
) => NTSTATUS;
