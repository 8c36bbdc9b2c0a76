// As in src/services/dispatcher.ts.
enum { MUTEX_OBJECT = 2, SEMAPHORE_OBJECT = 5, THREAD_OBJECT = 6, TIMER_OBJECT = 8, INITIALISED = 0x4B };

#define WAITING_FOR(purpose, wait) (NdkpiWaitsFor(purpose), wait, NdkpiWaitsFor(NULL))

static VOID InitializeHeader(DISPATCHER_HEADER *Header, UCHAR Type, LONG State) {
    *Header = (DISPATCHER_HEADER){ .Type = Type, .Size = INITIALISED, .SignalState = State };
}

// With `Wait`, the caller promises to wait next, and so must be able to.
static LONG Signal(PVOID Object, LONG State, BOOLEAN Wait) {
    NdkpiRequireAtMost(Wait ? APC_LEVEL : DISPATCH_LEVEL);
    LONG old = NdkpiSignal(Object, State);
    if (!Wait) NdkpiMaySwitch();
    return old;
}

ROUTINE VOID KeInitializeEvent(PRKEVENT Event, EVENT_TYPE Type, BOOLEAN State) { InitializeHeader(&Event->Header, Type, State != 0); }
ROUTINE LONG KeSetEvent(PRKEVENT Event, KPRIORITY Increment, BOOLEAN Wait) { return Signal(Event, 1, Wait); }
ROUTINE LONG KeResetEvent(PRKEVENT Event) { return Signal(Event, 0, FALSE); }
ROUTINE VOID KeClearEvent(PRKEVENT Event) { KeResetEvent(Event); }
ROUTINE LONG KeReadStateEvent(PRKEVENT Event) { return NdkpiReadState(Event); }

ROUTINE LONG KePulseEvent(PRKEVENT Event, KPRIORITY Increment, BOOLEAN Wait) {
    LONG old = NdkpiSignal(Event, 1);
    Signal(Event, 0, Wait);
    return old;
}

ROUTINE VOID KeInitializeSemaphore(PRKSEMAPHORE Semaphore, LONG Count, LONG Limit) {
    InitializeHeader(&Semaphore->Header, SEMAPHORE_OBJECT, Count);
    Semaphore->Limit = Limit;
}

ROUTINE LONG KeReleaseSemaphore(PRKSEMAPHORE Semaphore, KPRIORITY Increment, LONG Adjustment, BOOLEAN Wait) {
    LONG64 count = (LONG64)Semaphore->Header.SignalState + Adjustment;
    if (Semaphore->Header.Size == INITIALISED && count > Semaphore->Limit) NdkpiMisuse("took a semaphore past its limit");
    return Signal(Semaphore, count, Wait);
}

ROUTINE LONG KeReadStateSemaphore(PRKSEMAPHORE Semaphore) { return NdkpiReadState(Semaphore); }
ROUTINE VOID KeInitializeMutex(PRKMUTEX Mutex, ULONG Level) { InitializeHeader(&Mutex->Header, MUTEX_OBJECT, 1); }
ROUTINE LONG KeReadStateMutex(PRKMUTEX Mutex) { return NdkpiReadState(Mutex); }

ROUTINE LONG KeReleaseMutex(PRKMUTEX Mutex, BOOLEAN Wait) {
    NdkpiRequireAtMost(DISPATCH_LEVEL);
    LONG old = NdkpiReleaseMutex(Mutex);
    NdkpiMaySwitch();
    return old;
}

ROUTINE NTSTATUS KeWaitForMultipleObjects(ULONG Count, PVOID Objects[], WAIT_TYPE Type, KWAIT_REASON Reason,
        KPROCESSOR_MODE Mode, BOOLEAN Alertable, PLARGE_INTEGER Timeout, PKWAIT_BLOCK WaitBlocks) {
    if (Count > (WaitBlocks ? MAXIMUM_WAIT_OBJECTS : THREAD_WAIT_OBJECTS)) NdkpiMisuse("was given more objects than it has wait blocks for");
    return NdkpiWait(Count, Objects, Type == WaitAll, Timeout ? DelayNs(Timeout->QuadPart) : -1);
}

ROUTINE NTSTATUS KeWaitForSingleObject(PVOID Object, KWAIT_REASON Reason, KPROCESSOR_MODE Mode, BOOLEAN Alertable, PLARGE_INTEGER Timeout) {
    return KeWaitForMultipleObjects(1, &Object, WaitAny, Reason, Mode, Alertable, Timeout, NULL);
}

ROUTINE VOID ExInitializeRundownProtection(PEX_RUNDOWN_REF Ref) { Ref->Count = 0; }
ROUTINE VOID ExReInitializeRundownProtection(PEX_RUNDOWN_REF Ref) { Ref->Count = 0; }
ROUTINE VOID ExRundownCompleted(PEX_RUNDOWN_REF Ref) { Ref->Count = 1; }
ROUTINE BOOLEAN ExAcquireRundownProtection(PEX_RUNDOWN_REF Ref) { return ExAcquireRundownProtectionEx(Ref, 1); }
ROUTINE VOID ExReleaseRundownProtection(PEX_RUNDOWN_REF Ref) { ExReleaseRundownProtectionEx(Ref, 1); }

ROUTINE SIZE_T ExSizeOfRundownProtectionCacheAware(VOID) { return sizeof(EX_RUNDOWN_REF); }
ROUTINE PEX_RUNDOWN_REF_CACHE_AWARE ExAllocateCacheAwareRundownProtection(POOL_TYPE Type, ULONG Tag) { return ExAllocatePoolZero(Type, sizeof(EX_RUNDOWN_REF), Tag); }
ROUTINE VOID ExFreeCacheAwareRundownProtection(PEX_RUNDOWN_REF_CACHE_AWARE Aware) { ExFreePool(Aware); }
ROUTINE VOID ExInitializeRundownProtectionCacheAware(PEX_RUNDOWN_REF_CACHE_AWARE Aware, SIZE_T Size) { Aware->Ref.Count = 0; }
ROUTINE VOID ExInitializeRundownProtectionCacheAwareEx(PEX_RUNDOWN_REF_CACHE_AWARE Aware, ULONG Flags) { Aware->Ref.Count = 0; }
ROUTINE VOID ExCleanupRundownProtectionCacheAware(PEX_RUNDOWN_REF_CACHE_AWARE Aware) { ExRundownCompleted(&Aware->Ref); }
ROUTINE VOID ExReInitializeRundownProtectionCacheAware(PEX_RUNDOWN_REF_CACHE_AWARE Aware) { Aware->Ref.Count = 0; }
ROUTINE VOID ExRundownCompletedCacheAware(PEX_RUNDOWN_REF_CACHE_AWARE Aware) { ExRundownCompleted(&Aware->Ref); }
ROUTINE BOOLEAN ExAcquireRundownProtectionCacheAware(PEX_RUNDOWN_REF_CACHE_AWARE Aware) { return ExAcquireRundownProtection(&Aware->Ref); }
ROUTINE BOOLEAN ExAcquireRundownProtectionCacheAwareEx(PEX_RUNDOWN_REF_CACHE_AWARE Aware, ULONG Count) { return ExAcquireRundownProtectionEx(&Aware->Ref, Count); }
ROUTINE VOID ExReleaseRundownProtectionCacheAware(PEX_RUNDOWN_REF_CACHE_AWARE Aware) { ExReleaseRundownProtection(&Aware->Ref); }
ROUTINE VOID ExReleaseRundownProtectionCacheAwareEx(PEX_RUNDOWN_REF_CACHE_AWARE Aware, ULONG Count) { ExReleaseRundownProtectionEx(&Aware->Ref, Count); }
ROUTINE VOID ExWaitForRundownProtectionReleaseCacheAware(PEX_RUNDOWN_REF_CACHE_AWARE Aware) { ExWaitForRundownProtectionRelease(&Aware->Ref); }

ROUTINE VOID IoInitializeRemoveLock(PIO_REMOVE_LOCK Lock, ULONG Tag, ULONG MaxMinutes, ULONG HighWatermark) { Lock->Rundown.Count = 0; }
ROUTINE NTSTATUS IoAcquireRemoveLock(PIO_REMOVE_LOCK Lock, PVOID Tag) { return ExAcquireRundownProtection(&Lock->Rundown) ? STATUS_SUCCESS : STATUS_DELETE_PENDING; }
ROUTINE VOID IoReleaseRemoveLock(PIO_REMOVE_LOCK Lock, PVOID Tag) { ExReleaseRundownProtection(&Lock->Rundown); }

ROUTINE VOID IoReleaseRemoveLockAndWait(PIO_REMOVE_LOCK Lock, PVOID Tag) {
    IoReleaseRemoveLock(Lock, Tag);
    ExWaitForRundownProtectionRelease(&Lock->Rundown);
}
