/** The largest ULONG. As a moderation value it switches that trigger off. */
export const MAXULONG = 0xffffffff;

/** Arm type: only an error of the CQ itself wakes the consumer. */
export const NDK_CQ_NOTIFY_ERRORS = 0;
/** Arm type: any completion wakes the consumer. */
export const NDK_CQ_NOTIFY_ANY = 1;
/** Arm type: a solicited receive or a failed request wakes the consumer. */
export const NDK_CQ_NOTIFY_SOLICITED = 2;

/** Registration: the local adapter may read. Always granted. */
export const NDK_MR_FLAG_ALLOW_LOCAL_READ = 0x0;
/** Registration: the local adapter may write. */
export const NDK_MR_FLAG_ALLOW_LOCAL_WRITE = 0x1;
/** Registration: a peer may read. */
export const NDK_MR_FLAG_ALLOW_REMOTE_READ = 0x2;
/** Registration: a peer may write. Includes local write. */
export const NDK_MR_FLAG_ALLOW_REMOTE_WRITE = 0x5;
/** Registration: an RDMA read may land here. */
export const NDK_MR_FLAG_RDMA_READ_SINK = 0x8;

/** Request: give a completion only on failure. */
export const NDK_OP_FLAG_SILENT_SUCCESS = 0x1;
/** Request: start only after earlier reads have finished. */
export const NDK_OP_FLAG_READ_FENCE = 0x2;
/** Send: the peer's receive matches a SOLICITED arm. */
export const NDK_OP_FLAG_SEND_AND_SOLICIT_EVENT = 0x4;
/** Bind or fast-register: a peer may read. */
export const NDK_OP_FLAG_ALLOW_REMOTE_READ = 0x8;
/** Fast-register: the local adapter may write. */
export const NDK_OP_FLAG_ALLOW_LOCAL_WRITE = 0x10;
/** Bind or fast-register: a peer may write. Includes local write. */
export const NDK_OP_FLAG_ALLOW_REMOTE_WRITE = 0x30;
/** Send or write: copy the data during the call; tokens are ignored. */
export const NDK_OP_FLAG_INLINE = 0x40;
/** Fast-register: an RDMA read may land here. */
export const NDK_OP_FLAG_RDMA_READ_SINK = 0x80;
/** Read: on success, invalidate the first buffer's region. */
export const NDK_OP_FLAG_RDMA_READ_LOCAL_INVALIDATE = 0x100;
/** Request: more follow, so the provider may hold this one back until the chain ends. */
export const NDK_OP_FLAG_DEFER = 0x200;

/** The adapter writes a message's bytes in order. */
export const NDK_ADAPTER_FLAG_IN_ORDER_DMA_SUPPORTED = 0x1;
/** A read's target needs no sink right. */
export const NDK_ADAPTER_FLAG_RDMA_READ_SINK_NOT_REQUIRED = 0x2;
/** The consumer may call NdkControlCqInterruptModeration. */
export const NDK_ADAPTER_FLAG_CQ_INTERRUPT_MODERATION_SUPPORTED = 0x4;
/** The adapter serves several queue pairs at once. */
export const NDK_ADAPTER_FLAG_MULTI_ENGINE_SUPPORTED = 0x8;
/** A read can invalidate its local buffer. */
export const NDK_ADAPTER_FLAG_RDMA_READ_LOCAL_INVALIDATE_SUPPORTED = 0x10;
/** The consumer may call NdkResizeCq. */
export const NDK_ADAPTER_FLAG_CQ_RESIZE_SUPPORTED = 0x100;
/** The adapter can connect to its own address. */
export const NDK_ADAPTER_FLAG_LOOPBACK_CONNECTIONS_SUPPORTED = 0x10000;

/** Object type: none; no live object has it. */
export const NdkObjectTypeUndefined = 0;
/** Object type: adapter. */
export const NdkObjectTypeAdapter = 1;
/** Object type: queue pair. */
export const NdkObjectTypeQp = 2;
/** Object type: completion queue. */
export const NdkObjectTypeCq = 3;
/** Object type: memory region. */
export const NdkObjectTypeMr = 4;
/** Object type: memory window. */
export const NdkObjectTypeMw = 5;
/** Object type: protection domain. */
export const NdkObjectTypePd = 6;
/** Object type: shared endpoint. */
export const NdkObjectTypeSharedEndpoint = 7;
/** Object type: connector. */
export const NdkObjectTypeConnector = 8;
/** Object type: listener. */
export const NdkObjectTypeListener = 9;
/** Object type: shared receive queue. */
export const NdkObjectTypeSrq = 10;
/** One past the last object type. */
export const NdkObjectTypeMax = 11;

/** Completion type: a receive. */
export const NdkOperationTypeReceive = 0x1;
/** Completion type: a receive whose sender invalidated one of our tokens. */
export const NdkOperationTypeReceiveAndInvalidate = 0x8001;
/** Completion type: a send, with or without invalidation. */
export const NdkOperationTypeSend = 0x2;
/** Completion type: a fast registration. */
export const NdkOperationTypeFastRegister = 0x4;
/** Completion type: the binding of a window. */
export const NdkOperationTypeBind = 0x8;
/** Completion type: a local invalidation. */
export const NdkOperationTypeInvalidate = 0x10;
/** Completion type: an RDMA read. */
export const NdkOperationTypeRead = 0x20;
/** Completion type: an RDMA write. */
export const NdkOperationTypeWrite = 0x40;

/** RDMA technology: not stated. */
export const NdkUndefined = 0;
/** RDMA technology: iWARP. */
export const NdkiWarp = 1;
/** RDMA technology: InfiniBand. */
export const NdkInfiniBand = 2;
/** RDMA technology: RoCE, version 1. */
export const NdkRoCE = 3;
/** RDMA technology: RoCE, version 2. */
export const NdkRoCEv2 = 4;
/** One past the last RDMA technology. */
export const NdkMaxTechnology = 5;
