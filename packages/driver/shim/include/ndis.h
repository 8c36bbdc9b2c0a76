// NDIS' wrappers of the kernel's services. It has no miniports, protocols or packets here.
#pragma once
#include "netioapi.h"

typedef NTSTATUS NDIS_STATUS, *PNDIS_STATUS;
typedef PVOID NDIS_HANDLE, *PNDIS_HANDLE;
typedef UNICODE_STRING NDIS_STRING, *PNDIS_STRING;
typedef PHYSICAL_ADDRESS NDIS_PHYSICAL_ADDRESS;
typedef struct _NDIS_SPIN_LOCK { KSPIN_LOCK SpinLock; KIRQL OldIrql; } NDIS_SPIN_LOCK, *PNDIS_SPIN_LOCK;
typedef struct _NDIS_EVENT { KEVENT Event; } NDIS_EVENT, *PNDIS_EVENT;
typedef VOID NDIS_IO_WORKITEM_FUNCTION(PVOID WorkItemContext, NDIS_HANDLE NdisIoWorkItemHandle);
typedef NDIS_IO_WORKITEM_FUNCTION *NDIS_IO_WORKITEM_ROUTINE;
typedef struct _NDIS_RW_LOCK_EX *PNDIS_RW_LOCK_EX;
typedef struct _LOCK_STATE_EX { KIRQL OldIrql; UCHAR LockState, Flags; } LOCK_STATE_EX, *PLOCK_STATE_EX;

#define NDIS_RWL_AT_DISPATCH_LEVEL 1
#define NDIS_STATUS_SUCCESS STATUS_SUCCESS
#define NDIS_STATUS_PENDING STATUS_PENDING
#define NDIS_STATUS_FAILURE STATUS_UNSUCCESSFUL
#define NDIS_STATUS_RESOURCES STATUS_INSUFFICIENT_RESOURCES
#define NDIS_STATUS_NOT_SUPPORTED STATUS_NOT_SUPPORTED
#define NDIS_STATUS_INVALID_PARAMETER STATUS_INVALID_PARAMETER
#define NDIS_STATUS_INVALID_STATE STATUS_INVALID_DEVICE_STATE
#define NDIS_STRING_CONST(text) RTL_CONSTANT_STRING(L##text)
#define NDIS_CURRENT_IRQL KeGetCurrentIrql
#define NDIS_MDL_LINKAGE(mdl) ((mdl)->Next)

#define NdisZeroMemory RtlZeroMemory
#define NdisFillMemory RtlFillMemory
#define NdisMoveMemory RtlCopyMemory
#define NdisEqualMemory RtlEqualMemory
#define NdisInitUnicodeString RtlInitUnicodeString
#define NdisInitializeListHead InitializeListHead
#define NdisInterlockedIncrement InterlockedIncrement
#define NdisInterlockedDecrement InterlockedDecrement
#define NdisInterlockedInsertHeadList(head, entry, lock) ExInterlockedInsertHeadList(head, entry, &(lock)->SpinLock)
#define NdisInterlockedInsertTailList(head, entry, lock) ExInterlockedInsertTailList(head, entry, &(lock)->SpinLock)
#define NdisInterlockedRemoveHeadList(head, lock) ExInterlockedRemoveHeadList(head, &(lock)->SpinLock)
#define NdisInitializeNPagedLookasideList ExInitializeNPagedLookasideList
#define NdisAllocateFromNPagedLookasideList ExAllocateFromNPagedLookasideList
#define NdisFreeToNPagedLookasideList ExFreeToNPagedLookasideList
#define NdisDeleteNPagedLookasideList ExDeleteNPagedLookasideList
#define NdisAllocateIoWorkItem(handle) ((NDIS_HANDLE)IoAllocateWorkItem(NULL))
#define NdisFreeIoWorkItem IoFreeWorkItem
#define NdisGetSystemUpTimeEx(time) ((void)((time)->QuadPart = KeQueryInterruptTime() / 10000))
#define NdisFreeMdl IoFreeMdl
#define NdisStallExecution KeStallExecutionProcessor
#define NdisGetCurrentSystemTime KeQuerySystemTime

#include "generated/ndis.h"
