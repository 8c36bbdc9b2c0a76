//
// Reaching an adapter through WSK, and waiting for NDK calls.
//
#include "pingpong.h"

static const WSK_CLIENT_DISPATCH WskClientDispatch = { MAKE_WSK_VERSION(1, 0), 0, NULL };
static WSK_REGISTRATION WskRegistration;
static WSK_PROVIDER_NPI WskProvider;
static WSK_PROVIDER_NDK_DISPATCH WskNdk;

VOID BeginCall(CALL *Call)
{
    KeInitializeEvent(&Call->Done, NotificationEvent, FALSE);
}

VOID OnCreated(PVOID Context, NTSTATUS Status, NDK_OBJECT_HEADER *Object)
{
    CALL *call = Context;

    call->Status = Status;
    call->Object = Object;
    KeSetEvent(&call->Done, IO_NO_INCREMENT, FALSE);
}

VOID OnCompleted(PVOID Context, NTSTATUS Status)
{
    OnCreated(Context, Status, NULL);
}

static VOID OnClosed(PVOID Context)
{
    OnCompleted(Context, STATUS_SUCCESS);
}

// Status is what the call returned. A creation that pends leaves its out parameter, Created, to us.
NTSTATUS EndCall(CALL *Call, NTSTATUS Status, PVOID Created)
{
    PAGED_CODE();
    if (Status != STATUS_PENDING) return Status;

    KeWaitForSingleObject(&Call->Done, Executive, KernelMode, FALSE, NULL);
    KeClearEvent(&Call->Done);
    if (Created != NULL && NT_SUCCESS(Call->Status)) *(PVOID *)Created = Call->Object;
    return Call->Status;
}

VOID CloseObject(NDK_OBJECT_HEADER *Object, NDK_FN_CLOSE_OBJECT Close)
{
    CALL call;

    BeginCall(&call);
    EndCall(&call, Close(Object, OnClosed, &call), NULL);
}

NTSTATUS StartWsk(VOID)
{
    WSK_CLIENT_NPI client = { NULL, &WskClientDispatch };
    NTSTATUS status;

    RETURN_IF_FAILED(WskRegister(&client, &WskRegistration));
    status = WskCaptureProviderNPI(&WskRegistration, WSK_INFINITE_WAIT, &WskProvider);
    if (!NT_SUCCESS(status)) {
        WskDeregister(&WskRegistration);
        return status;
    }
    status = WskProvider.Dispatch->WskControlClient(
        WskProvider.Client, WSKNDK_GET_WSK_PROVIDER_NDK_DISPATCH, 0, NULL, sizeof(WskNdk), &WskNdk, NULL, NULL);
    if (!NT_SUCCESS(status)) StopWsk();
    return status;
}

VOID StopWsk(VOID)
{
    WskReleaseProviderNPI(&WskRegistration);
    WskDeregister(&WskRegistration);
}

NTSTATUS OpenAdapter(NET_IFINDEX Index, NDK_ADAPTER **Adapter)
{
    NDK_VERSION version = { 1, 2 };

    return WskNdk.WskOpenNdkAdapter(WskProvider.Client, version, Index, Adapter);
}

VOID CloseAdapter(NDK_ADAPTER *Adapter)
{
    WskNdk.WskCloseNdkAdapter(WskProvider.Client, Adapter);
}
