//
// The game. A thread sends each number from the client, and the server's callback sends it back.
//
#include "pingpong.h"

#define CLIENT_INTERFACE 1
#define CLIENT_ADDRESS L"10.0.0.1"
#define SERVER_INTERFACE 2
#define SERVER_ADDRESS L"10.0.0.2:5000"

#ifndef ROUNDS
#define ROUNDS 20
#endif

DRIVER_INITIALIZE DriverEntry;
static DRIVER_UNLOAD DriverUnload;
static KSTART_ROUTINE Play;
static COMPLETION_HANDLER OnClientCompletion, OnServerCompletion;

static ENDPOINT Client, Server;
static HANDLE Player;
// The client's requests of this round that have not completed.
static LONG Outstanding;
static KEVENT RoundOver, Abandoned;
static NTSTATUS Outcome;
// Only the server's callback uses these, and a CQ's callbacks never overlap.
static BOOLEAN HasPing, IsAnswering;

VOID AbandonGame(NTSTATUS Status)
{
    InterlockedCompareExchange(&Outcome, Status, STATUS_SUCCESS);
    KeSetEvent(&Abandoned, IO_NO_INCREMENT, FALSE);
}

_Use_decl_annotations_
static NTSTATUS OnServerCompletion(ENDPOINT *Endpoint, BOOLEAN IsReceive)
{
    ULONG number;

    if (IsReceive) HasPing = TRUE;
    else IsAnswering = FALSE;
    // The next ping can come before the completion of the last answer, whose buffer is not free until then.
    if (!HasPing || IsAnswering) return STATUS_SUCCESS;

    HasPing = FALSE;
    IsAnswering = TRUE;
    number = Endpoint->Messages->Incoming;
    RETURN_IF_FAILED(PostReceive(Endpoint));
    return PostSend(Endpoint, number);
}

_Use_decl_annotations_
static NTSTATUS OnClientCompletion(ENDPOINT *Endpoint, BOOLEAN IsReceive)
{
    UNREFERENCED_PARAMETER(Endpoint);
    UNREFERENCED_PARAMETER(IsReceive);
    if (InterlockedDecrement(&Outstanding) == 0) KeSetEvent(&RoundOver, IO_NO_INCREMENT, FALSE);
    return STATUS_SUCCESS;
}

static NTSTATUS PlayRound(ULONG Round)
{
    PVOID outcomes[] = { &RoundOver, &Abandoned };
    NTSTATUS status;

    Outstanding = 2;
    RETURN_IF_FAILED(PostReceive(&Client));
    RETURN_IF_FAILED(PostSend(&Client, Round));
    status = KeWaitForMultipleObjects(ARRAYSIZE(outcomes), outcomes, WaitAny, Executive, KernelMode, FALSE, NULL, NULL);
    if (status != STATUS_WAIT_0) return Outcome;

    NT_ASSERT(Client.Messages->Incoming == Round);
    return STATUS_SUCCESS;
}

_Use_decl_annotations_
static VOID Play(PVOID Context)
{
    NTSTATUS status = STATUS_SUCCESS;
    ULONG played = 0;

    UNREFERENCED_PARAMETER(Context);
    DbgPrint("pingpong: playing %u rounds\n", ROUNDS);
    while (played < ROUNDS && NT_SUCCESS(status = PlayRound(played + 1))) played++;
    DbgPrint("pingpong: played %u rounds (0x%08X)\n", played, status);
    PsTerminateSystemThread(status);
}

static NTSTATUS Start(VOID)
{
    OBJECT_ATTRIBUTES attributes;

    Client.OnCompletion = OnClientCompletion;
    Server.OnCompletion = OnServerCompletion;
    RETURN_IF_FAILED(OpenEndpoint(&Client, CLIENT_INTERFACE));
    RETURN_IF_FAILED(OpenEndpoint(&Server, SERVER_INTERFACE));
    RETURN_IF_FAILED(PostReceive(&Server));
    RETURN_IF_FAILED(Connect(&Client, CLIENT_ADDRESS, &Server, SERVER_ADDRESS));
    InitializeObjectAttributes(&attributes, NULL, OBJ_KERNEL_HANDLE, NULL, NULL);
    return PsCreateSystemThread(&Player, THREAD_ALL_ACCESS, &attributes, NULL, NULL, Play, NULL);
}

static VOID Stop(VOID)
{
    Disconnect(&Client, &Server);
    CloseEndpoint(&Server);
    CloseEndpoint(&Client);
    StopWsk();
}

_Use_decl_annotations_
static VOID DriverUnload(PDRIVER_OBJECT DriverObject)
{
    UNREFERENCED_PARAMETER(DriverObject);
    ZwWaitForSingleObject(Player, FALSE, NULL);
    ZwClose(Player);
    Stop();
}

_Use_decl_annotations_
NTSTATUS DriverEntry(PDRIVER_OBJECT DriverObject, PUNICODE_STRING RegistryPath)
{
    NTSTATUS status;

    UNREFERENCED_PARAMETER(RegistryPath);
    DriverObject->DriverUnload = DriverUnload;
    KeInitializeEvent(&RoundOver, SynchronizationEvent, FALSE);
    KeInitializeEvent(&Abandoned, NotificationEvent, FALSE);

    RETURN_IF_FAILED(StartWsk());
    status = Start();
    if (!NT_SUCCESS(status)) Stop();
    return status;
}
