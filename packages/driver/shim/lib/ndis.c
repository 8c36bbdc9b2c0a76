ROUTINE PVOID NdisAllocateMemoryWithTagPriority(NDIS_HANDLE Handle, UINT Bytes, ULONG Tag, EX_POOL_PRIORITY Priority) { return AllocatePool(NonPagedPool, Bytes, Tag); }
ROUTINE NDIS_STATUS NdisAllocateMemoryWithTag(PVOID *Result, UINT Bytes, ULONG Tag) { return (*Result = AllocatePool(NonPagedPool, Bytes, Tag)) ? NDIS_STATUS_SUCCESS : NDIS_STATUS_FAILURE; }
ROUTINE VOID NdisFreeMemory(PVOID Block, UINT Bytes, UINT Flags) { ExFreePool(Block); }
ROUTINE VOID NdisFreeMemoryWithTagPriority(NDIS_HANDLE Handle, PVOID Block, ULONG Tag) { ExFreePoolWithTag(Block, Tag); }

ROUTINE PMDL NdisAllocateMdl(NDIS_HANDLE Handle, PVOID Base, UINT Bytes) {
    PMDL mdl = IoAllocateMdl(Base, Bytes, FALSE, FALSE, NULL);
    if (mdl) MmBuildMdlForNonPagedPool(mdl);
    return mdl;
}

ROUTINE VOID NdisAllocateSpinLock(PNDIS_SPIN_LOCK Lock) { KeInitializeSpinLock(&Lock->SpinLock); }
ROUTINE VOID NdisFreeSpinLock(PNDIS_SPIN_LOCK Lock) { KeInitializeSpinLock(&Lock->SpinLock); }
ROUTINE VOID NdisAcquireSpinLock(PNDIS_SPIN_LOCK Lock) { KeAcquireSpinLock(&Lock->SpinLock, &Lock->OldIrql); }
ROUTINE VOID NdisReleaseSpinLock(PNDIS_SPIN_LOCK Lock) { KeReleaseSpinLock(&Lock->SpinLock, Lock->OldIrql); }
ROUTINE VOID NdisDprAcquireSpinLock(PNDIS_SPIN_LOCK Lock) { KeAcquireSpinLockAtDpcLevel(&Lock->SpinLock); }
ROUTINE VOID NdisDprReleaseSpinLock(PNDIS_SPIN_LOCK Lock) { KeReleaseSpinLockFromDpcLevel(&Lock->SpinLock); }

ROUTINE VOID NdisInitializeEvent(PNDIS_EVENT Event) { KeInitializeEvent(&Event->Event, NotificationEvent, FALSE); }
ROUTINE VOID NdisSetEvent(PNDIS_EVENT Event) { KeSetEvent(&Event->Event, IO_NO_INCREMENT, FALSE); }
ROUTINE VOID NdisResetEvent(PNDIS_EVENT Event) { KeClearEvent(&Event->Event); }
ROUTINE VOID NdisMSleep(ULONG Microseconds) { KeDelayExecutionThread(KernelMode, FALSE, &(LARGE_INTEGER){ .QuadPart = -10LL * Microseconds }); }

ROUTINE BOOLEAN NdisWaitEvent(PNDIS_EVENT Event, UINT TimeoutMs) {
    LARGE_INTEGER timeout = { .QuadPart = -10000LL * TimeoutMs };
    return KeWaitForSingleObject(&Event->Event, Executive, KernelMode, FALSE, TimeoutMs ? &timeout : NULL) == STATUS_SUCCESS;
}

ROUTINE PNDIS_RW_LOCK_EX NdisAllocateRWLock(NDIS_HANDLE Handle) { return NdkpiAllocate(sizeof(EX_SPIN_LOCK), NDKPI_ZEROED, 0, "NDIS lock"); }
ROUTINE VOID NdisFreeRWLock(PNDIS_RW_LOCK_EX Lock) { NdkpiFree(Lock, 0, "NDIS lock"); }
ROUTINE VOID NdisAcquireRWLockRead(PNDIS_RW_LOCK_EX Lock, PLOCK_STATE_EX State, UCHAR Flags) { State->OldIrql = RaiseAndAcquire(Lock, DISPATCH_LEVEL, NDKPI_SHARED | NDKPI_RECURSIVE); }
ROUTINE VOID NdisAcquireRWLockWrite(PNDIS_RW_LOCK_EX Lock, PLOCK_STATE_EX State, UCHAR Flags) { State->OldIrql = RaiseAndAcquire(Lock, DISPATCH_LEVEL, NDKPI_RECURSIVE); }
ROUTINE VOID NdisReleaseRWLock(PNDIS_RW_LOCK_EX Lock, PLOCK_STATE_EX State) { ReleaseAndLower(Lock, State->OldIrql); }

static VOID NdkpiRunNdisItem(PIO_WORKITEM Item) { ((NDIS_IO_WORKITEM_ROUTINE)Item->Routine)(Item->Context, Item); }

ROUTINE VOID NdisQueueIoWorkItem(NDIS_HANDLE Item, NDIS_IO_WORKITEM_ROUTINE Routine, PVOID Context) {
    *(PIO_WORKITEM)Item = (struct _IO_WORKITEM){ NULL, (PIO_WORKITEM_ROUTINE_EX)Routine, Context };
    QueueWork(Item, NdkpiRunNdisItem);
}
