//
// One end's objects, and its completions.
//
#include "pingpong.h"

// An end has at most one receive and one send outstanding.
#define CQ_DEPTH 2

// One interrupt then serves both completions of a round, unless they are far apart.
#define MODERATION_INTERVAL_US 20
#define MODERATION_COUNT 2

static NTSTATUS DrainCq(ENDPOINT *Endpoint)
{
    NDK_CQ *cq = Endpoint->Cq;
    NDK_RESULT result;

    // An arm need not answer for a completion that was there before the callback, so leave none.
    while (cq->Dispatch->NdkGetCqResults(cq, &result, 1) > 0) {
        RETURN_IF_FAILED(result.Status);
        RETURN_IF_FAILED(Endpoint->OnCompletion(Endpoint, result.RequestContext == &Endpoint->Messages->Incoming));
#ifdef LOSE_WAKE_UP
        break;
#endif
    }
    cq->Dispatch->NdkArmCq(cq, NDK_CQ_NOTIFY_ANY);
    return STATUS_SUCCESS;
}

static VOID OnCqNotification(PVOID Context, NTSTATUS CqStatus)
{
    ENDPOINT *endpoint = Context;
    NTSTATUS status;

    if (!ExAcquireRundownProtection(&endpoint->InUse)) return;
    status = CqStatus == STATUS_SUCCESS ? DrainCq(endpoint) : CqStatus;
    if (status != STATUS_SUCCESS) AbandonGame(status);
    ExReleaseRundownProtection(&endpoint->InUse);
}

static NTSTATUS CreateQueues(ENDPOINT *Endpoint)
{
    NDK_ADAPTER *adapter = Endpoint->Adapter;
    NDK_ADAPTER_INFO info;
    ULONG size = sizeof(info);
    NTSTATUS status;
    CALL call;

    BeginCall(&call);
    RETURN_IF_FAILED(adapter->Dispatch->NdkQueryAdapterInfo(adapter, &info, &size));
    status = adapter->Dispatch->NdkCreatePd(adapter, OnCreated, &call, &Endpoint->Pd);
    RETURN_IF_FAILED(EndCall(&call, status, &Endpoint->Pd));
    status = adapter->Dispatch->NdkCreateCq(
        adapter, CQ_DEPTH, OnCqNotification, Endpoint, NULL, OnCreated, &call, &Endpoint->Cq);
    RETURN_IF_FAILED(EndCall(&call, status, &Endpoint->Cq));

    if (info.AdapterFlags & NDK_ADAPTER_FLAG_CQ_INTERRUPT_MODERATION_SUPPORTED) {
        status = Endpoint->Cq->Dispatch->NdkControlCqInterruptModeration(
            Endpoint->Cq, MODERATION_INTERVAL_US, MODERATION_COUNT);
        if (!NT_SUCCESS(status)) DbgPrint("pingpong: running unmoderated (0x%08X)\n", status);
    }
    Endpoint->Cq->Dispatch->NdkArmCq(Endpoint->Cq, NDK_CQ_NOTIFY_ANY);

    status = Endpoint->Pd->Dispatch->NdkCreateQp(
        Endpoint->Pd, Endpoint->Cq, Endpoint->Cq, NULL, 1, 1, 1, 1, 0, OnCreated, &call, &Endpoint->Qp);
    return EndCall(&call, status, &Endpoint->Qp);
}

static NTSTATUS RegisterMessages(ENDPOINT *Endpoint)
{
    NTSTATUS status;
    CALL call;

    Endpoint->Messages = ExAllocatePool2(POOL_FLAG_NON_PAGED, sizeof(MESSAGES), PING_TAG);
    if (Endpoint->Messages == NULL) return STATUS_INSUFFICIENT_RESOURCES;
    Endpoint->Mdl = IoAllocateMdl(Endpoint->Messages, sizeof(MESSAGES), FALSE, FALSE, NULL);
    if (Endpoint->Mdl == NULL) return STATUS_INSUFFICIENT_RESOURCES;
    MmBuildMdlForNonPagedPool(Endpoint->Mdl);

    BeginCall(&call);
    status = Endpoint->Pd->Dispatch->NdkCreateMr(Endpoint->Pd, FALSE, OnCreated, &call, &Endpoint->Mr);
    RETURN_IF_FAILED(EndCall(&call, status, &Endpoint->Mr));
    status = Endpoint->Mr->Dispatch->NdkRegisterMr(
        Endpoint->Mr, Endpoint->Mdl, sizeof(MESSAGES), NDK_MR_FLAG_ALLOW_LOCAL_WRITE, OnCompleted, &call);
    RETURN_IF_FAILED(EndCall(&call, status, NULL));
    Endpoint->Token = Endpoint->Mr->Dispatch->NdkGetLocalTokenFromMr(Endpoint->Mr);
    return STATUS_SUCCESS;
}

// Whether it succeeds or not, CloseEndpoint undoes it.
NTSTATUS OpenEndpoint(ENDPOINT *Endpoint, NET_IFINDEX Index)
{
    ExInitializeRundownProtection(&Endpoint->InUse);
    RETURN_IF_FAILED(OpenAdapter(Index, &Endpoint->Adapter));
    RETURN_IF_FAILED(CreateQueues(Endpoint));
    return RegisterMessages(Endpoint);
}

VOID CloseEndpoint(ENDPOINT *Endpoint)
{
    if (Endpoint->Adapter == NULL) return;
    ExWaitForRundownProtectionRelease(&Endpoint->InUse);

    // The queue pair goes first: until then, the adapter may use the memory.
    if (Endpoint->Qp != NULL) CloseObject(&Endpoint->Qp->Header, Endpoint->Qp->Dispatch->NdkCloseQp);
    if (Endpoint->Mr != NULL) CloseObject(&Endpoint->Mr->Header, Endpoint->Mr->Dispatch->NdkCloseMr);
    if (Endpoint->Mdl != NULL) IoFreeMdl(Endpoint->Mdl);
    if (Endpoint->Messages != NULL) ExFreePoolWithTag(Endpoint->Messages, PING_TAG);
    if (Endpoint->Cq != NULL) CloseObject(&Endpoint->Cq->Header, Endpoint->Cq->Dispatch->NdkCloseCq);
    if (Endpoint->Pd != NULL) CloseObject(&Endpoint->Pd->Header, Endpoint->Pd->Dispatch->NdkClosePd);
    CloseAdapter(Endpoint->Adapter);
}

static NDK_SGE SgeOf(ENDPOINT *Endpoint, ULONG *Number)
{
    NDK_SGE sge;

    sge.VirtualAddress = Number;
    sge.Length = sizeof(*Number);
    sge.MemoryRegionToken = Endpoint->Token;
    return sge;
}

NTSTATUS PostReceive(ENDPOINT *Endpoint)
{
    NDK_SGE sge = SgeOf(Endpoint, &Endpoint->Messages->Incoming);

    return Endpoint->Qp->Dispatch->NdkReceive(Endpoint->Qp, sge.VirtualAddress, &sge, 1);
}

NTSTATUS PostSend(ENDPOINT *Endpoint, ULONG Number)
{
    NDK_SGE sge = SgeOf(Endpoint, &Endpoint->Messages->Outgoing);

    Endpoint->Messages->Outgoing = Number;
    return Endpoint->Qp->Dispatch->NdkSend(Endpoint->Qp, sge.VirtualAddress, &sge, 1, 0);
}
