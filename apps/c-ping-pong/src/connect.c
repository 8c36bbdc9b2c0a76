//
// The handshake, with both of its sides on one thread.
//
#include "pingpong.h"

// In the place of the server's connector: no request is wanted any more.
#define NO_MORE_REQUESTS ((PVOID)(LONG_PTR)-1)

static NDK_LISTENER *Listener;
static KEVENT Requested;
// Not on the stack, because a failed handshake may leave one pending until its connector is closed.
static CALL Connecting, Accepting;

static VOID IgnoreClose(PVOID Context)
{
    UNREFERENCED_PARAMETER(Context);
}

static VOID OnConnectRequest(PVOID Context, NDK_CONNECTOR *Connector)
{
    ENDPOINT *server = Context;

    if (InterlockedCompareExchangePointer((PVOID *)&server->Connector, Connector, NULL) == NULL) {
        KeSetEvent(&Requested, IO_NO_INCREMENT, FALSE);
    } else {
        Connector->Dispatch->NdkCloseConnector(&Connector->Header, IgnoreClose, NULL);
    }
}

static VOID OnDisconnect(PVOID Context)
{
    UNREFERENCED_PARAMETER(Context);
    AbandonGame(STATUS_CONNECTION_DISCONNECTED);
}

static NTSTATUS ParseAddress(PCWSTR Text, SOCKADDR_IN *Address)
{
    RtlZeroMemory(Address, sizeof(*Address));
    Address->sin_family = AF_INET;
    return RtlIpv4StringToAddressExW(Text, TRUE, &Address->sin_addr, &Address->sin_port);
}

static NTSTATUS Listen(ENDPOINT *Server, SOCKADDR_IN *Address)
{
    NTSTATUS status;
    CALL call;

    BeginCall(&call);
    KeInitializeEvent(&Requested, NotificationEvent, FALSE);
    status = Server->Adapter->Dispatch->NdkCreateListener(
        Server->Adapter, OnConnectRequest, Server, OnCreated, &call, &Listener);
    RETURN_IF_FAILED(EndCall(&call, status, &Listener));
    status = Listener->Dispatch->NdkListen(Listener, (PSOCKADDR)Address, sizeof(*Address), OnCompleted, &call);
    return EndCall(&call, status, NULL);
}

// Whether it succeeds or not, Disconnect undoes it.
NTSTATUS Connect(ENDPOINT *Client, PCWSTR From, ENDPOINT *Server, PCWSTR To)
{
    PVOID outcomes[] = { &Requested, &Connecting.Done };
    NTSTATUS status, connecting, accepting;
    SOCKADDR_IN from, to;

    RETURN_IF_FAILED(ParseAddress(From, &from));
    RETURN_IF_FAILED(ParseAddress(To, &to));
    RETURN_IF_FAILED(Listen(Server, &to));
    BeginCall(&Connecting);
    BeginCall(&Accepting);
    status = Client->Adapter->Dispatch->NdkCreateConnector(Client->Adapter, OnCreated, &Connecting, &Client->Connector);
    RETURN_IF_FAILED(EndCall(&Connecting, status, &Client->Connector));

    connecting = Client->Connector->Dispatch->NdkConnect(Client->Connector, Client->Qp,
        (PSOCKADDR)&from, sizeof(from), (PSOCKADDR)&to, sizeof(to), 0, 0, NULL, 0, OnCompleted, &Connecting);
    RETURN_IF_FAILED(connecting);

    // Until its request is accepted, the connect can only end by failing.
    status = KeWaitForMultipleObjects(ARRAYSIZE(outcomes), outcomes, WaitAny, Executive, KernelMode, FALSE, NULL, NULL);
    if (status != STATUS_WAIT_0) return Connecting.Status;

    accepting = Server->Connector->Dispatch->NdkAccept(
        Server->Connector, Server->Qp, 0, 0, NULL, 0, OnDisconnect, NULL, OnCompleted, &Accepting);
    RETURN_IF_FAILED(accepting);
    RETURN_IF_FAILED(EndCall(&Connecting, connecting, NULL));
    status = Client->Connector->Dispatch->NdkCompleteConnect(Client->Connector, OnDisconnect, NULL, OnCompleted, &Connecting);
    RETURN_IF_FAILED(EndCall(&Connecting, status, NULL));
    return EndCall(&Accepting, accepting, NULL);
}

VOID Disconnect(ENDPOINT *Client, ENDPOINT *Server)
{
    NDK_CONNECTOR *accepted = InterlockedExchangePointer((PVOID *)&Server->Connector, NO_MORE_REQUESTS);

    if (Client->Connector != NULL) CloseObject(&Client->Connector->Header, Client->Connector->Dispatch->NdkCloseConnector);
    if (accepted != NULL) CloseObject(&accepted->Header, accepted->Dispatch->NdkCloseConnector);
    if (Listener != NULL) CloseObject(&Listener->Header, Listener->Dispatch->NdkCloseListener);
}
