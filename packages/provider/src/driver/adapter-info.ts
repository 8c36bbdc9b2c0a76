import type { AdapterProfile } from "@ndkpi/rnic";
import {
  NDK_ADAPTER_FLAG_CQ_INTERRUPT_MODERATION_SUPPORTED,
  NDK_ADAPTER_FLAG_CQ_RESIZE_SUPPORTED,
  NDK_ADAPTER_FLAG_IN_ORDER_DMA_SUPPORTED,
  NDK_ADAPTER_FLAG_LOOPBACK_CONNECTIONS_SUPPORTED,
  NDK_ADAPTER_FLAG_RDMA_READ_LOCAL_INVALIDATE_SUPPORTED,
  NDK_ADAPTER_FLAG_RDMA_READ_SINK_NOT_REQUIRED,
  type NDK_ADAPTER_INFO,
  type NDK_VERSION,
  NdkRoCEv2,
} from "@ndkpi/types";

/** The revision that has NdkAcceptEx and ProviderErrorCode. */
export const NDK_REVISION: NDK_VERSION = Object.freeze({ Major: 2, Minor: 1 });

const GIB = 2 ** 30;

/** What the adapter reports. All but the CQ depth and the moderation flag are assumptions. */
export function adapterInfo(profile: AdapterProfile): NDK_ADAPTER_INFO {
  return {
    Version: NDK_REVISION,
    VendorId: 0,
    DeviceId: 0,
    MaxRegistrationSize: 2 * GIB,
    MaxWindowSize: 2 * GIB,
    FRMRPageCount: 256,
    MaxInitiatorRequestSge: 16,
    MaxReceiveRequestSge: 16,
    MaxReadRequestSge: 16,
    MaxTransferLength: GIB,
    MaxInlineDataSize: 256,
    MaxInboundReadLimit: 16,
    MaxOutboundReadLimit: 16,
    MaxReceiveQueueDepth: 32_768,
    MaxInitiatorQueueDepth: 32_768,
    MaxSrqDepth: 32_768,
    MaxCqDepth: profile.maxCqDepth,
    LargeRequestThreshold: 8192,
    MaxCallerData: 56,
    MaxCalleeData: 148,
    AdapterFlags:
      NDK_ADAPTER_FLAG_IN_ORDER_DMA_SUPPORTED |
      NDK_ADAPTER_FLAG_RDMA_READ_LOCAL_INVALIDATE_SUPPORTED |
      NDK_ADAPTER_FLAG_CQ_RESIZE_SUPPORTED |
      NDK_ADAPTER_FLAG_LOOPBACK_CONNECTIONS_SUPPORTED |
      (profile.requiresReadSink ? 0 : NDK_ADAPTER_FLAG_RDMA_READ_SINK_NOT_REQUIRED) |
      (profile.supportsModeration ? NDK_ADAPTER_FLAG_CQ_INTERRUPT_MODERATION_SUPPORTED : 0),
    RdmaTechnology: NdkRoCEv2,
  };
}
