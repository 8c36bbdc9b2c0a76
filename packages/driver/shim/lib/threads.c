static VOID EndThread(PKTHREAD Thread) {
    NdkpiSignal(Thread, 1);
    ObDereferenceObject(Thread);
}

static VOID NdkpiRunThread(PKTHREAD Thread) {
    Thread->Routine(Thread->Context);
    EndThread(Thread);
}

ROUTINE NTSTATUS PsCreateSystemThread(PHANDLE Handle, ULONG Access, POBJECT_ATTRIBUTES Attributes, HANDLE Process,
        PCLIENT_ID Id, PKSTART_ROUTINE Routine, PVOID Context) {
    NdkpiRequireAtMost(PASSIVE_LEVEL);
    PKTHREAD thread = NdkpiAllocate(sizeof(*thread), NDKPI_MINOR, 0, "thread, to which a handle or a reference is left");
    if (!thread) return STATUS_INSUFFICIENT_RESOURCES;
    // One reference is the handle's, and one the thread's own.
    *thread = (struct _KTHREAD){ .References = 2, .Routine = Routine, .Context = Context };
    InitializeHeader(&thread->Header, THREAD_OBJECT, 0);
    *Handle = NewHandle(thread);
    if (Id) *Id = (CLIENT_ID){ PsGetCurrentProcessId(), thread };
    NdkpiQueue(thread, NdkpiRunThread, NDKPI_THREAD, NDKPI_ANY_CPU);
    NdkpiMaySwitch();
    return STATUS_SUCCESS;
}

ROUTINE NTSTATUS IoCreateSystemThread(PVOID IoObject, PHANDLE Handle, ULONG Access, POBJECT_ATTRIBUTES Attributes, HANDLE Process,
        PCLIENT_ID Id, PKSTART_ROUTINE Routine, PVOID Context) {
    NTSTATUS status = PsCreateSystemThread(Handle, Access, Attributes, Process, Id, Routine, Context);
    // Such a thread keeps the driver's code in memory. As in src/runner/leftovers.ts.
    if (NT_SUCCESS(status)) ((PKTHREAD)ObjectOf(*Handle))->Header.Reserved1 = TRUE;
    return status;
}

ROUTINE NTSTATUS PsTerminateSystemThread(NTSTATUS Status) {
    NdkpiRequireAtMost(PASSIVE_LEVEL);
    if (!NdkpiThreadObject()) NdkpiMisuse("was called outside a thread that the driver had created");
    EndThread(NdkpiThreadObject());
    NdkpiExitThread();
    return STATUS_SUCCESS;
}

ROUTINE PKTHREAD KeGetCurrentThread(VOID) { return NdkpiThreadObject() ? NdkpiThreadObject() : NdkpiTaskId(); }
ROUTINE HANDLE PsGetCurrentThreadId(VOID) { return KeGetCurrentThread(); }
ROUTINE HANDLE PsGetCurrentProcessId(VOID) { return (HANDLE)4; }
ROUTINE PEPROCESS PsGetCurrentProcess(VOID) { return (PEPROCESS)&ThreadType; }
ROUTINE PEPROCESS IoGetCurrentProcess(VOID) { return PsGetCurrentProcess(); }
ROUTINE KPROCESSOR_MODE ExGetPreviousMode(VOID) { return KernelMode; }

// Priorities order nothing here: the seed does. 8 is a system thread's.
ROUTINE KPRIORITY KeQueryPriorityThread(PKTHREAD Thread) { return 8; }
ROUTINE KPRIORITY KeSetPriorityThread(PKTHREAD Thread, KPRIORITY Priority) { return KeQueryPriorityThread(Thread); }
ROUTINE LONG KeSetBasePriorityThread(PKTHREAD Thread, LONG Increment) { return 0; }
