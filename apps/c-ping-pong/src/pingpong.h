//
// A driver that connects two RDMA adapters of one machine, and passes a number to and fro.
//
#pragma once

#include <ntifs.h>
#include <wsk.h>
#include <ndkpi.h>
#include <wskndk.h>

#define PING_TAG 'gniP'

#define RETURN_IF_FAILED(Call)                      \
    do {                                            \
        NTSTATUS status_ = (Call);                  \
        if (!NT_SUCCESS(status_)) return status_;   \
    } while (FALSE)

// One NDK call that may pend.
typedef struct _CALL {
    KEVENT Done;
    NTSTATUS Status;
    NDK_OBJECT_HEADER *Object;
} CALL;

typedef struct _MESSAGES {
    ULONG Outgoing;
    ULONG Incoming;
} MESSAGES;

typedef struct _ENDPOINT ENDPOINT;

// Is told of each completion. IsReceive is FALSE for a send's.
_IRQL_requires_max_(DISPATCH_LEVEL)
typedef NTSTATUS COMPLETION_HANDLER(_Inout_ ENDPOINT *Endpoint, _In_ BOOLEAN IsReceive);

// One end of the connection.
struct _ENDPOINT {
    NDK_ADAPTER *Adapter;
    NDK_PD *Pd;
    NDK_CQ *Cq;
    NDK_QP *Qp;
    NDK_MR *Mr;
    NDK_CONNECTOR *Connector;
    MESSAGES *Messages;
    PMDL Mdl;
    UINT32 Token;
    COMPLETION_HANDLER *OnCompletion;
    // Held by the CQ's callback, which must not use an object that is being closed.
    EX_RUNDOWN_REF InUse;
};

// calls.c
VOID BeginCall(_Out_ CALL *Call);
VOID OnCreated(_In_opt_ PVOID Context, _In_ NTSTATUS Status, _In_ NDK_OBJECT_HEADER *Object);
VOID OnCompleted(_In_opt_ PVOID Context, _In_ NTSTATUS Status);
_IRQL_requires_(PASSIVE_LEVEL) NTSTATUS EndCall(_Inout_ CALL *Call, _In_ NTSTATUS Status, _Inout_opt_ PVOID Created);
_IRQL_requires_(PASSIVE_LEVEL) VOID CloseObject(_In_ NDK_OBJECT_HEADER *Object, _In_ NDK_FN_CLOSE_OBJECT Close);
_IRQL_requires_(PASSIVE_LEVEL) NTSTATUS StartWsk(VOID);
_IRQL_requires_(PASSIVE_LEVEL) VOID StopWsk(VOID);
_IRQL_requires_(PASSIVE_LEVEL) NTSTATUS OpenAdapter(_In_ NET_IFINDEX Index, _Outptr_ NDK_ADAPTER **Adapter);
_IRQL_requires_(PASSIVE_LEVEL) VOID CloseAdapter(_In_ NDK_ADAPTER *Adapter);

// endpoint.c
_IRQL_requires_(PASSIVE_LEVEL) NTSTATUS OpenEndpoint(_Inout_ ENDPOINT *Endpoint, _In_ NET_IFINDEX Index);
_IRQL_requires_(PASSIVE_LEVEL) VOID CloseEndpoint(_Inout_ ENDPOINT *Endpoint);
_IRQL_requires_max_(DISPATCH_LEVEL) NTSTATUS PostReceive(_In_ ENDPOINT *Endpoint);
_IRQL_requires_max_(DISPATCH_LEVEL) NTSTATUS PostSend(_In_ ENDPOINT *Endpoint, _In_ ULONG Number);

// connect.c
_IRQL_requires_(PASSIVE_LEVEL) NTSTATUS Connect(_Inout_ ENDPOINT *Client, _In_ PCWSTR From, _Inout_ ENDPOINT *Server, _In_ PCWSTR To);
_IRQL_requires_(PASSIVE_LEVEL) VOID Disconnect(_Inout_ ENDPOINT *Client, _Inout_ ENDPOINT *Server);

// pingpong.c
_IRQL_requires_max_(DISPATCH_LEVEL) VOID AbandonGame(_In_ NTSTATUS Status);
