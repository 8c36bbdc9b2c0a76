// Every lock is a word of zero, whose holders the TypeScript part keeps. They differ in their IRQLs.

static KIRQL RaiseAndAcquire(volatile VOID *Lock, KIRQL Irql, ULONG Flags) {
    KIRQL old = KfRaiseIrql(Irql);
    NdkpiAcquire(Lock, Flags);
    return old;
}

static VOID ReleaseAndLower(volatile VOID *Lock, KIRQL Irql) {
    NdkpiRelease(Lock);
    KeLowerIrql(Irql);
}

static BOOLEAN AcquireAtDispatch(volatile VOID *Lock, ULONG Flags) {
    NdkpiRequireDispatch();
    return NdkpiAcquire(Lock, Flags);
}

static BOOLEAN AcquireWhileWaitable(volatile VOID *Lock, ULONG Flags) {
    NdkpiRequireAtMost(APC_LEVEL);
    return NdkpiAcquire(Lock, Flags);
}

static VOID Release(volatile VOID *Lock) { ReleaseAndLower(Lock, KeGetCurrentIrql()); }

ROUTINE VOID KeInitializeSpinLock(PKSPIN_LOCK Lock) { *Lock = 0; }
ROUTINE KIRQL KeAcquireSpinLockRaiseToDpc(PKSPIN_LOCK Lock) { return RaiseAndAcquire(Lock, DISPATCH_LEVEL, 0); }
ROUTINE VOID KeReleaseSpinLock(PKSPIN_LOCK Lock, KIRQL Irql) { ReleaseAndLower(Lock, Irql); }
ROUTINE KIRQL KeAcquireSpinLockForDpc(PKSPIN_LOCK Lock) { return KeAcquireSpinLockRaiseToDpc(Lock); }
ROUTINE VOID KeReleaseSpinLockForDpc(PKSPIN_LOCK Lock, KIRQL Irql) { ReleaseAndLower(Lock, Irql); }
ROUTINE VOID KeAcquireSpinLockAtDpcLevel(PKSPIN_LOCK Lock) { AcquireAtDispatch(Lock, 0); }
ROUTINE BOOLEAN KeTryToAcquireSpinLockAtDpcLevel(PKSPIN_LOCK Lock) { return AcquireAtDispatch(Lock, NDKPI_TRY); }
ROUTINE VOID KeReleaseSpinLockFromDpcLevel(PKSPIN_LOCK Lock) { Release(Lock); }
ROUTINE BOOLEAN KeTestSpinLock(PKSPIN_LOCK Lock) { return !NdkpiIsLocked(Lock); }

ROUTINE VOID KeAcquireInStackQueuedSpinLock(PKSPIN_LOCK Lock, PKLOCK_QUEUE_HANDLE Handle) {
    Handle->LockQueue.Lock = Lock;
    Handle->OldIrql = KeAcquireSpinLockRaiseToDpc(Lock);
}

ROUTINE VOID KeAcquireInStackQueuedSpinLockAtDpcLevel(PKSPIN_LOCK Lock, PKLOCK_QUEUE_HANDLE Handle) {
    Handle->LockQueue.Lock = Lock;
    AcquireAtDispatch(Lock, 0);
}

ROUTINE VOID KeReleaseInStackQueuedSpinLock(PKLOCK_QUEUE_HANDLE Handle) { ReleaseAndLower(Handle->LockQueue.Lock, Handle->OldIrql); }
ROUTINE VOID KeReleaseInStackQueuedSpinLockFromDpcLevel(PKLOCK_QUEUE_HANDLE Handle) { Release(Handle->LockQueue.Lock); }
ROUTINE VOID KeAcquireInStackQueuedSpinLockForDpc(PKSPIN_LOCK Lock, PKLOCK_QUEUE_HANDLE Handle) { KeAcquireInStackQueuedSpinLock(Lock, Handle); }
ROUTINE VOID KeReleaseInStackQueuedSpinLockForDpc(PKLOCK_QUEUE_HANDLE Handle) { KeReleaseInStackQueuedSpinLock(Handle); }

ROUTINE KIRQL ExAcquireSpinLockExclusive(PEX_SPIN_LOCK Lock) { return RaiseAndAcquire(Lock, DISPATCH_LEVEL, 0); }
ROUTINE KIRQL ExAcquireSpinLockShared(PEX_SPIN_LOCK Lock) { return RaiseAndAcquire(Lock, DISPATCH_LEVEL, NDKPI_SHARED); }
ROUTINE VOID ExReleaseSpinLockExclusive(PEX_SPIN_LOCK Lock, KIRQL Irql) { ReleaseAndLower(Lock, Irql); }
ROUTINE VOID ExReleaseSpinLockShared(PEX_SPIN_LOCK Lock, KIRQL Irql) { ReleaseAndLower(Lock, Irql); }
ROUTINE VOID ExAcquireSpinLockExclusiveAtDpcLevel(PEX_SPIN_LOCK Lock) { AcquireAtDispatch(Lock, 0); }
ROUTINE VOID ExAcquireSpinLockSharedAtDpcLevel(PEX_SPIN_LOCK Lock) { AcquireAtDispatch(Lock, NDKPI_SHARED); }
ROUTINE VOID ExReleaseSpinLockExclusiveFromDpcLevel(PEX_SPIN_LOCK Lock) { Release(Lock); }
ROUTINE VOID ExReleaseSpinLockSharedFromDpcLevel(PEX_SPIN_LOCK Lock) { Release(Lock); }
ROUTINE LOGICAL ExTryAcquireSpinLockExclusiveAtDpcLevel(PEX_SPIN_LOCK Lock) { return AcquireAtDispatch(Lock, NDKPI_TRY); }
ROUTINE LOGICAL ExTryAcquireSpinLockSharedAtDpcLevel(PEX_SPIN_LOCK Lock) { return AcquireAtDispatch(Lock, NDKPI_SHARED | NDKPI_TRY); }
ROUTINE LOGICAL ExTryConvertSharedSpinLockExclusive(PEX_SPIN_LOCK Lock) { return NdkpiConvert(Lock, 0); }

ROUTINE VOID ExInitializeFastMutex(PFAST_MUTEX Mutex) { *Mutex = (FAST_MUTEX){ 0 }; }
ROUTINE VOID ExAcquireFastMutex(PFAST_MUTEX Mutex) { Mutex->OldIrql = RaiseAndAcquire(Mutex, APC_LEVEL, 0); }
ROUTINE VOID ExReleaseFastMutex(PFAST_MUTEX Mutex) { ReleaseAndLower(Mutex, Mutex->OldIrql); }
ROUTINE VOID ExAcquireFastMutexUnsafe(PFAST_MUTEX Mutex) { AcquireWhileWaitable(Mutex, 0); }
ROUTINE VOID ExReleaseFastMutexUnsafe(PFAST_MUTEX Mutex) { Release(Mutex); }

ROUTINE BOOLEAN ExTryToAcquireFastMutex(PFAST_MUTEX Mutex) {
    if (!AcquireWhileWaitable(Mutex, NDKPI_TRY)) return FALSE;
    Mutex->OldIrql = KfRaiseIrql(APC_LEVEL);
    return TRUE;
}

ROUTINE VOID KeInitializeGuardedMutex(PKGUARDED_MUTEX Mutex) { ExInitializeFastMutex(Mutex); }
ROUTINE VOID KeAcquireGuardedMutex(PKGUARDED_MUTEX Mutex) { AcquireWhileWaitable(Mutex, 0); }
ROUTINE BOOLEAN KeTryToAcquireGuardedMutex(PKGUARDED_MUTEX Mutex) { return AcquireWhileWaitable(Mutex, NDKPI_TRY); }
ROUTINE VOID KeReleaseGuardedMutex(PKGUARDED_MUTEX Mutex) { Release(Mutex); }
ROUTINE VOID KeAcquireGuardedMutexUnsafe(PKGUARDED_MUTEX Mutex) { AcquireWhileWaitable(Mutex, 0); }
ROUTINE VOID KeReleaseGuardedMutexUnsafe(PKGUARDED_MUTEX Mutex) { Release(Mutex); }

ROUTINE VOID ExInitializePushLock(PEX_PUSH_LOCK Lock) { *Lock = 0; }
ROUTINE VOID ExAcquirePushLockExclusive(PEX_PUSH_LOCK Lock) { AcquireWhileWaitable(Lock, 0); }
ROUTINE VOID ExAcquirePushLockShared(PEX_PUSH_LOCK Lock) { AcquireWhileWaitable(Lock, NDKPI_SHARED); }
ROUTINE VOID ExReleasePushLockExclusive(PEX_PUSH_LOCK Lock) { Release(Lock); }
ROUTINE VOID ExReleasePushLockShared(PEX_PUSH_LOCK Lock) { Release(Lock); }

ROUTINE NTSTATUS ExInitializeResourceLite(PERESOURCE Resource) {
    *Resource = (ERESOURCE){ 0 };
    return STATUS_SUCCESS;
}

ROUTINE NTSTATUS ExDeleteResourceLite(PERESOURCE Resource) {
    if (NdkpiIsLocked(Resource)) NdkpiMisuse("was given a resource that is held");
    return STATUS_SUCCESS;
}

ROUTINE NTSTATUS ExReinitializeResourceLite(PERESOURCE Resource) { return ExDeleteResourceLite(Resource); }
ROUTINE BOOLEAN ExAcquireResourceExclusiveLite(PERESOURCE Resource, BOOLEAN Wait) { return AcquireWhileWaitable(Resource, NDKPI_RECURSIVE | (Wait ? 0 : NDKPI_TRY)); }
ROUTINE BOOLEAN ExAcquireResourceSharedLite(PERESOURCE Resource, BOOLEAN Wait) { return AcquireWhileWaitable(Resource, NDKPI_SHARED | NDKPI_RECURSIVE | (Wait ? 0 : NDKPI_TRY)); }
ROUTINE VOID ExConvertExclusiveToSharedLite(PERESOURCE Resource) { NdkpiConvert(Resource, NDKPI_SHARED); }
ROUTINE VOID ExReleaseResourceLite(PERESOURCE Resource) { Release(Resource); }
ROUTINE BOOLEAN ExIsResourceAcquiredExclusiveLite(PERESOURCE Resource) { return NdkpiHoldCount(Resource, 0) > 0; }
ROUTINE ULONG ExIsResourceAcquiredSharedLite(PERESOURCE Resource) { return NdkpiHoldCount(Resource, NDKPI_SHARED); }
ROUTINE BOOLEAN ExAcquireSharedStarveExclusive(PERESOURCE Resource, BOOLEAN Wait) { return ExAcquireResourceSharedLite(Resource, Wait); }
ROUTINE BOOLEAN ExAcquireSharedWaitForExclusive(PERESOURCE Resource, BOOLEAN Wait) { return ExAcquireResourceSharedLite(Resource, Wait); }
ROUTINE PVOID ExEnterCriticalRegionAndAcquireResourceExclusive(PERESOURCE Resource) { return ExAcquireResourceExclusiveLite(Resource, TRUE), NULL; }
ROUTINE PVOID ExEnterCriticalRegionAndAcquireResourceShared(PERESOURCE Resource) { return ExAcquireResourceSharedLite(Resource, TRUE), NULL; }
ROUTINE VOID ExReleaseResourceAndLeaveCriticalRegion(PERESOURCE Resource) { Release(Resource); }

// These hold off APCs, of which there are none.
ROUTINE VOID KeEnterCriticalRegion(VOID) { NdkpiRequireAtMost(APC_LEVEL); }
ROUTINE VOID KeLeaveCriticalRegion(VOID) { NdkpiRequireAtMost(APC_LEVEL); }
ROUTINE VOID KeEnterGuardedRegion(VOID) { NdkpiRequireAtMost(APC_LEVEL); }
ROUTINE VOID KeLeaveGuardedRegion(VOID) { NdkpiRequireAtMost(APC_LEVEL); }
