import type { NTSTATUS } from "../windows/kernel-types.ts";

/** A revision of the interface. */
export interface NDK_VERSION {
  readonly Major: number;
  readonly Minor: number;
}

/** Space in an object's header that belongs to Windows. A provider zeroes it. */
export interface NDK_OBJECT_HEADER_RESERVED_BLOCK {
  readonly rf: readonly unknown[];
}

/** What every object starts with. */
export interface NDK_OBJECT_HEADER {
  readonly Version: NDK_VERSION;
  /** One of the NdkObjectType constants. */
  readonly ObjectType: number;
  readonly NdkReserved: NDK_OBJECT_HEADER_RESERVED_BLOCK;
}

/** Any object. Where C passes a pointer to an object's header, pass the object. */
export interface NDK_OBJECT {
  readonly Header: NDK_OBJECT_HEADER;
}

/** A vendor's extra entry points. */
export interface NDK_EXTENSION_INTERFACE {
  readonly Dispatch: unknown;
}

/** Memory as the adapter addresses it, page by page. NdkBuildLAM fills it in. */
export interface NDK_LOGICAL_ADDRESS_MAPPING {
  /** The provider's own; leave it alone. */
  AdapterContext: unknown;
  AdapterPageCount: number;
  /** Page-aligned logical addresses, which need not be consecutive. */
  AdapterPageArray: bigint[];
}

/** One completion. Polling overwrites the caller's objects, so that nothing is allocated. */
export interface NDK_RESULT {
  Status: NTSTATUS;
  /** Meaningful for receives only. */
  BytesTransferred: number;
  QPContext: unknown;
  RequestContext: unknown;
}

/** One completion, with the kind of request that it ends. */
export interface NDK_RESULT_EX extends NDK_RESULT {
  /** One of the NdkOperationType constants. */
  Type: number;
  /** A vendor's detail on a failure, or 0. */
  ProviderErrorCode: number;
  /** For NdkOperationTypeReceiveAndInvalidate, the token that was invalidated. */
  TypeSpecificCompletionOutput: number;
}

/** One local buffer of a request. The two addresses are a union in C: give one. */
export interface NDK_SGE {
  /** An address within the region that the token names. */
  readonly VirtualAddress?: bigint;
  /** An address from a logical address mapping, for the privileged token. */
  readonly LogicalAddress?: bigint;
  readonly Length: number;
  readonly MemoryRegionToken: number;
}

/** An adapter's limits and abilities. Sizes are in bytes. */
export interface NDK_ADAPTER_INFO {
  readonly Version: NDK_VERSION;
  readonly VendorId: number;
  readonly DeviceId: number;
  readonly MaxRegistrationSize: number;
  readonly MaxWindowSize: number;
  /** The pages that a fast registration can be relied on to hold: at least 16. */
  readonly FRMRPageCount: number;
  readonly MaxInitiatorRequestSge: number;
  readonly MaxReceiveRequestSge: number;
  readonly MaxReadRequestSge: number;
  readonly MaxTransferLength: number;
  readonly MaxInlineDataSize: number;
  /** The most reads in progress that a queue pair serves. */
  readonly MaxInboundReadLimit: number;
  /** The most reads in progress that a queue pair issues. */
  readonly MaxOutboundReadLimit: number;
  readonly MaxReceiveQueueDepth: number;
  readonly MaxInitiatorQueueDepth: number;
  readonly MaxSrqDepth: number;
  readonly MaxCqDepth: number;
  /** The size above which a read or write is likely to beat a send. */
  readonly LargeRequestThreshold: number;
  /** The most private data in a connection request. */
  readonly MaxCallerData: number;
  /** The most private data in an acceptance or a rejection. */
  readonly MaxCalleeData: number;
  /** NDK_ADAPTER_FLAG bits. */
  readonly AdapterFlags: number;
  /** One of NdkiWarp, NdkInfiniBand, NdkRoCE, NdkRoCEv2 and NdkUndefined. */
  readonly RdmaTechnology: number;
}

/** The buffer size that NdkQueryAdapterInfo needs: the C structure's, on 64-bit Windows. */
export const SIZEOF_NDK_ADAPTER_INFO = 104;

/** The buffer size that NdkBuildLAM needs for this many pages, on 64-bit Windows. */
export function sizeofLam(pageCount: number): number {
  return 16 + 8 * pageCount;
}
