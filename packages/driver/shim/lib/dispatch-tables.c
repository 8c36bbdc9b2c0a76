// Generated from the sources of @ndkpi/types by "npm run api". Do not edit.

static NTSTATUS NDK_ADAPTER_NdkQueryExtension(NDK_OBJECT_HEADER *pNdkObject, GUID *ExtensionInterfaceID, NDK_VERSION ExtensionInterfaceVersion, NDK_EXTENSION_INTERFACE *pExtensionInterface) {
    return NdkpiCallProvider(0, (ULONG64[]){(ULONG64)pNdkObject, (ULONG64)ExtensionInterfaceID, (ULONG64)&ExtensionInterfaceVersion, (ULONG64)pExtensionInterface});
}
static NTSTATUS NDK_ADAPTER_NdkQueryAdapterInfo(NDK_ADAPTER *pNdkAdapter, NDK_ADAPTER_INFO *pInfo, ULONG *pBufferSize) {
    return NdkpiCallProvider(1, (ULONG64[]){(ULONG64)pNdkAdapter, (ULONG64)pInfo, (ULONG64)pBufferSize});
}
static NTSTATUS NDK_ADAPTER_NdkCreateCq(NDK_ADAPTER *pNdkAdapter, ULONG CqDepth, NDK_FN_CQ_NOTIFICATION_CALLBACK CqNotification, PVOID CqNotificationContext, GROUP_AFFINITY *Affinity, NDK_FN_CREATE_COMPLETION CreateCompletion, PVOID RequestContext, NDK_CQ **ppNdkCq) {
    return NdkpiCallProvider(2, (ULONG64[]){(ULONG64)pNdkAdapter, (ULONG64)CqDepth, (ULONG64)CqNotification, (ULONG64)CqNotificationContext, (ULONG64)Affinity, (ULONG64)CreateCompletion, (ULONG64)RequestContext, (ULONG64)ppNdkCq});
}
static NTSTATUS NDK_ADAPTER_NdkCreatePd(NDK_ADAPTER *pNdkAdapter, NDK_FN_CREATE_COMPLETION CreateCompletion, PVOID RequestContext, NDK_PD **ppNdkPd) {
    return NdkpiCallProvider(3, (ULONG64[]){(ULONG64)pNdkAdapter, (ULONG64)CreateCompletion, (ULONG64)RequestContext, (ULONG64)ppNdkPd});
}
static NTSTATUS NDK_ADAPTER_NdkCreateSharedEndpoint(NDK_ADAPTER *pNdkAdapter, const SOCKADDR *pAddress, ULONG AddressLength, NDK_FN_CREATE_COMPLETION CreateCompletion, PVOID RequestContext, NDK_SHARED_ENDPOINT **ppNdkSharedEndpoint) {
    return NdkpiCallProvider(4, (ULONG64[]){(ULONG64)pNdkAdapter, (ULONG64)pAddress, (ULONG64)AddressLength, (ULONG64)CreateCompletion, (ULONG64)RequestContext, (ULONG64)ppNdkSharedEndpoint});
}
static NTSTATUS NDK_ADAPTER_NdkCreateConnector(NDK_ADAPTER *pNdkAdapter, NDK_FN_CREATE_COMPLETION CreateCompletion, PVOID RequestContext, NDK_CONNECTOR **ppNdkConnector) {
    return NdkpiCallProvider(5, (ULONG64[]){(ULONG64)pNdkAdapter, (ULONG64)CreateCompletion, (ULONG64)RequestContext, (ULONG64)ppNdkConnector});
}
static NTSTATUS NDK_ADAPTER_NdkCreateListener(NDK_ADAPTER *pNdkAdapter, NDK_FN_CONNECT_EVENT_CALLBACK ConnectEvent, PVOID ConnectEventContext, NDK_FN_CREATE_COMPLETION CreateCompletion, PVOID RequestContext, NDK_LISTENER **ppNdkListener) {
    return NdkpiCallProvider(6, (ULONG64[]){(ULONG64)pNdkAdapter, (ULONG64)ConnectEvent, (ULONG64)ConnectEventContext, (ULONG64)CreateCompletion, (ULONG64)RequestContext, (ULONG64)ppNdkListener});
}
static NTSTATUS NDK_ADAPTER_NdkBuildLAM(NDK_ADAPTER *pNdkAdapter, MDL *Mdl, SIZE_T Length, NDK_FN_REQUEST_COMPLETION RequestCompletion, PVOID RequestContext, NDK_LOGICAL_ADDRESS_MAPPING *pNdkLAM, ULONG *pLAMSize, ULONG *pFBO) {
    return NdkpiCallProvider(7, (ULONG64[]){(ULONG64)pNdkAdapter, (ULONG64)Mdl, (ULONG64)Length, (ULONG64)RequestCompletion, (ULONG64)RequestContext, (ULONG64)pNdkLAM, (ULONG64)pLAMSize, (ULONG64)pFBO});
}
static VOID NDK_ADAPTER_NdkReleaseLAM(NDK_ADAPTER *pNdkAdapter, NDK_LOGICAL_ADDRESS_MAPPING *pNdkLAM) {
    NdkpiCallProvider(8, (ULONG64[]){(ULONG64)pNdkAdapter, (ULONG64)pNdkLAM});
}
static NTSTATUS NDK_CONNECTOR_NdkCloseConnector(NDK_OBJECT_HEADER *pNdkObject, NDK_FN_CLOSE_COMPLETION CloseCompletion, PVOID RequestContext) {
    return NdkpiCallProvider(9, (ULONG64[]){(ULONG64)pNdkObject, (ULONG64)CloseCompletion, (ULONG64)RequestContext});
}
static NTSTATUS NDK_CONNECTOR_NdkQueryExtension(NDK_OBJECT_HEADER *pNdkObject, GUID *ExtensionInterfaceID, NDK_VERSION ExtensionInterfaceVersion, NDK_EXTENSION_INTERFACE *pExtensionInterface) {
    return NdkpiCallProvider(10, (ULONG64[]){(ULONG64)pNdkObject, (ULONG64)ExtensionInterfaceID, (ULONG64)&ExtensionInterfaceVersion, (ULONG64)pExtensionInterface});
}
static NTSTATUS NDK_CONNECTOR_NdkConnect(NDK_CONNECTOR *pNdkConnector, NDK_QP *pNdkQp, const SOCKADDR *pSrcAddress, ULONG SrcAddressLength, const SOCKADDR *pDestAddress, ULONG DestAddressLength, ULONG InboundReadLimit, ULONG OutboundReadLimit, const VOID *pPrivateData, ULONG PrivateDataLength, NDK_FN_REQUEST_COMPLETION RequestCompletion, PVOID RequestContext) {
    return NdkpiCallProvider(11, (ULONG64[]){(ULONG64)pNdkConnector, (ULONG64)pNdkQp, (ULONG64)pSrcAddress, (ULONG64)SrcAddressLength, (ULONG64)pDestAddress, (ULONG64)DestAddressLength, (ULONG64)InboundReadLimit, (ULONG64)OutboundReadLimit, (ULONG64)pPrivateData, (ULONG64)PrivateDataLength, (ULONG64)RequestCompletion, (ULONG64)RequestContext});
}
static NTSTATUS NDK_CONNECTOR_NdkConnectWithSharedEndpoint(NDK_CONNECTOR *pNdkConnector, NDK_QP *pNdkQp, NDK_SHARED_ENDPOINT *pNdkSharedEndpoint, const SOCKADDR *pDestAddress, ULONG DestAddressLength, ULONG InboundReadLimit, ULONG OutboundReadLimit, const VOID *pPrivateData, ULONG PrivateDataLength, NDK_FN_REQUEST_COMPLETION RequestCompletion, PVOID RequestContext) {
    return NdkpiCallProvider(12, (ULONG64[]){(ULONG64)pNdkConnector, (ULONG64)pNdkQp, (ULONG64)pNdkSharedEndpoint, (ULONG64)pDestAddress, (ULONG64)DestAddressLength, (ULONG64)InboundReadLimit, (ULONG64)OutboundReadLimit, (ULONG64)pPrivateData, (ULONG64)PrivateDataLength, (ULONG64)RequestCompletion, (ULONG64)RequestContext});
}
static NTSTATUS NDK_CONNECTOR_NdkCompleteConnect(NDK_CONNECTOR *pNdkConnector, NDK_FN_DISCONNECT_EVENT_CALLBACK DisconnectEvent, PVOID DisconnectEventContext, NDK_FN_REQUEST_COMPLETION RequestCompletion, PVOID RequestContext) {
    return NdkpiCallProvider(13, (ULONG64[]){(ULONG64)pNdkConnector, (ULONG64)DisconnectEvent, (ULONG64)DisconnectEventContext, (ULONG64)RequestCompletion, (ULONG64)RequestContext});
}
static NTSTATUS NDK_CONNECTOR_NdkAccept(NDK_CONNECTOR *pNdkConnector, NDK_QP *pNdkQp, ULONG InboundReadLimit, ULONG OutboundReadLimit, const VOID *pPrivateData, ULONG PrivateDataLength, NDK_FN_DISCONNECT_EVENT_CALLBACK DisconnectEvent, PVOID DisconnectEventContext, NDK_FN_REQUEST_COMPLETION RequestCompletion, PVOID RequestContext) {
    return NdkpiCallProvider(14, (ULONG64[]){(ULONG64)pNdkConnector, (ULONG64)pNdkQp, (ULONG64)InboundReadLimit, (ULONG64)OutboundReadLimit, (ULONG64)pPrivateData, (ULONG64)PrivateDataLength, (ULONG64)DisconnectEvent, (ULONG64)DisconnectEventContext, (ULONG64)RequestCompletion, (ULONG64)RequestContext});
}
static NTSTATUS NDK_CONNECTOR_NdkReject(NDK_CONNECTOR *pNdkConnector, const VOID *pPrivateData, ULONG PrivateDataLength) {
    return NdkpiCallProvider(15, (ULONG64[]){(ULONG64)pNdkConnector, (ULONG64)pPrivateData, (ULONG64)PrivateDataLength});
}
static NTSTATUS NDK_CONNECTOR_NdkGetConnectionData(NDK_CONNECTOR *pNdkConnector, ULONG *pInboundReadLimit, ULONG *pOutboundReadLimit, PVOID pPrivateData, ULONG *pPrivateDataLength) {
    return NdkpiCallProvider(16, (ULONG64[]){(ULONG64)pNdkConnector, (ULONG64)pInboundReadLimit, (ULONG64)pOutboundReadLimit, (ULONG64)pPrivateData, (ULONG64)pPrivateDataLength});
}
static NTSTATUS NDK_CONNECTOR_NdkGetLocalAddress(NDK_CONNECTOR *pNdkConnector, SOCKADDR *pAddress, ULONG *pAddressLength) {
    return NdkpiCallProvider(17, (ULONG64[]){(ULONG64)pNdkConnector, (ULONG64)pAddress, (ULONG64)pAddressLength});
}
static NTSTATUS NDK_CONNECTOR_NdkGetPeerAddress(NDK_CONNECTOR *pNdkConnector, SOCKADDR *pAddress, ULONG *pAddressLength) {
    return NdkpiCallProvider(18, (ULONG64[]){(ULONG64)pNdkConnector, (ULONG64)pAddress, (ULONG64)pAddressLength});
}
static NTSTATUS NDK_CONNECTOR_NdkDisconnect(NDK_CONNECTOR *pNdkConnector, NDK_FN_REQUEST_COMPLETION RequestCompletion, PVOID RequestContext) {
    return NdkpiCallProvider(19, (ULONG64[]){(ULONG64)pNdkConnector, (ULONG64)RequestCompletion, (ULONG64)RequestContext});
}
static NTSTATUS NDK_CONNECTOR_NdkCompleteConnectEx(NDK_CONNECTOR *pNdkConnector, NDK_FN_DISCONNECT_EVENT_CALLBACK_EX DisconnectEvent, PVOID DisconnectEventContext, NDK_FN_REQUEST_COMPLETION RequestCompletion, PVOID RequestContext) {
    return NdkpiCallProvider(20, (ULONG64[]){(ULONG64)pNdkConnector, (ULONG64)DisconnectEvent, (ULONG64)DisconnectEventContext, (ULONG64)RequestCompletion, (ULONG64)RequestContext});
}
static NTSTATUS NDK_CONNECTOR_NdkAcceptEx(NDK_CONNECTOR *pNdkConnector, NDK_QP *pNdkQp, ULONG InboundReadLimit, ULONG OutboundReadLimit, const VOID *pPrivateData, ULONG PrivateDataLength, NDK_FN_DISCONNECT_EVENT_CALLBACK_EX DisconnectEvent, PVOID DisconnectEventContext, NDK_FN_REQUEST_COMPLETION RequestCompletion, PVOID RequestContext) {
    return NdkpiCallProvider(21, (ULONG64[]){(ULONG64)pNdkConnector, (ULONG64)pNdkQp, (ULONG64)InboundReadLimit, (ULONG64)OutboundReadLimit, (ULONG64)pPrivateData, (ULONG64)PrivateDataLength, (ULONG64)DisconnectEvent, (ULONG64)DisconnectEventContext, (ULONG64)RequestCompletion, (ULONG64)RequestContext});
}
static NTSTATUS NDK_CQ_NdkCloseCq(NDK_OBJECT_HEADER *pNdkObject, NDK_FN_CLOSE_COMPLETION CloseCompletion, PVOID RequestContext) {
    return NdkpiCallProvider(22, (ULONG64[]){(ULONG64)pNdkObject, (ULONG64)CloseCompletion, (ULONG64)RequestContext});
}
static NTSTATUS NDK_CQ_NdkQueryExtension(NDK_OBJECT_HEADER *pNdkObject, GUID *ExtensionInterfaceID, NDK_VERSION ExtensionInterfaceVersion, NDK_EXTENSION_INTERFACE *pExtensionInterface) {
    return NdkpiCallProvider(23, (ULONG64[]){(ULONG64)pNdkObject, (ULONG64)ExtensionInterfaceID, (ULONG64)&ExtensionInterfaceVersion, (ULONG64)pExtensionInterface});
}
static NTSTATUS NDK_CQ_NdkResizeCq(NDK_CQ *pNdkCq, ULONG CqDepth, NDK_FN_REQUEST_COMPLETION RequestCompletion, PVOID RequestContext) {
    return NdkpiCallProvider(24, (ULONG64[]){(ULONG64)pNdkCq, (ULONG64)CqDepth, (ULONG64)RequestCompletion, (ULONG64)RequestContext});
}
static VOID NDK_CQ_NdkArmCq(NDK_CQ *pNdkCq, ULONG Type) {
    NdkpiCallProvider(25, (ULONG64[]){(ULONG64)pNdkCq, (ULONG64)Type});
}
static ULONG NDK_CQ_NdkGetCqResults(NDK_CQ *pNdkCq, NDK_RESULT *Results, ULONG nResults) {
    return NdkpiCallProvider(26, (ULONG64[]){(ULONG64)pNdkCq, (ULONG64)Results, (ULONG64)nResults});
}
static NTSTATUS NDK_CQ_NdkControlCqInterruptModeration(NDK_CQ *pNdkCq, ULONG ModerationInterval, ULONG ModerationCount) {
    return NdkpiCallProvider(27, (ULONG64[]){(ULONG64)pNdkCq, (ULONG64)ModerationInterval, (ULONG64)ModerationCount});
}
static ULONG NDK_CQ_NdkGetCqResultsEx(NDK_CQ *pNdkCq, NDK_RESULT_EX *Results, ULONG nResults) {
    return NdkpiCallProvider(28, (ULONG64[]){(ULONG64)pNdkCq, (ULONG64)Results, (ULONG64)nResults});
}
static NTSTATUS NDK_LISTENER_NdkCloseListener(NDK_OBJECT_HEADER *pNdkObject, NDK_FN_CLOSE_COMPLETION CloseCompletion, PVOID RequestContext) {
    return NdkpiCallProvider(29, (ULONG64[]){(ULONG64)pNdkObject, (ULONG64)CloseCompletion, (ULONG64)RequestContext});
}
static NTSTATUS NDK_LISTENER_NdkQueryExtension(NDK_OBJECT_HEADER *pNdkObject, GUID *ExtensionInterfaceID, NDK_VERSION ExtensionInterfaceVersion, NDK_EXTENSION_INTERFACE *pExtensionInterface) {
    return NdkpiCallProvider(30, (ULONG64[]){(ULONG64)pNdkObject, (ULONG64)ExtensionInterfaceID, (ULONG64)&ExtensionInterfaceVersion, (ULONG64)pExtensionInterface});
}
static NTSTATUS NDK_LISTENER_NdkListen(NDK_LISTENER *pNdkListener, const SOCKADDR *pAddress, ULONG AddressLength, NDK_FN_REQUEST_COMPLETION RequestCompletion, PVOID RequestContext) {
    return NdkpiCallProvider(31, (ULONG64[]){(ULONG64)pNdkListener, (ULONG64)pAddress, (ULONG64)AddressLength, (ULONG64)RequestCompletion, (ULONG64)RequestContext});
}
static NTSTATUS NDK_LISTENER_NdkGetLocalAddress(NDK_LISTENER *pNdkListener, SOCKADDR *pAddress, ULONG *pAddressLength) {
    return NdkpiCallProvider(32, (ULONG64[]){(ULONG64)pNdkListener, (ULONG64)pAddress, (ULONG64)pAddressLength});
}
static VOID NDK_LISTENER_NdkControlConnectEvents(NDK_LISTENER *pNdkListener, BOOLEAN Pause) {
    NdkpiCallProvider(33, (ULONG64[]){(ULONG64)pNdkListener, (ULONG64)Pause});
}
static NTSTATUS NDK_MR_NdkCloseMr(NDK_OBJECT_HEADER *pNdkObject, NDK_FN_CLOSE_COMPLETION CloseCompletion, PVOID RequestContext) {
    return NdkpiCallProvider(34, (ULONG64[]){(ULONG64)pNdkObject, (ULONG64)CloseCompletion, (ULONG64)RequestContext});
}
static NTSTATUS NDK_MR_NdkQueryExtension(NDK_OBJECT_HEADER *pNdkObject, GUID *ExtensionInterfaceID, NDK_VERSION ExtensionInterfaceVersion, NDK_EXTENSION_INTERFACE *pExtensionInterface) {
    return NdkpiCallProvider(35, (ULONG64[]){(ULONG64)pNdkObject, (ULONG64)ExtensionInterfaceID, (ULONG64)&ExtensionInterfaceVersion, (ULONG64)pExtensionInterface});
}
static NTSTATUS NDK_MR_NdkRegisterMr(NDK_MR *pNdkMr, MDL *Mdl, SIZE_T Length, ULONG Flags, NDK_FN_REQUEST_COMPLETION RequestCompletion, PVOID RequestContext) {
    return NdkpiCallProvider(36, (ULONG64[]){(ULONG64)pNdkMr, (ULONG64)Mdl, (ULONG64)Length, (ULONG64)Flags, (ULONG64)RequestCompletion, (ULONG64)RequestContext});
}
static NTSTATUS NDK_MR_NdkDeregisterMr(NDK_MR *pNdkMr, NDK_FN_REQUEST_COMPLETION RequestCompletion, PVOID RequestContext) {
    return NdkpiCallProvider(37, (ULONG64[]){(ULONG64)pNdkMr, (ULONG64)RequestCompletion, (ULONG64)RequestContext});
}
static NTSTATUS NDK_MR_NdkInitializeFastRegisterMr(NDK_MR *pNdkMr, ULONG AdapterPageCount, BOOLEAN RemoteAccess, NDK_FN_REQUEST_COMPLETION RequestCompletion, PVOID RequestContext) {
    return NdkpiCallProvider(38, (ULONG64[]){(ULONG64)pNdkMr, (ULONG64)AdapterPageCount, (ULONG64)RemoteAccess, (ULONG64)RequestCompletion, (ULONG64)RequestContext});
}
static UINT32 NDK_MR_NdkGetRemoteTokenFromMr(NDK_MR *pNdkMr) {
    return NdkpiCallProvider(39, (ULONG64[]){(ULONG64)pNdkMr});
}
static UINT32 NDK_MR_NdkGetLocalTokenFromMr(NDK_MR *pNdkMr) {
    return NdkpiCallProvider(40, (ULONG64[]){(ULONG64)pNdkMr});
}
static NTSTATUS NDK_MW_NdkCloseMw(NDK_OBJECT_HEADER *pNdkObject, NDK_FN_CLOSE_COMPLETION CloseCompletion, PVOID RequestContext) {
    return NdkpiCallProvider(41, (ULONG64[]){(ULONG64)pNdkObject, (ULONG64)CloseCompletion, (ULONG64)RequestContext});
}
static NTSTATUS NDK_MW_NdkQueryExtension(NDK_OBJECT_HEADER *pNdkObject, GUID *ExtensionInterfaceID, NDK_VERSION ExtensionInterfaceVersion, NDK_EXTENSION_INTERFACE *pExtensionInterface) {
    return NdkpiCallProvider(42, (ULONG64[]){(ULONG64)pNdkObject, (ULONG64)ExtensionInterfaceID, (ULONG64)&ExtensionInterfaceVersion, (ULONG64)pExtensionInterface});
}
static UINT32 NDK_MW_NdkGetRemoteTokenFromMw(NDK_MW *pNdkMw) {
    return NdkpiCallProvider(43, (ULONG64[]){(ULONG64)pNdkMw});
}
static NTSTATUS NDK_PD_NdkClosePd(NDK_OBJECT_HEADER *pNdkObject, NDK_FN_CLOSE_COMPLETION CloseCompletion, PVOID RequestContext) {
    return NdkpiCallProvider(44, (ULONG64[]){(ULONG64)pNdkObject, (ULONG64)CloseCompletion, (ULONG64)RequestContext});
}
static NTSTATUS NDK_PD_NdkQueryExtension(NDK_OBJECT_HEADER *pNdkObject, GUID *ExtensionInterfaceID, NDK_VERSION ExtensionInterfaceVersion, NDK_EXTENSION_INTERFACE *pExtensionInterface) {
    return NdkpiCallProvider(45, (ULONG64[]){(ULONG64)pNdkObject, (ULONG64)ExtensionInterfaceID, (ULONG64)&ExtensionInterfaceVersion, (ULONG64)pExtensionInterface});
}
static NTSTATUS NDK_PD_NdkCreateMr(NDK_PD *pNdkPd, BOOLEAN FastRegister, NDK_FN_CREATE_COMPLETION CreateCompletion, PVOID RequestContext, NDK_MR **ppNdkMr) {
    return NdkpiCallProvider(46, (ULONG64[]){(ULONG64)pNdkPd, (ULONG64)FastRegister, (ULONG64)CreateCompletion, (ULONG64)RequestContext, (ULONG64)ppNdkMr});
}
static NTSTATUS NDK_PD_NdkCreateMw(NDK_PD *pNdkPd, NDK_FN_CREATE_COMPLETION CreateCompletion, PVOID RequestContext, NDK_MW **ppNdkMw) {
    return NdkpiCallProvider(47, (ULONG64[]){(ULONG64)pNdkPd, (ULONG64)CreateCompletion, (ULONG64)RequestContext, (ULONG64)ppNdkMw});
}
static NTSTATUS NDK_PD_NdkCreateSrq(NDK_PD *pNdkPd, ULONG SrqDepth, ULONG MaxReceiveRequestSge, ULONG NotifyThreshold, NDK_FN_SRQ_NOTIFICATION_CALLBACK SrqNotification, PVOID SrqNotificationContext, GROUP_AFFINITY *Affinity, NDK_FN_CREATE_COMPLETION CreateCompletion, PVOID RequestContext, NDK_SRQ **ppNdkSrq) {
    return NdkpiCallProvider(48, (ULONG64[]){(ULONG64)pNdkPd, (ULONG64)SrqDepth, (ULONG64)MaxReceiveRequestSge, (ULONG64)NotifyThreshold, (ULONG64)SrqNotification, (ULONG64)SrqNotificationContext, (ULONG64)Affinity, (ULONG64)CreateCompletion, (ULONG64)RequestContext, (ULONG64)ppNdkSrq});
}
static NTSTATUS NDK_PD_NdkCreateQp(NDK_PD *pNdkPd, NDK_CQ *pReceiveCq, NDK_CQ *pInitiatorCq, PVOID QPContext, ULONG ReceiveQueueDepth, ULONG InitiatorQueueDepth, ULONG MaxReceiveRequestSge, ULONG MaxInitiatorRequestSge, ULONG InlineDataSize, NDK_FN_CREATE_COMPLETION CreateCompletion, PVOID RequestContext, NDK_QP **ppNdkQp) {
    return NdkpiCallProvider(49, (ULONG64[]){(ULONG64)pNdkPd, (ULONG64)pReceiveCq, (ULONG64)pInitiatorCq, (ULONG64)QPContext, (ULONG64)ReceiveQueueDepth, (ULONG64)InitiatorQueueDepth, (ULONG64)MaxReceiveRequestSge, (ULONG64)MaxInitiatorRequestSge, (ULONG64)InlineDataSize, (ULONG64)CreateCompletion, (ULONG64)RequestContext, (ULONG64)ppNdkQp});
}
static NTSTATUS NDK_PD_NdkCreateQpWithSrq(NDK_PD *pNdkPd, NDK_CQ *pReceiveCq, NDK_CQ *pInitiatorCq, NDK_SRQ *pSrq, PVOID QPContext, ULONG InitiatorQueueDepth, ULONG MaxInitiatorRequestSge, ULONG InlineDataSize, NDK_FN_CREATE_COMPLETION CreateCompletion, PVOID RequestContext, NDK_QP **ppNdkQp) {
    return NdkpiCallProvider(50, (ULONG64[]){(ULONG64)pNdkPd, (ULONG64)pReceiveCq, (ULONG64)pInitiatorCq, (ULONG64)pSrq, (ULONG64)QPContext, (ULONG64)InitiatorQueueDepth, (ULONG64)MaxInitiatorRequestSge, (ULONG64)InlineDataSize, (ULONG64)CreateCompletion, (ULONG64)RequestContext, (ULONG64)ppNdkQp});
}
static VOID NDK_PD_NdkGetPrivilegedMemoryRegionToken(NDK_PD *pNdkPd, ULONG *pToken) {
    NdkpiCallProvider(51, (ULONG64[]){(ULONG64)pNdkPd, (ULONG64)pToken});
}
static NTSTATUS NDK_QP_NdkCloseQp(NDK_OBJECT_HEADER *pNdkObject, NDK_FN_CLOSE_COMPLETION CloseCompletion, PVOID RequestContext) {
    return NdkpiCallProvider(52, (ULONG64[]){(ULONG64)pNdkObject, (ULONG64)CloseCompletion, (ULONG64)RequestContext});
}
static NTSTATUS NDK_QP_NdkQueryExtension(NDK_OBJECT_HEADER *pNdkObject, GUID *ExtensionInterfaceID, NDK_VERSION ExtensionInterfaceVersion, NDK_EXTENSION_INTERFACE *pExtensionInterface) {
    return NdkpiCallProvider(53, (ULONG64[]){(ULONG64)pNdkObject, (ULONG64)ExtensionInterfaceID, (ULONG64)&ExtensionInterfaceVersion, (ULONG64)pExtensionInterface});
}
static VOID NDK_QP_NdkFlush(NDK_QP *pNdkQp) {
    NdkpiCallProvider(54, (ULONG64[]){(ULONG64)pNdkQp});
}
static NTSTATUS NDK_QP_NdkSend(NDK_QP *pNdkQp, PVOID RequestContext, const NDK_SGE *pSgl, ULONG nSge, ULONG Flags) {
    return NdkpiCallProvider(55, (ULONG64[]){(ULONG64)pNdkQp, (ULONG64)RequestContext, (ULONG64)pSgl, (ULONG64)nSge, (ULONG64)Flags});
}
static NTSTATUS NDK_QP_NdkReceive(NDK_QP *pNdkQp, PVOID RequestContext, const NDK_SGE *pSgl, ULONG nSge) {
    return NdkpiCallProvider(56, (ULONG64[]){(ULONG64)pNdkQp, (ULONG64)RequestContext, (ULONG64)pSgl, (ULONG64)nSge});
}
static NTSTATUS NDK_QP_NdkBind(NDK_QP *pNdkQp, PVOID RequestContext, NDK_MR *pMr, NDK_MW *pMw, PVOID VirtualAddress, SIZE_T Length, ULONG Flags) {
    return NdkpiCallProvider(57, (ULONG64[]){(ULONG64)pNdkQp, (ULONG64)RequestContext, (ULONG64)pMr, (ULONG64)pMw, (ULONG64)VirtualAddress, (ULONG64)Length, (ULONG64)Flags});
}
static NTSTATUS NDK_QP_NdkFastRegister(NDK_QP *pNdkQp, PVOID RequestContext, NDK_MR *pMr, ULONG AdapterPageCount, const NDK_LOGICAL_ADDRESS *AdapterPageArray, ULONG FBO, SIZE_T Length, PVOID BaseVirtualAddress, ULONG Flags) {
    return NdkpiCallProvider(58, (ULONG64[]){(ULONG64)pNdkQp, (ULONG64)RequestContext, (ULONG64)pMr, (ULONG64)AdapterPageCount, (ULONG64)AdapterPageArray, (ULONG64)FBO, (ULONG64)Length, (ULONG64)BaseVirtualAddress, (ULONG64)Flags});
}
static NTSTATUS NDK_QP_NdkInvalidate(NDK_QP *pNdkQp, PVOID RequestContext, NDK_OBJECT_HEADER *pNdkMrOrMw, ULONG Flags) {
    return NdkpiCallProvider(59, (ULONG64[]){(ULONG64)pNdkQp, (ULONG64)RequestContext, (ULONG64)pNdkMrOrMw, (ULONG64)Flags});
}
static NTSTATUS NDK_QP_NdkRead(NDK_QP *pNdkQp, PVOID RequestContext, const NDK_SGE *pSgl, ULONG nSge, UINT64 RemoteAddress, UINT32 RemoteToken, ULONG Flags) {
    return NdkpiCallProvider(60, (ULONG64[]){(ULONG64)pNdkQp, (ULONG64)RequestContext, (ULONG64)pSgl, (ULONG64)nSge, (ULONG64)RemoteAddress, (ULONG64)RemoteToken, (ULONG64)Flags});
}
static NTSTATUS NDK_QP_NdkWrite(NDK_QP *pNdkQp, PVOID RequestContext, const NDK_SGE *pSgl, ULONG nSge, UINT64 RemoteAddress, UINT32 RemoteToken, ULONG Flags) {
    return NdkpiCallProvider(61, (ULONG64[]){(ULONG64)pNdkQp, (ULONG64)RequestContext, (ULONG64)pSgl, (ULONG64)nSge, (ULONG64)RemoteAddress, (ULONG64)RemoteToken, (ULONG64)Flags});
}
static NTSTATUS NDK_QP_NdkSendAndInvalidate(NDK_QP *pNdkQp, PVOID RequestContext, const NDK_SGE *pSgl, ULONG nSge, ULONG Flags, UINT32 RemoteToken) {
    return NdkpiCallProvider(62, (ULONG64[]){(ULONG64)pNdkQp, (ULONG64)RequestContext, (ULONG64)pSgl, (ULONG64)nSge, (ULONG64)Flags, (ULONG64)RemoteToken});
}
static NTSTATUS NDK_SHARED_ENDPOINT_NdkCloseSharedEndpoint(NDK_OBJECT_HEADER *pNdkObject, NDK_FN_CLOSE_COMPLETION CloseCompletion, PVOID RequestContext) {
    return NdkpiCallProvider(63, (ULONG64[]){(ULONG64)pNdkObject, (ULONG64)CloseCompletion, (ULONG64)RequestContext});
}
static NTSTATUS NDK_SHARED_ENDPOINT_NdkQueryExtension(NDK_OBJECT_HEADER *pNdkObject, GUID *ExtensionInterfaceID, NDK_VERSION ExtensionInterfaceVersion, NDK_EXTENSION_INTERFACE *pExtensionInterface) {
    return NdkpiCallProvider(64, (ULONG64[]){(ULONG64)pNdkObject, (ULONG64)ExtensionInterfaceID, (ULONG64)&ExtensionInterfaceVersion, (ULONG64)pExtensionInterface});
}
static NTSTATUS NDK_SHARED_ENDPOINT_NdkGetLocalAddress(NDK_SHARED_ENDPOINT *pNdkSharedEndpoint, SOCKADDR *pAddress, ULONG *pAddressLength) {
    return NdkpiCallProvider(65, (ULONG64[]){(ULONG64)pNdkSharedEndpoint, (ULONG64)pAddress, (ULONG64)pAddressLength});
}
static NTSTATUS NDK_SRQ_NdkCloseSrq(NDK_OBJECT_HEADER *pNdkObject, NDK_FN_CLOSE_COMPLETION CloseCompletion, PVOID RequestContext) {
    return NdkpiCallProvider(66, (ULONG64[]){(ULONG64)pNdkObject, (ULONG64)CloseCompletion, (ULONG64)RequestContext});
}
static NTSTATUS NDK_SRQ_NdkQueryExtension(NDK_OBJECT_HEADER *pNdkObject, GUID *ExtensionInterfaceID, NDK_VERSION ExtensionInterfaceVersion, NDK_EXTENSION_INTERFACE *pExtensionInterface) {
    return NdkpiCallProvider(67, (ULONG64[]){(ULONG64)pNdkObject, (ULONG64)ExtensionInterfaceID, (ULONG64)&ExtensionInterfaceVersion, (ULONG64)pExtensionInterface});
}
static NTSTATUS NDK_SRQ_NdkModifySrq(NDK_SRQ *pNdkSrq, ULONG SrqDepth, ULONG NotifyThreshold, NDK_FN_REQUEST_COMPLETION RequestCompletion, PVOID RequestContext) {
    return NdkpiCallProvider(68, (ULONG64[]){(ULONG64)pNdkSrq, (ULONG64)SrqDepth, (ULONG64)NotifyThreshold, (ULONG64)RequestCompletion, (ULONG64)RequestContext});
}
static NTSTATUS NDK_SRQ_NdkSrqReceive(NDK_SRQ *pNdkSrq, PVOID RequestContext, const NDK_SGE *pSgl, ULONG nSge) {
    return NdkpiCallProvider(69, (ULONG64[]){(ULONG64)pNdkSrq, (ULONG64)RequestContext, (ULONG64)pSgl, (ULONG64)nSge});
}

static const NDK_ADAPTER_DISPATCH NDK_ADAPTER_TABLE = {
    NDK_ADAPTER_NdkQueryExtension,
    NDK_ADAPTER_NdkQueryAdapterInfo,
    NDK_ADAPTER_NdkCreateCq,
    NDK_ADAPTER_NdkCreatePd,
    NDK_ADAPTER_NdkCreateSharedEndpoint,
    NDK_ADAPTER_NdkCreateConnector,
    NDK_ADAPTER_NdkCreateListener,
    NDK_ADAPTER_NdkBuildLAM,
    NDK_ADAPTER_NdkReleaseLAM,
};
static const NDK_CONNECTOR_DISPATCH NDK_CONNECTOR_TABLE = {
    NDK_CONNECTOR_NdkCloseConnector,
    NDK_CONNECTOR_NdkQueryExtension,
    NDK_CONNECTOR_NdkConnect,
    NDK_CONNECTOR_NdkConnectWithSharedEndpoint,
    NDK_CONNECTOR_NdkCompleteConnect,
    NDK_CONNECTOR_NdkAccept,
    NDK_CONNECTOR_NdkReject,
    NDK_CONNECTOR_NdkGetConnectionData,
    NDK_CONNECTOR_NdkGetLocalAddress,
    NDK_CONNECTOR_NdkGetPeerAddress,
    NDK_CONNECTOR_NdkDisconnect,
    NDK_CONNECTOR_NdkCompleteConnectEx,
    NDK_CONNECTOR_NdkAcceptEx,
};
static const NDK_CQ_DISPATCH NDK_CQ_TABLE = {
    NDK_CQ_NdkCloseCq,
    NDK_CQ_NdkQueryExtension,
    NDK_CQ_NdkResizeCq,
    NDK_CQ_NdkArmCq,
    NDK_CQ_NdkGetCqResults,
    NDK_CQ_NdkControlCqInterruptModeration,
    NDK_CQ_NdkGetCqResultsEx,
};
static const NDK_LISTENER_DISPATCH NDK_LISTENER_TABLE = {
    NDK_LISTENER_NdkCloseListener,
    NDK_LISTENER_NdkQueryExtension,
    NDK_LISTENER_NdkListen,
    NDK_LISTENER_NdkGetLocalAddress,
    NDK_LISTENER_NdkControlConnectEvents,
};
static const NDK_MR_DISPATCH NDK_MR_TABLE = {
    NDK_MR_NdkCloseMr,
    NDK_MR_NdkQueryExtension,
    NDK_MR_NdkRegisterMr,
    NDK_MR_NdkDeregisterMr,
    NDK_MR_NdkInitializeFastRegisterMr,
    NDK_MR_NdkGetRemoteTokenFromMr,
    NDK_MR_NdkGetLocalTokenFromMr,
};
static const NDK_MW_DISPATCH NDK_MW_TABLE = {
    NDK_MW_NdkCloseMw,
    NDK_MW_NdkQueryExtension,
    NDK_MW_NdkGetRemoteTokenFromMw,
};
static const NDK_PD_DISPATCH NDK_PD_TABLE = {
    NDK_PD_NdkClosePd,
    NDK_PD_NdkQueryExtension,
    NDK_PD_NdkCreateMr,
    NDK_PD_NdkCreateMw,
    NDK_PD_NdkCreateSrq,
    NDK_PD_NdkCreateQp,
    NDK_PD_NdkCreateQpWithSrq,
    NDK_PD_NdkGetPrivilegedMemoryRegionToken,
};
static const NDK_QP_DISPATCH NDK_QP_TABLE = {
    NDK_QP_NdkCloseQp,
    NDK_QP_NdkQueryExtension,
    NDK_QP_NdkFlush,
    NDK_QP_NdkSend,
    NDK_QP_NdkReceive,
    NDK_QP_NdkBind,
    NDK_QP_NdkFastRegister,
    NDK_QP_NdkInvalidate,
    NDK_QP_NdkRead,
    NDK_QP_NdkWrite,
    NDK_QP_NdkSendAndInvalidate,
};
static const NDK_SHARED_ENDPOINT_DISPATCH NDK_SHARED_ENDPOINT_TABLE = {
    NDK_SHARED_ENDPOINT_NdkCloseSharedEndpoint,
    NDK_SHARED_ENDPOINT_NdkQueryExtension,
    NDK_SHARED_ENDPOINT_NdkGetLocalAddress,
};
static const NDK_SRQ_DISPATCH NDK_SRQ_TABLE = {
    NDK_SRQ_NdkCloseSrq,
    NDK_SRQ_NdkQueryExtension,
    NDK_SRQ_NdkModifySrq,
    NDK_SRQ_NdkSrqReceive,
};
const VOID *const NdkpiDispatchTables[] = {
    [NdkObjectTypeAdapter] = &NDK_ADAPTER_TABLE,
    [NdkObjectTypeConnector] = &NDK_CONNECTOR_TABLE,
    [NdkObjectTypeCq] = &NDK_CQ_TABLE,
    [NdkObjectTypeListener] = &NDK_LISTENER_TABLE,
    [NdkObjectTypeMr] = &NDK_MR_TABLE,
    [NdkObjectTypeMw] = &NDK_MW_TABLE,
    [NdkObjectTypePd] = &NDK_PD_TABLE,
    [NdkObjectTypeQp] = &NDK_QP_TABLE,
    [NdkObjectTypeSharedEndpoint] = &NDK_SHARED_ENDPOINT_TABLE,
    [NdkObjectTypeSrq] = &NDK_SRQ_TABLE,
};

// The kernel's TypeScript part goes by these.
C_ASSERT(sizeof(NDK_VERSION) == 4);
C_ASSERT(FIELD_OFFSET(NDK_VERSION, Major) == 0);
C_ASSERT(FIELD_OFFSET(NDK_VERSION, Minor) == 2);
C_ASSERT(sizeof(NDK_OBJECT_HEADER) == 40);
C_ASSERT(FIELD_OFFSET(NDK_OBJECT_HEADER, Version) == 0);
C_ASSERT(FIELD_OFFSET(NDK_OBJECT_HEADER, ObjectType) == 4);
C_ASSERT(FIELD_OFFSET(NDK_OBJECT_HEADER, NdkReserved) == 8);
C_ASSERT(sizeof(NDK_CQ) == 48);
C_ASSERT(FIELD_OFFSET(NDK_CQ, Header) == 0);
C_ASSERT(FIELD_OFFSET(NDK_CQ, Dispatch) == 40);
C_ASSERT(sizeof(NDK_SGE) == 16);
C_ASSERT(FIELD_OFFSET(NDK_SGE, VirtualAddress) == 0);
C_ASSERT(FIELD_OFFSET(NDK_SGE, LogicalAddress) == 0);
C_ASSERT(FIELD_OFFSET(NDK_SGE, Length) == 8);
C_ASSERT(FIELD_OFFSET(NDK_SGE, MemoryRegionToken) == 12);
C_ASSERT(sizeof(NDK_RESULT) == 24);
C_ASSERT(FIELD_OFFSET(NDK_RESULT, Status) == 0);
C_ASSERT(FIELD_OFFSET(NDK_RESULT, BytesTransferred) == 4);
C_ASSERT(FIELD_OFFSET(NDK_RESULT, QPContext) == 8);
C_ASSERT(FIELD_OFFSET(NDK_RESULT, RequestContext) == 16);
C_ASSERT(sizeof(NDK_RESULT_EX) == 40);
C_ASSERT(FIELD_OFFSET(NDK_RESULT_EX, Status) == 0);
C_ASSERT(FIELD_OFFSET(NDK_RESULT_EX, BytesTransferred) == 4);
C_ASSERT(FIELD_OFFSET(NDK_RESULT_EX, QPContext) == 8);
C_ASSERT(FIELD_OFFSET(NDK_RESULT_EX, RequestContext) == 16);
C_ASSERT(FIELD_OFFSET(NDK_RESULT_EX, Type) == 24);
C_ASSERT(FIELD_OFFSET(NDK_RESULT_EX, ProviderErrorCode) == 28);
C_ASSERT(FIELD_OFFSET(NDK_RESULT_EX, TypeSpecificCompletionOutput) == 32);
C_ASSERT(sizeof(NDK_LOGICAL_ADDRESS_MAPPING) == 24);
C_ASSERT(FIELD_OFFSET(NDK_LOGICAL_ADDRESS_MAPPING, AdapterContext) == 0);
C_ASSERT(FIELD_OFFSET(NDK_LOGICAL_ADDRESS_MAPPING, AdapterPageCount) == 8);
C_ASSERT(FIELD_OFFSET(NDK_LOGICAL_ADDRESS_MAPPING, AdapterPageArray) == 16);
C_ASSERT(sizeof(NDK_ADAPTER_INFO) == 104);
C_ASSERT(FIELD_OFFSET(NDK_ADAPTER_INFO, Version) == 0);
C_ASSERT(FIELD_OFFSET(NDK_ADAPTER_INFO, VendorId) == 4);
C_ASSERT(FIELD_OFFSET(NDK_ADAPTER_INFO, DeviceId) == 8);
C_ASSERT(FIELD_OFFSET(NDK_ADAPTER_INFO, MaxRegistrationSize) == 16);
C_ASSERT(FIELD_OFFSET(NDK_ADAPTER_INFO, MaxWindowSize) == 24);
C_ASSERT(FIELD_OFFSET(NDK_ADAPTER_INFO, FRMRPageCount) == 32);
C_ASSERT(FIELD_OFFSET(NDK_ADAPTER_INFO, MaxInitiatorRequestSge) == 36);
C_ASSERT(FIELD_OFFSET(NDK_ADAPTER_INFO, MaxReceiveRequestSge) == 40);
C_ASSERT(FIELD_OFFSET(NDK_ADAPTER_INFO, MaxReadRequestSge) == 44);
C_ASSERT(FIELD_OFFSET(NDK_ADAPTER_INFO, MaxTransferLength) == 48);
C_ASSERT(FIELD_OFFSET(NDK_ADAPTER_INFO, MaxInlineDataSize) == 52);
C_ASSERT(FIELD_OFFSET(NDK_ADAPTER_INFO, MaxInboundReadLimit) == 56);
C_ASSERT(FIELD_OFFSET(NDK_ADAPTER_INFO, MaxOutboundReadLimit) == 60);
C_ASSERT(FIELD_OFFSET(NDK_ADAPTER_INFO, MaxReceiveQueueDepth) == 64);
C_ASSERT(FIELD_OFFSET(NDK_ADAPTER_INFO, MaxInitiatorQueueDepth) == 68);
C_ASSERT(FIELD_OFFSET(NDK_ADAPTER_INFO, MaxSrqDepth) == 72);
C_ASSERT(FIELD_OFFSET(NDK_ADAPTER_INFO, MaxCqDepth) == 76);
C_ASSERT(FIELD_OFFSET(NDK_ADAPTER_INFO, LargeRequestThreshold) == 80);
C_ASSERT(FIELD_OFFSET(NDK_ADAPTER_INFO, MaxCallerData) == 84);
C_ASSERT(FIELD_OFFSET(NDK_ADAPTER_INFO, MaxCalleeData) == 88);
C_ASSERT(FIELD_OFFSET(NDK_ADAPTER_INFO, AdapterFlags) == 92);
C_ASSERT(FIELD_OFFSET(NDK_ADAPTER_INFO, RdmaTechnology) == 96);
