struct _EX_TIMER {
    KTIMER Timer;
    KDPC Dpc;
    PEXT_CALLBACK Callback;
    PVOID Context;
    BOOLEAN IsDeleted, OutlivesExpiry;
    EXT_DELETE_PARAMETERS Deletion;
    WORK_QUEUE_ITEM Undertaker;
};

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

static VOID InitializeExTimer(PEX_TIMER Timer, PEXT_CALLBACK Callback, PVOID Context, TIMER_TYPE Type) {
    *Timer = (struct _EX_TIMER){ .Callback = Callback, .Context = Context };
    KeInitializeTimerEx(&Timer->Timer, Type);
    KeInitializeDpc(&Timer->Dpc, NdkpiOnExTimer, Timer);
}

ROUTINE PEX_TIMER ExAllocateTimer(PEXT_CALLBACK Callback, PVOID Context, ULONG Attributes) {
    PEX_TIMER timer = NdkpiAllocate(sizeof(*timer), 0, 0, "timer");
    if (timer) InitializeExTimer(timer, Callback, Context, Attributes & EX_TIMER_NOTIFICATION ? NotificationTimer : SynchronizationTimer);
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

// A device's timer is an EX_TIMER whose callback is given the device, once a second.
typedef struct { struct _EX_TIMER Timer; PIO_TIMER_ROUTINE Routine; PVOID Context; } DEVICE_TIMER;

static VOID NdkpiOnDeviceTimer(PEX_TIMER Timer, PVOID Device) { ((DEVICE_TIMER *)Timer)->Routine(Device, ((DEVICE_TIMER *)Timer)->Context); }

ROUTINE NTSTATUS IoInitializeTimer(PDEVICE_OBJECT Device, PIO_TIMER_ROUTINE Routine, PVOID Context) {
    NdkpiRequireAtMost(PASSIVE_LEVEL);
    DEVICE_TIMER *timer = Device->Timer = AllocateForKernel(sizeof(*timer), 0, "device's timer");
    *timer = (DEVICE_TIMER){ .Routine = Routine, .Context = Context };
    InitializeExTimer(&timer->Timer, NdkpiOnDeviceTimer, Device, NotificationTimer);
    return STATUS_SUCCESS;
}

ROUTINE VOID IoStartTimer(PDEVICE_OBJECT Device) { ExSetTimer(Device->Timer, -10000000, 10000000, NULL); }
ROUTINE VOID IoStopTimer(PDEVICE_OBJECT Device) { ExCancelTimer(Device->Timer, NULL); }
