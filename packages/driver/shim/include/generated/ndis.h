// Generated from shim/lib by "npm run api". Do not edit.
#pragma once

// ndis.c
PVOID NdisAllocateMemoryWithTagPriority(NDIS_HANDLE Handle, UINT Bytes, ULONG Tag, EX_POOL_PRIORITY Priority);
NDIS_STATUS NdisAllocateMemoryWithTag(PVOID *Result, UINT Bytes, ULONG Tag);
VOID NdisFreeMemory(PVOID Block, UINT Bytes, UINT Flags);
VOID NdisFreeMemoryWithTagPriority(NDIS_HANDLE Handle, PVOID Block, ULONG Tag);
PMDL NdisAllocateMdl(NDIS_HANDLE Handle, PVOID Base, UINT Bytes);
VOID NdisAllocateSpinLock(PNDIS_SPIN_LOCK Lock);
VOID NdisFreeSpinLock(PNDIS_SPIN_LOCK Lock);
VOID NdisAcquireSpinLock(PNDIS_SPIN_LOCK Lock);
VOID NdisReleaseSpinLock(PNDIS_SPIN_LOCK Lock);
VOID NdisDprAcquireSpinLock(PNDIS_SPIN_LOCK Lock);
VOID NdisDprReleaseSpinLock(PNDIS_SPIN_LOCK Lock);
VOID NdisInitializeEvent(PNDIS_EVENT Event);
VOID NdisSetEvent(PNDIS_EVENT Event);
VOID NdisResetEvent(PNDIS_EVENT Event);
VOID NdisMSleep(ULONG Microseconds);
BOOLEAN NdisWaitEvent(PNDIS_EVENT Event, UINT TimeoutMs);
PNDIS_RW_LOCK_EX NdisAllocateRWLock(NDIS_HANDLE Handle);
VOID NdisFreeRWLock(PNDIS_RW_LOCK_EX Lock);
VOID NdisAcquireRWLockRead(PNDIS_RW_LOCK_EX Lock, PLOCK_STATE_EX State, UCHAR Flags);
VOID NdisAcquireRWLockWrite(PNDIS_RW_LOCK_EX Lock, PLOCK_STATE_EX State, UCHAR Flags);
VOID NdisReleaseRWLock(PNDIS_RW_LOCK_EX Lock, PLOCK_STATE_EX State);
VOID NdisQueueIoWorkItem(NDIS_HANDLE Item, NDIS_IO_WORKITEM_ROUTINE Routine, PVOID Context);
