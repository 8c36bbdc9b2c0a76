import type { InOut, MDL, NTSTATUS, Out } from "../windows/kernel-types.ts";
import type { NDK_FN_REQUEST_COMPLETION } from "./callbacks.ts";
import type { NDK_ADAPTER, NDK_MR, NDK_MW, NDK_PD } from "./objects.ts";
import type { NDK_LOGICAL_ADDRESS_MAPPING } from "./structures.ts";

/** Maps memory to the adapter's logical pages. `pFBO` receives the offset in the first page. */
export type NDK_FN_BUILD_LAM = (
  pNdkAdapter: NDK_ADAPTER,
  Mdl: MDL,
  Length: number,
  RequestCompletion: NDK_FN_REQUEST_COMPLETION,
  RequestContext: unknown,
  pNdkLAM: NDK_LOGICAL_ADDRESS_MAPPING,
  pLAMSize: InOut<number>,
  pFBO: Out<number>,
) => NTSTATUS;

/** Undoes NdkRegisterMr. */
export type NDK_FN_DEREGISTER_MR = (
  pNdkMr: NDK_MR,
  RequestCompletion: NDK_FN_REQUEST_COMPLETION,
  RequestContext: unknown,
) => NTSTATUS;

/** Returns the token that names a region in local SGEs. */
export type NDK_FN_GET_LOCAL_TOKEN_FROM_MR = (pNdkMr: NDK_MR) => number;

/** Gives the token under which SGEs hold logical addresses. Never valid for a peer. */
export type NDK_FN_GET_PRIVILEGED_MEMORY_REGION_TOKEN = (
  pNdkPd: NDK_PD,
  pToken: Out<number>,
) => void;

/** Returns the token that a peer uses to reach a region. */
export type NDK_FN_GET_REMOTE_TOKEN_FROM_MR = (pNdkMr: NDK_MR) => number;

/** Returns the token of a window's latest bind. */
export type NDK_FN_GET_REMOTE_TOKEN_FROM_MW = (pNdkMw: NDK_MW) => number;

/** Prepares a region for fast registrations of up to this many pages. */
export type NDK_FN_INITIALIZE_FAST_REGISTER_MR = (
  pNdkMr: NDK_MR,
  AdapterPageCount: number,
  RemoteAccess: boolean,
  RequestCompletion: NDK_FN_REQUEST_COMPLETION,
  RequestContext: unknown,
) => NTSTATUS;

/** Registers virtually contiguous memory with the given rights. */
export type NDK_FN_REGISTER_MR = (
  pNdkMr: NDK_MR,
  Mdl: MDL,
  Length: number,
  Flags: number,
  RequestCompletion: NDK_FN_REQUEST_COMPLETION,
  RequestContext: unknown,
) => NTSTATUS;

/** Undoes NdkBuildLAM. */
export type NDK_FN_RELEASE_LAM = (
  pNdkAdapter: NDK_ADAPTER,
  pNdkLAM: NDK_LOGICAL_ADDRESS_MAPPING,
) => void;
