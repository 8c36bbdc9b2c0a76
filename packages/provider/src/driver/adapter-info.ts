import type { Machine } from "@ndkpi/rnic/internal";
import {
  NDK_ADAPTER_FLAG_CQ_INTERRUPT_MODERATION_SUPPORTED,
  NDK_ADAPTER_FLAG_CQ_RESIZE_SUPPORTED,
  NDK_ADAPTER_FLAG_IN_ORDER_DMA_SUPPORTED,
  NDK_ADAPTER_FLAG_LOOPBACK_CONNECTIONS_SUPPORTED,
  NDK_ADAPTER_FLAG_MULTI_ENGINE_SUPPORTED,
  NDK_ADAPTER_FLAG_RDMA_READ_LOCAL_INVALIDATE_SUPPORTED,
  NDK_ADAPTER_FLAG_RDMA_READ_SINK_NOT_REQUIRED,
  type NDK_ADAPTER_INFO,
  type NDK_VERSION,
  NdkInfiniBand,
  NdkiWarp,
  NdkRoCE,
  NdkRoCEv2,
} from "@ndkpi/types";

/** The revision that has NdkAcceptEx and ProviderErrorCode. */
export const NDK_REVISION: NDK_VERSION = Object.freeze({ Major: 2, Minor: 1 });

const TECHNOLOGIES = {
  iwarp: NdkiWarp,
  infiniband: NdkInfiniBand,
  roce: NdkRoCE,
  rocev2: NdkRoCEv2,
};

/** What the adapter reports. */
export function adapterInfo({ profile, limits }: Machine): NDK_ADAPTER_INFO {
  const flag = (isSet: boolean, bit: number): number => (isSet ? bit : 0);
  return {
    Version: NDK_REVISION,
    VendorId: limits.vendorId,
    DeviceId: limits.deviceId,
    MaxRegistrationSize: limits.maxRegistrationSize,
    MaxWindowSize: limits.maxWindowSize,
    FRMRPageCount: limits.frmrPageCount,
    MaxInitiatorRequestSge: limits.maxInitiatorRequestSge,
    MaxReceiveRequestSge: limits.maxReceiveRequestSge,
    MaxReadRequestSge: limits.maxReadRequestSge,
    MaxTransferLength: limits.maxTransferLength,
    MaxInlineDataSize: limits.maxInlineDataSize,
    MaxInboundReadLimit: limits.maxInboundReadLimit,
    MaxOutboundReadLimit: limits.maxOutboundReadLimit,
    MaxReceiveQueueDepth: limits.maxReceiveQueueDepth,
    MaxInitiatorQueueDepth: limits.maxInitiatorQueueDepth,
    MaxSrqDepth: limits.maxSrqDepth,
    MaxCqDepth: profile.maxCqDepth,
    LargeRequestThreshold: limits.largeRequestThreshold,
    MaxCallerData: limits.maxCallerData,
    MaxCalleeData: limits.maxCalleeData,
    AdapterFlags:
      flag(limits.supportsInOrderDma, NDK_ADAPTER_FLAG_IN_ORDER_DMA_SUPPORTED) |
      flag(!profile.requiresReadSink, NDK_ADAPTER_FLAG_RDMA_READ_SINK_NOT_REQUIRED) |
      flag(profile.supportsModeration, NDK_ADAPTER_FLAG_CQ_INTERRUPT_MODERATION_SUPPORTED) |
      flag(limits.supportsMultiEngine, NDK_ADAPTER_FLAG_MULTI_ENGINE_SUPPORTED) |
      flag(
        limits.supportsReadLocalInvalidate,
        NDK_ADAPTER_FLAG_RDMA_READ_LOCAL_INVALIDATE_SUPPORTED,
      ) |
      flag(limits.supportsCqResize, NDK_ADAPTER_FLAG_CQ_RESIZE_SUPPORTED) |
      flag(limits.supportsLoopback, NDK_ADAPTER_FLAG_LOOPBACK_CONNECTIONS_SUPPORTED),
    RdmaTechnology: TECHNOLOGIES[limits.rdmaTechnology],
  };
}
