// DPCs, timers and work items.
enum { DPC_OBJECT = 19 };

struct _EX_TIMER {
    KTIMER Timer;
    KDPC Dpc;
    PEXT_CALLBACK Callback;
    PVOID Context;
    BOOLEAN IsDeleted, OutlivesExpiry;
    EXT_DELETE_PARAMETERS Deletion;
    WORK_QUEUE_ITEM Undertaker;
};

struct _IO_WORKITEM {
    PVOID IoObject;
    PIO_WORKITEM_ROUTINE_EX Routine;
    PVOID Context;
};

static VOID NdkpiRunDpc(PKDPC Dpc) { Dpc->DeferredRoutine(Dpc, Dpc->DeferredContext, Dpc->SystemArgument1, Dpc->SystemArgument2); }
static VOID NdkpiRunExItem(PWORK_QUEUE_ITEM Item) { Item->WorkerRoutine(Item->Parameter); }

static VOID NdkpiRunIoItem(PIO_WORKITEM Item) {
    PVOID ioObject = Item->IoObject;
    Item->Routine(ioObject, Item->Context, Item);
    LetGoOfDevice(ioObject);
}

static ULONG CpuOf(PKDPC Dpc) {
    if (Dpc->Type != DPC_OBJECT) NdkpiMisuse("was given a DPC that is not initialised");
    return Dpc->Number ? (Dpc->Number - 1) % NdkpiCpuCount() : NdkpiCurrentCpu();
}

ROUTINE VOID KeInitializeDpc(PRKDPC Dpc, PKDEFERRED_ROUTINE Routine, PVOID Context) {
    *Dpc = (KDPC){ .Type = DPC_OBJECT, .Importance = MediumImportance, .DeferredRoutine = Routine, .DeferredContext = Context };
}

ROUTINE VOID KeInitializeThreadedDpc(PRKDPC Dpc, PKDEFERRED_ROUTINE Routine, PVOID Context) { KeInitializeDpc(Dpc, Routine, Context); }
ROUTINE VOID KeSetImportanceDpc(PRKDPC Dpc, KDPC_IMPORTANCE Importance) { Dpc->Importance = Importance; }
ROUTINE VOID KeSetTargetProcessorDpc(PRKDPC Dpc, CCHAR Number) { Dpc->Number = Number + 1; }
ROUTINE BOOLEAN KeRemoveQueueDpc(PRKDPC Dpc) { return NdkpiUnqueue(Dpc); }

ROUTINE NTSTATUS KeSetTargetProcessorDpcEx(PKDPC Dpc, PPROCESSOR_NUMBER Number) {
    if (KeGetProcessorIndexFromNumber(Number) == INVALID_PROCESSOR_INDEX) return STATUS_INVALID_PARAMETER;
    KeSetTargetProcessorDpc(Dpc, Number->Number);
    return STATUS_SUCCESS;
}

ROUTINE BOOLEAN KeInsertQueueDpc(PRKDPC Dpc, PVOID Argument1, PVOID Argument2) {
    if (!NdkpiQueue(Dpc, NdkpiRunDpc, NDKPI_DPC, CpuOf(Dpc))) return FALSE;
    Dpc->SystemArgument1 = Argument1;
    Dpc->SystemArgument2 = Argument2;
    NdkpiMaySwitch();
    return TRUE;
}

ROUTINE VOID KeFlushQueuedDpcs(VOID) {
    NdkpiRequireAtMost(PASSIVE_LEVEL);
    NdkpiJoinDpcs(NULL);
}

static BOOLEAN SetTimer(PKTIMER Timer, LONGLONG DueTime, LONG64 PeriodNs, PKDPC Dpc) {
    LONG64 delayNs = DelayNs(DueTime);
    NdkpiRequireAtMost(DISPATCH_LEVEL);
    NdkpiSignal(Timer, 0);
    BOOLEAN wasSet = NdkpiSetTimer(Timer, delayNs, PeriodNs, Dpc, NdkpiRunDpc, Dpc ? CpuOf(Dpc) : 0);
    NdkpiMaySwitch();
    return wasSet;
}

ROUTINE VOID KeInitializeTimerEx(PKTIMER Timer, TIMER_TYPE Type) { InitializeHeader(&Timer->Header, TIMER_OBJECT + Type, 0); }
ROUTINE VOID KeInitializeTimer(PKTIMER Timer) { KeInitializeTimerEx(Timer, NotificationTimer); }
ROUTINE BOOLEAN KeSetTimer(PKTIMER Timer, LARGE_INTEGER DueTime, PKDPC Dpc) { return SetTimer(Timer, DueTime.QuadPart, 0, Dpc); }
ROUTINE BOOLEAN KeSetTimerEx(PKTIMER Timer, LARGE_INTEGER DueTime, LONG PeriodMs, PKDPC Dpc) { return SetTimer(Timer, DueTime.QuadPart, 1000000LL * PeriodMs, Dpc); }
ROUTINE BOOLEAN KeSetCoalescableTimer(PKTIMER Timer, LARGE_INTEGER DueTime, ULONG PeriodMs, ULONG ToleranceMs, PKDPC Dpc) { return KeSetTimerEx(Timer, DueTime, PeriodMs, Dpc); }
ROUTINE BOOLEAN KeReadStateTimer(PKTIMER Timer) { return NdkpiReadState(Timer) != 0; }

ROUTINE BOOLEAN KeCancelTimer(PKTIMER Timer) {
    NdkpiRequireAtMost(DISPATCH_LEVEL);
    NdkpiCheckAccess(Timer, sizeof(KTIMER), TRUE);
    return NdkpiCancelTimer(Timer);
}

static VOID NdkpiOnExTimer(PKDPC Dpc, PVOID Context, PVOID Argument1, PVOID Argument2) {
    PEX_TIMER timer = Context;
    if (timer->Callback) timer->Callback(timer, timer->Context);
}

// An expiry that was not cancelled still comes, and the timer outlives its callback.
static VOID NdkpiBuryTimer(PVOID Context) {
    PEX_TIMER timer = Context;
    EXT_DELETE_PARAMETERS deletion = timer->Deletion;
    if (timer->OutlivesExpiry) KeWaitForSingleObject(timer, Executive, KernelMode, FALSE, NULL);
    NdkpiCancelTimer(timer);
    NdkpiJoinDpcs(&timer->Dpc);
    NdkpiFree(timer, 0, "timer");
    if (deletion.DeleteCallback) deletion.DeleteCallback(deletion.DeleteContext);
}

ROUTINE PEX_TIMER ExAllocateTimer(PEXT_CALLBACK Callback, PVOID Context, ULONG Attributes) {
    PEX_TIMER timer = NdkpiAllocate(sizeof(*timer), 0, 0, "timer");
    if (!timer) return NULL;
    *timer = (struct _EX_TIMER){ .Callback = Callback, .Context = Context };
    KeInitializeTimerEx(&timer->Timer, Attributes & EX_TIMER_NOTIFICATION ? NotificationTimer : SynchronizationTimer);
    KeInitializeDpc(&timer->Dpc, NdkpiOnExTimer, timer);
    return timer;
}

ROUTINE VOID ExInitializeSetTimerParameters(PEXT_SET_PARAMETERS Parameters) { *Parameters = (EXT_SET_PARAMETERS){ 0 }; }
ROUTINE VOID ExInitializeDeleteTimerParameters(PEXT_DELETE_PARAMETERS Parameters) { *Parameters = (EXT_DELETE_PARAMETERS){ 0 }; }
ROUTINE BOOLEAN ExCancelTimer(PEX_TIMER Timer, PVOID Parameters) { return !Timer->IsDeleted && KeCancelTimer(&Timer->Timer); }

ROUTINE BOOLEAN ExSetTimer(PEX_TIMER Timer, LONGLONG DueTime, LONGLONG Period, PEXT_SET_PARAMETERS Parameters) {
    return !Timer->IsDeleted && SetTimer(&Timer->Timer, DueTime, Period * TICK_NS, &Timer->Dpc);
}

ROUTINE BOOLEAN ExDeleteTimer(PEX_TIMER Timer, BOOLEAN Cancel, BOOLEAN Wait, PEXT_DELETE_PARAMETERS Parameters) {
    NdkpiRequireAtMost(Wait ? APC_LEVEL : DISPATCH_LEVEL);
    if (Wait && !Cancel) NdkpiMisuse("was to wait without cancelling");
    if (Timer->IsDeleted) return FALSE;
    BOOLEAN wasSet = Cancel && ExCancelTimer(Timer, NULL);
    Timer->IsDeleted = TRUE;
    Timer->OutlivesExpiry = !Cancel && NdkpiIsTimerSet(Timer);
    if (Timer->OutlivesExpiry) Timer->Timer.Header.Type = TIMER_OBJECT + NotificationTimer;
    if (Parameters) Timer->Deletion = *Parameters;
    ExInitializeWorkItem(&Timer->Undertaker, NdkpiBuryTimer, Timer);
    if (Wait) NdkpiBuryTimer(Timer);
    else ExQueueWorkItem(&Timer->Undertaker, DelayedWorkQueue);
    return wasSet;
}

static VOID QueueWork(PVOID Item, PVOID Runner) {
    NdkpiRequireAtMost(DISPATCH_LEVEL);
    if (!NdkpiQueue(Item, Runner, NDKPI_WORK_ITEM, NDKPI_ANY_CPU)) NdkpiMisuse("was given a work item that is queued already");
    NdkpiMaySwitch();
}

ROUTINE VOID ExInitializeWorkItem(PWORK_QUEUE_ITEM Item, PWORKER_THREAD_ROUTINE Routine, PVOID Parameter) {
    *Item = (WORK_QUEUE_ITEM){ .WorkerRoutine = Routine, .Parameter = Parameter };
}

ROUTINE VOID ExQueueWorkItem(PWORK_QUEUE_ITEM Item, WORK_QUEUE_TYPE Queue) {
    NdkpiCheckAccess(Item, sizeof(*Item), TRUE);
    QueueWork(Item, NdkpiRunExItem);
}

ROUTINE ULONG IoSizeofWorkItem(VOID) { return sizeof(struct _IO_WORKITEM); }
ROUTINE VOID IoInitializeWorkItem(PVOID IoObject, PIO_WORKITEM Item) { *Item = (struct _IO_WORKITEM){ IoObject }; }
ROUTINE VOID IoFreeWorkItem(PIO_WORKITEM Item) { NdkpiFree(Item, 0, "work item"); }

ROUTINE VOID IoUninitializeWorkItem(PIO_WORKITEM Item) {
    if (NdkpiUnqueue(Item)) NdkpiMisuse("was given a work item that is queued");
}

ROUTINE PIO_WORKITEM IoAllocateWorkItem(PDEVICE_OBJECT Device) {
    PIO_WORKITEM item = NdkpiAllocate(IoSizeofWorkItem(), 0, 0, "work item");
    if (item) IoInitializeWorkItem(Device, item);
    return item;
}

ROUTINE VOID IoQueueWorkItemEx(PIO_WORKITEM Item, PIO_WORKITEM_ROUTINE_EX Routine, WORK_QUEUE_TYPE Queue, PVOID Context) {
    Item->Routine = Routine;
    Item->Context = Context;
    HoldDevice(Item->IoObject);
    QueueWork(Item, NdkpiRunIoItem);
}

ROUTINE VOID IoQueueWorkItem(PIO_WORKITEM Item, PIO_WORKITEM_ROUTINE Routine, WORK_QUEUE_TYPE Queue, PVOID Context) {
    IoQueueWorkItemEx(Item, (PIO_WORKITEM_ROUTINE_EX)Routine, Queue, Context);
}

ROUTINE BOOLEAN IoTryQueueWorkItem(PIO_WORKITEM Item, PIO_WORKITEM_ROUTINE_EX Routine, WORK_QUEUE_TYPE Queue, PVOID Context) {
    IoQueueWorkItemEx(Item, Routine, Queue, Context);
    return TRUE;
}
