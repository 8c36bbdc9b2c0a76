// Generated from shim/lib by "npm run api". Do not edit.
#pragma once

// bits.c
SIZE_T RtlCompareMemory(const VOID *First, const VOID *Second, SIZE_T Bytes);
SIZE_T RtlCompareMemoryUlong(PVOID Source, SIZE_T Bytes, ULONG Pattern);
VOID RtlFillMemoryUlong(PVOID Target, SIZE_T Bytes, ULONG Pattern);
VOID RtlFillMemoryUlonglong(PVOID Target, SIZE_T Bytes, ULONGLONG Pattern);
BOOLEAN RtlIsZeroMemory(PVOID Source, SIZE_T Bytes);
CCHAR RtlFindLeastSignificantBit(ULONGLONG Set);
CCHAR RtlFindMostSignificantBit(ULONGLONG Set);
ULONG RtlNumberOfSetBitsUlongPtr(ULONG_PTR Set);
BOOLEAN BitScanForward64(PULONG Index, ULONG64 Mask);
BOOLEAN BitScanReverse64(PULONG Index, ULONG64 Mask);
ULONG RtlRandomEx(PULONG Seed);
ULONG RtlRandom(PULONG Seed);
VOID RtlInitializeBitMap(PRTL_BITMAP Map, PULONG Buffer, ULONG Bits);
BOOLEAN RtlTestBit(PRTL_BITMAP Map, ULONG Bit);
VOID RtlSetBit(PRTL_BITMAP Map, ULONG Bit);
VOID RtlClearBit(PRTL_BITMAP Map, ULONG Bit);
VOID RtlSetBits(PRTL_BITMAP Map, ULONG Start, ULONG Count);
VOID RtlClearBits(PRTL_BITMAP Map, ULONG Start, ULONG Count);
VOID RtlSetAllBits(PRTL_BITMAP Map);
VOID RtlClearAllBits(PRTL_BITMAP Map);
BOOLEAN RtlAreBitsSet(PRTL_BITMAP Map, ULONG Start, ULONG Count);
BOOLEAN RtlAreBitsClear(PRTL_BITMAP Map, ULONG Start, ULONG Count);
ULONG RtlFindSetBits(PRTL_BITMAP Map, ULONG Count, ULONG Hint);
ULONG RtlFindClearBits(PRTL_BITMAP Map, ULONG Count, ULONG Hint);
ULONG RtlFindSetBitsAndClear(PRTL_BITMAP Map, ULONG Count, ULONG Hint);
ULONG RtlFindClearBitsAndSet(PRTL_BITMAP Map, ULONG Count, ULONG Hint);
ULONG RtlNumberOfClearBits(PRTL_BITMAP Map);
ULONG RtlNumberOfSetBits(PRTL_BITMAP Map);

// cancel-safe.c
NTSTATUS IoCsqInitialize(PIO_CSQ Csq, PIO_CSQ_INSERT_IRP Insert, PIO_CSQ_REMOVE_IRP Remove, PIO_CSQ_PEEK_NEXT_IRP Peek, PIO_CSQ_ACQUIRE_LOCK Acquire, PIO_CSQ_RELEASE_LOCK Release, PIO_CSQ_COMPLETE_CANCELED_IRP Complete);
NTSTATUS IoCsqInitializeEx(PIO_CSQ Csq, PIO_CSQ_INSERT_IRP_EX Insert, PIO_CSQ_REMOVE_IRP Remove, PIO_CSQ_PEEK_NEXT_IRP Peek, PIO_CSQ_ACQUIRE_LOCK Acquire, PIO_CSQ_RELEASE_LOCK Release, PIO_CSQ_COMPLETE_CANCELED_IRP Complete);
NTSTATUS IoCsqInsertIrpEx(PIO_CSQ Csq, PIRP Irp, PIO_CSQ_IRP_CONTEXT Context, PVOID InsertContext);
VOID IoCsqInsertIrp(PIO_CSQ Csq, PIRP Irp, PIO_CSQ_IRP_CONTEXT Context);
PIRP IoCsqRemoveNextIrp(PIO_CSQ Csq, PVOID PeekContext);
PIRP IoCsqRemoveIrp(PIO_CSQ Csq, PIO_CSQ_IRP_CONTEXT Context);

// debugging.c
ULONG vDbgPrintEx(ULONG ComponentId, ULONG Level, PCCH Format, va_list Arguments);
ULONG vDbgPrintExWithPrefix(PCCH Prefix, ULONG ComponentId, ULONG Level, PCCH Format, va_list Arguments);
ULONG DbgPrint(PCSTR Format, ...);
ULONG DbgPrintEx(ULONG ComponentId, ULONG Level, PCSTR Format, ...);
NTSTATUS DbgQueryDebugFilterState(ULONG ComponentId, ULONG Level);
NTSTATUS DbgSetDebugFilterState(ULONG ComponentId, ULONG Level, BOOLEAN State);
VOID RtlAssert(PVOID Assertion, PVOID FileName, ULONG LineNumber, PSTR Message);
VOID DbgRaiseAssertionFailure(VOID);
VOID DbgBreakPoint(VOID);
VOID DbgBreakPointWithStatus(ULONG Status);
VOID ExRaiseAccessViolation(VOID);
VOID ExRaiseDatatypeMisalignment(VOID);
USHORT RtlCaptureStackBackTrace(ULONG Skipped, ULONG Most, PVOID *Frames, PULONG Hash);
VOID KeBugCheck(ULONG Code);
VOID RtlFailFast(ULONG Code);

// devices.c
NTSTATUS IoCreateDevice(PDRIVER_OBJECT Driver, ULONG ExtensionBytes, PUNICODE_STRING Name, DEVICE_TYPE Type, ULONG Characteristics, BOOLEAN IsExclusive, PDEVICE_OBJECT *Result);
VOID IoDeleteDevice(PDEVICE_OBJECT Device);
NTSTATUS IoCreateSymbolicLink(PUNICODE_STRING Link, PUNICODE_STRING DeviceName);
NTSTATUS IoDeleteSymbolicLink(PUNICODE_STRING Link);
PKEVENT IoCreateNotificationEvent(PUNICODE_STRING Name, PHANDLE Handle);
PKEVENT IoCreateSynchronizationEvent(PUNICODE_STRING Name, PHANDLE Handle);

// dpcs.c
VOID KeInitializeDpc(PRKDPC Dpc, PKDEFERRED_ROUTINE Routine, PVOID Context);
VOID KeInitializeThreadedDpc(PRKDPC Dpc, PKDEFERRED_ROUTINE Routine, PVOID Context);
VOID KeSetImportanceDpc(PRKDPC Dpc, KDPC_IMPORTANCE Importance);
VOID KeSetTargetProcessorDpc(PRKDPC Dpc, CCHAR Number);
BOOLEAN KeRemoveQueueDpc(PRKDPC Dpc);
NTSTATUS KeSetTargetProcessorDpcEx(PKDPC Dpc, PPROCESSOR_NUMBER Number);
BOOLEAN KeInsertQueueDpc(PRKDPC Dpc, PVOID Argument1, PVOID Argument2);
BOOLEAN KeRemoveQueueDpcEx(PRKDPC Dpc, BOOLEAN Waits);
VOID KeFlushQueuedDpcs(VOID);

// irps.c
VOID IoAcquireCancelSpinLock(PKIRQL Irql);
VOID IoReleaseCancelSpinLock(KIRQL Irql);
VOID IoMarkIrpPending(PIRP Irp);
BOOLEAN IoCancelIrp(PIRP Irp);
VOID IoCompleteRequest(PIRP Irp, CCHAR Boost);

// lists.c
VOID InitializeListHead(PLIST_ENTRY Head);
BOOLEAN IsListEmpty(const LIST_ENTRY *Head);
VOID InsertHeadList(PLIST_ENTRY Head, PLIST_ENTRY Entry);
VOID InsertTailList(PLIST_ENTRY Head, PLIST_ENTRY Entry);
BOOLEAN RemoveEntryList(PLIST_ENTRY Entry);
PLIST_ENTRY RemoveHeadList(PLIST_ENTRY Head);
PLIST_ENTRY RemoveTailList(PLIST_ENTRY Head);
VOID AppendTailList(PLIST_ENTRY Head, PLIST_ENTRY Ring);
VOID PushEntryList(PSINGLE_LIST_ENTRY Head, PSINGLE_LIST_ENTRY Entry);
PSINGLE_LIST_ENTRY PopEntryList(PSINGLE_LIST_ENTRY Head);
PLIST_ENTRY ExInterlockedInsertHeadList(PLIST_ENTRY Head, PLIST_ENTRY Entry, PKSPIN_LOCK Lock);
PLIST_ENTRY ExInterlockedInsertTailList(PLIST_ENTRY Head, PLIST_ENTRY Entry, PKSPIN_LOCK Lock);
PLIST_ENTRY ExInterlockedRemoveHeadList(PLIST_ENTRY Head, PKSPIN_LOCK Lock);
PSINGLE_LIST_ENTRY ExInterlockedPushEntryList(PSINGLE_LIST_ENTRY Head, PSINGLE_LIST_ENTRY Entry, PKSPIN_LOCK Lock);
PSINGLE_LIST_ENTRY ExInterlockedPopEntryList(PSINGLE_LIST_ENTRY Head, PKSPIN_LOCK Lock);
ULONG ExInterlockedAddUlong(PULONG Addend, ULONG Increment, PKSPIN_LOCK Lock);
LARGE_INTEGER ExInterlockedAddLargeInteger(PLARGE_INTEGER Addend, LARGE_INTEGER Increment, PKSPIN_LOCK Lock);
VOID ExInterlockedAddLargeStatistic(PLARGE_INTEGER Addend, ULONG Increment);
BOOLEAN InterlockedCompareExchange128(LONG64 volatile *Target, LONG64 High, LONG64 Low, LONG64 *Expected);
VOID InitializeSListHead(PSLIST_HEADER Head);
USHORT ExQueryDepthSList(PSLIST_HEADER Head);
PSLIST_ENTRY FirstEntrySList(PSLIST_HEADER Head);
PSLIST_ENTRY InterlockedFlushSList(PSLIST_HEADER Head);
PSLIST_ENTRY InterlockedPopEntrySList(PSLIST_HEADER Head);
PSLIST_ENTRY InterlockedPushEntrySList(PSLIST_HEADER Head, PSLIST_ENTRY Entry);
PSLIST_ENTRY InterlockedPushListSList(PSLIST_HEADER Head, PSLIST_ENTRY First, PSLIST_ENTRY Last, ULONG Count);

// loader.c
NTSTATUS RtlGetVersion(PRTL_OSVERSIONINFOW Version);
BOOLEAN RtlIsNtDdiVersionAvailable(ULONG Version);
PVOID MmGetSystemRoutineAddress(PUNICODE_STRING Name);

// locks.c
VOID KeInitializeSpinLock(PKSPIN_LOCK Lock);
KIRQL KeAcquireSpinLockRaiseToDpc(PKSPIN_LOCK Lock);
VOID KeReleaseSpinLock(PKSPIN_LOCK Lock, KIRQL Irql);
KIRQL KeAcquireSpinLockForDpc(PKSPIN_LOCK Lock);
VOID KeReleaseSpinLockForDpc(PKSPIN_LOCK Lock, KIRQL Irql);
VOID KeAcquireSpinLockAtDpcLevel(PKSPIN_LOCK Lock);
BOOLEAN KeTryToAcquireSpinLockAtDpcLevel(PKSPIN_LOCK Lock);
VOID KeReleaseSpinLockFromDpcLevel(PKSPIN_LOCK Lock);
BOOLEAN KeTestSpinLock(PKSPIN_LOCK Lock);
VOID KeAcquireInStackQueuedSpinLock(PKSPIN_LOCK Lock, PKLOCK_QUEUE_HANDLE Handle);
VOID KeAcquireInStackQueuedSpinLockAtDpcLevel(PKSPIN_LOCK Lock, PKLOCK_QUEUE_HANDLE Handle);
VOID KeReleaseInStackQueuedSpinLock(PKLOCK_QUEUE_HANDLE Handle);
VOID KeReleaseInStackQueuedSpinLockFromDpcLevel(PKLOCK_QUEUE_HANDLE Handle);
VOID KeAcquireInStackQueuedSpinLockForDpc(PKSPIN_LOCK Lock, PKLOCK_QUEUE_HANDLE Handle);
VOID KeReleaseInStackQueuedSpinLockForDpc(PKLOCK_QUEUE_HANDLE Handle);
KIRQL ExAcquireSpinLockExclusive(PEX_SPIN_LOCK Lock);
KIRQL ExAcquireSpinLockShared(PEX_SPIN_LOCK Lock);
VOID ExReleaseSpinLockExclusive(PEX_SPIN_LOCK Lock, KIRQL Irql);
VOID ExReleaseSpinLockShared(PEX_SPIN_LOCK Lock, KIRQL Irql);
VOID ExAcquireSpinLockExclusiveAtDpcLevel(PEX_SPIN_LOCK Lock);
VOID ExAcquireSpinLockSharedAtDpcLevel(PEX_SPIN_LOCK Lock);
VOID ExReleaseSpinLockExclusiveFromDpcLevel(PEX_SPIN_LOCK Lock);
VOID ExReleaseSpinLockSharedFromDpcLevel(PEX_SPIN_LOCK Lock);
LOGICAL ExTryAcquireSpinLockExclusiveAtDpcLevel(PEX_SPIN_LOCK Lock);
LOGICAL ExTryAcquireSpinLockSharedAtDpcLevel(PEX_SPIN_LOCK Lock);
LOGICAL ExTryConvertSharedSpinLockExclusive(PEX_SPIN_LOCK Lock);
VOID ExInitializeFastMutex(PFAST_MUTEX Mutex);
VOID ExAcquireFastMutex(PFAST_MUTEX Mutex);
VOID ExReleaseFastMutex(PFAST_MUTEX Mutex);
VOID ExAcquireFastMutexUnsafe(PFAST_MUTEX Mutex);
VOID ExReleaseFastMutexUnsafe(PFAST_MUTEX Mutex);
BOOLEAN ExTryToAcquireFastMutex(PFAST_MUTEX Mutex);
VOID KeInitializeGuardedMutex(PKGUARDED_MUTEX Mutex);
VOID KeAcquireGuardedMutex(PKGUARDED_MUTEX Mutex);
BOOLEAN KeTryToAcquireGuardedMutex(PKGUARDED_MUTEX Mutex);
VOID KeReleaseGuardedMutex(PKGUARDED_MUTEX Mutex);
VOID KeAcquireGuardedMutexUnsafe(PKGUARDED_MUTEX Mutex);
VOID KeReleaseGuardedMutexUnsafe(PKGUARDED_MUTEX Mutex);
VOID ExInitializePushLock(PEX_PUSH_LOCK Lock);
VOID ExAcquirePushLockExclusive(PEX_PUSH_LOCK Lock);
VOID ExAcquirePushLockShared(PEX_PUSH_LOCK Lock);
VOID ExReleasePushLockExclusive(PEX_PUSH_LOCK Lock);
VOID ExReleasePushLockShared(PEX_PUSH_LOCK Lock);
NTSTATUS ExInitializeResourceLite(PERESOURCE Resource);
NTSTATUS ExDeleteResourceLite(PERESOURCE Resource);
NTSTATUS ExReinitializeResourceLite(PERESOURCE Resource);
BOOLEAN ExAcquireResourceExclusiveLite(PERESOURCE Resource, BOOLEAN Wait);
BOOLEAN ExAcquireResourceSharedLite(PERESOURCE Resource, BOOLEAN Wait);
VOID ExConvertExclusiveToSharedLite(PERESOURCE Resource);
VOID ExReleaseResourceLite(PERESOURCE Resource);
BOOLEAN ExIsResourceAcquiredExclusiveLite(PERESOURCE Resource);
ULONG ExIsResourceAcquiredSharedLite(PERESOURCE Resource);
BOOLEAN ExAcquireSharedStarveExclusive(PERESOURCE Resource, BOOLEAN Wait);
BOOLEAN ExAcquireSharedWaitForExclusive(PERESOURCE Resource, BOOLEAN Wait);
PVOID ExEnterCriticalRegionAndAcquireResourceExclusive(PERESOURCE Resource);
PVOID ExEnterCriticalRegionAndAcquireResourceShared(PERESOURCE Resource);
VOID ExReleaseResourceAndLeaveCriticalRegion(PERESOURCE Resource);
VOID KeEnterCriticalRegion(VOID);
VOID KeLeaveCriticalRegion(VOID);
VOID KeEnterGuardedRegion(VOID);
VOID KeLeaveGuardedRegion(VOID);

// lookaside.c
NTSTATUS ExInitializeLookasideListEx(PLOOKASIDE_LIST_EX List, PALLOCATE_FUNCTION_EX Allocate, PFREE_FUNCTION_EX Free, POOL_TYPE Type, ULONG Flags, SIZE_T Size, ULONG Tag, USHORT Depth);
PVOID ExAllocateFromLookasideListEx(PLOOKASIDE_LIST_EX List);
VOID ExFreeToLookasideListEx(PLOOKASIDE_LIST_EX List, PVOID Entry);
VOID ExFlushLookasideListEx(PLOOKASIDE_LIST_EX List);
VOID ExDeleteLookasideListEx(PLOOKASIDE_LIST_EX List);
VOID ExInitializeNPagedLookasideList(PNPAGED_LOOKASIDE_LIST List, PALLOCATE_FUNCTION Allocate, PFREE_FUNCTION Free, ULONG Flags, SIZE_T Size, ULONG Tag, USHORT Depth);
VOID ExInitializePagedLookasideList(PPAGED_LOOKASIDE_LIST List, PALLOCATE_FUNCTION Allocate, PFREE_FUNCTION Free, ULONG Flags, SIZE_T Size, ULONG Tag, USHORT Depth);
PVOID ExAllocateFromNPagedLookasideList(PNPAGED_LOOKASIDE_LIST List);
PVOID ExAllocateFromPagedLookasideList(PPAGED_LOOKASIDE_LIST List);
VOID ExFreeToNPagedLookasideList(PNPAGED_LOOKASIDE_LIST List, PVOID Entry);
VOID ExFreeToPagedLookasideList(PPAGED_LOOKASIDE_LIST List, PVOID Entry);
VOID ExDeleteNPagedLookasideList(PNPAGED_LOOKASIDE_LIST List);
VOID ExDeletePagedLookasideList(PPAGED_LOOKASIDE_LIST List);

// mdls.c
SIZE_T MmSizeOfMdl(PVOID Base, SIZE_T Bytes);
PHYSICAL_ADDRESS MmGetPhysicalAddress(PVOID Address);
VOID MmInitializeMdl(PMDL Mdl, PVOID Base, SIZE_T Bytes);
PMDL IoAllocateMdl(PVOID Base, ULONG Bytes, BOOLEAN IsSecondary, BOOLEAN ChargesQuota, PIRP Irp);
VOID IoFreeMdl(PMDL Mdl);
VOID MmBuildMdlForNonPagedPool(PMDL Mdl);
VOID MmProbeAndLockPages(PMDL Mdl, KPROCESSOR_MODE Mode, LOCK_OPERATION Operation);
VOID MmUnlockPages(PMDL Mdl);
VOID IoBuildPartialMdl(PMDL Source, PMDL Target, PVOID Base, ULONG Bytes);
NTSTATUS MmAdvanceMdl(PMDL Mdl, ULONG Bytes);
PVOID MmMapLockedPages(PMDL Mdl, KPROCESSOR_MODE Mode);
PVOID MmMapLockedPagesSpecifyCache(PMDL Mdl, KPROCESSOR_MODE Mode, MEMORY_CACHING_TYPE Caching, PVOID Requested, ULONG BugChecksOnFailure, ULONG Priority);
PVOID MmGetSystemAddressForMdlSafe(PMDL Mdl, ULONG Priority);
NTSTATUS MmProtectMdlSystemAddress(PMDL Mdl, ULONG Protection);
VOID MmUnmapLockedPages(PVOID Base, PMDL Mdl);
PMDL MmAllocatePagesForMdlEx(PHYSICAL_ADDRESS Lowest, PHYSICAL_ADDRESS Highest, PHYSICAL_ADDRESS Skip, SIZE_T Bytes, MEMORY_CACHING_TYPE Caching, ULONG Flags);
PMDL MmAllocatePagesForMdl(PHYSICAL_ADDRESS Lowest, PHYSICAL_ADDRESS Highest, PHYSICAL_ADDRESS Skip, SIZE_T Bytes);
PMDL MmAllocateNodePagesForMdlEx(PHYSICAL_ADDRESS Lowest, PHYSICAL_ADDRESS Highest, PHYSICAL_ADDRESS Skip, SIZE_T Bytes, MEMORY_CACHING_TYPE Caching, ULONG Node, ULONG Flags);
VOID MmFreePagesFromMdlEx(PMDL Mdl, ULONG Flags);
VOID MmFreePagesFromMdl(PMDL Mdl);

// objects.c
VOID ObReferenceObject(PVOID Object);
VOID ObDereferenceObject(PVOID Object);
NTSTATUS ObReferenceObjectByHandle(HANDLE Handle, ACCESS_MASK Access, POBJECT_TYPE Type, KPROCESSOR_MODE Mode, PVOID *Object, POBJECT_HANDLE_INFORMATION Information);
NTSTATUS ZwClose(HANDLE Handle);
NTSTATUS ZwWaitForSingleObject(HANDLE Handle, BOOLEAN Alertable, PLARGE_INTEGER Timeout);

// pool.c
VOID ExInitializeDriverRuntime(ULONG Flags);
PVOID ExAllocatePool(POOL_TYPE Type, SIZE_T Bytes);
PVOID ExAllocatePoolWithTag(POOL_TYPE Type, SIZE_T Bytes, ULONG Tag);
PVOID ExAllocatePoolUninitialized(POOL_TYPE Type, SIZE_T Bytes, ULONG Tag);
PVOID ExAllocatePoolZero(POOL_TYPE Type, SIZE_T Bytes, ULONG Tag);
PVOID ExAllocatePoolWithTagPriority(POOL_TYPE Type, SIZE_T Bytes, ULONG Tag, EX_POOL_PRIORITY Priority);
PVOID ExAllocatePoolPriorityUninitialized(POOL_TYPE Type, SIZE_T Bytes, ULONG Tag, EX_POOL_PRIORITY Priority);
PVOID ExAllocatePoolPriorityZero(POOL_TYPE Type, SIZE_T Bytes, ULONG Tag, EX_POOL_PRIORITY Priority);
PVOID ExAllocatePoolWithQuota(POOL_TYPE Type, SIZE_T Bytes);
PVOID ExAllocatePoolWithQuotaTag(POOL_TYPE Type, SIZE_T Bytes, ULONG Tag);
PVOID ExAllocatePoolQuotaUninitialized(POOL_TYPE Type, SIZE_T Bytes, ULONG Tag);
PVOID ExAllocatePoolQuotaZero(POOL_TYPE Type, SIZE_T Bytes, ULONG Tag);
PVOID ExAllocatePool2(POOL_FLAGS Flags, SIZE_T Bytes, ULONG Tag);
PVOID ExAllocatePool3(POOL_FLAGS Flags, SIZE_T Bytes, ULONG Tag, PCPOOL_EXTENDED_PARAMETER Parameters, ULONG Count);
VOID ExFreePoolWithTag(PVOID Block, ULONG Tag);
VOID ExFreePool(PVOID Block);
VOID ExFreePool2(PVOID Block, ULONG Tag, PCPOOL_EXTENDED_PARAMETER Parameters, ULONG Count);
PVOID MmAllocateContiguousMemory(SIZE_T Bytes, PHYSICAL_ADDRESS Highest);
PVOID MmAllocateContiguousMemorySpecifyCache(SIZE_T Bytes, PHYSICAL_ADDRESS Lowest, PHYSICAL_ADDRESS Highest, PHYSICAL_ADDRESS Boundary, MEMORY_CACHING_TYPE Caching);
PVOID MmAllocateContiguousMemorySpecifyCacheNode(SIZE_T Bytes, PHYSICAL_ADDRESS Lowest, PHYSICAL_ADDRESS Highest, PHYSICAL_ADDRESS Boundary, MEMORY_CACHING_TYPE Caching, NODE_REQUIREMENT Node);
PVOID MmAllocateContiguousNodeMemory(SIZE_T Bytes, PHYSICAL_ADDRESS Lowest, PHYSICAL_ADDRESS Highest, PHYSICAL_ADDRESS Boundary, ULONG Protection, NODE_REQUIREMENT Node);
VOID MmFreeContiguousMemory(PVOID Block);
VOID MmFreeContiguousMemorySpecifyCache(PVOID Block, SIZE_T Bytes, MEMORY_CACHING_TYPE Caching);
PVOID MmAllocateNonCachedMemory(SIZE_T Bytes);
VOID MmFreeNonCachedMemory(PVOID Block, SIZE_T Bytes);
VOID ProbeForRead(volatile VOID *Address, SIZE_T Bytes, ULONG Alignment);
VOID ProbeForWrite(volatile VOID *Address, SIZE_T Bytes, ULONG Alignment);

// processors.c
KAFFINITY KeQueryActiveProcessors(VOID);
KAFFINITY KeQueryGroupAffinity(USHORT Group);
ULONG KeQueryActiveProcessorCountEx(USHORT Group);
ULONG KeQueryMaximumProcessorCountEx(USHORT Group);
ULONG KeQueryMaximumProcessorCount(VOID);
USHORT KeQueryActiveGroupCount(VOID);
USHORT KeQueryMaximumGroupCount(VOID);
USHORT KeQueryHighestNodeNumber(VOID);
USHORT KeGetCurrentNodeNumber(VOID);
USHORT KeQueryNodeMaximumProcessorCount(USHORT Node);
ULONG KeQueryNodeActiveProcessorCount(USHORT Node);
ULONG KeGetCurrentProcessorNumber(VOID);
ULONG KeGetCurrentProcessorIndex(VOID);
NTSTATUS IoGetDeviceNumaNode(PDEVICE_OBJECT Device, PUSHORT Node);
LOGICAL KeShouldYieldProcessor(VOID);
ULONG KeGetRecommendedSharedDataAlignment(VOID);
ULONG KeQueryActiveProcessorCount(PKAFFINITY Active);
VOID KeQueryNodeActiveAffinity(USHORT Node, PGROUP_AFFINITY Affinity, PUSHORT Count);
NTSTATUS KeQueryNodeActiveAffinity2(USHORT Node, PGROUP_AFFINITY Affinities, USHORT Count, PUSHORT Required);
ULONG KeGetCurrentProcessorNumberEx(PPROCESSOR_NUMBER Number);
NTSTATUS KeGetProcessorNumberFromIndex(ULONG Index, PPROCESSOR_NUMBER Number);
ULONG KeGetProcessorIndexFromNumber(PPROCESSOR_NUMBER Number);
KAFFINITY KeSetSystemAffinityThreadEx(KAFFINITY Affinity);
VOID KeSetSystemGroupAffinityThread(PGROUP_AFFINITY Affinity, PGROUP_AFFINITY Previous);
VOID KeSetSystemAffinityThread(KAFFINITY Affinity);
VOID KeRevertToUserAffinityThread(VOID);
VOID KeRevertToUserAffinityThreadEx(KAFFINITY Previous);
VOID KeRevertToUserGroupAffinityThread(PGROUP_AFFINITY Previous);
NTSTATUS KeQueryLogicalProcessorRelationship(PPROCESSOR_NUMBER Number, LOGICAL_PROCESSOR_RELATIONSHIP Type, PSYSTEM_LOGICAL_PROCESSOR_INFORMATION_EX Answers, PULONG Bytes);

// registry-queries.c
NTSTATUS RtlCheckRegistryKey(ULONG Base, PWSTR Path);
NTSTATUS RtlCreateRegistryKey(ULONG Base, PWSTR Path);
NTSTATUS RtlWriteRegistryValue(ULONG Base, PCWSTR Path, PCWSTR Name, ULONG Type, PVOID Data, ULONG Bytes);
NTSTATUS RtlDeleteRegistryValue(ULONG Base, PCWSTR Path, PCWSTR Name);
NTSTATUS RtlQueryRegistryValues(ULONG Base, PCWSTR Path, PRTL_QUERY_REGISTRY_TABLE Query, PVOID Context, PVOID Environment);

// registry.c
NTSTATUS ZwOpenKey(PHANDLE Handle, ACCESS_MASK Access, POBJECT_ATTRIBUTES Attributes);
NTSTATUS ZwOpenKeyEx(PHANDLE Handle, ACCESS_MASK Access, POBJECT_ATTRIBUTES Attributes, ULONG Options);
NTSTATUS ZwCreateKey(PHANDLE Handle, ACCESS_MASK Access, POBJECT_ATTRIBUTES Attributes, ULONG TitleIndex, PUNICODE_STRING Class, ULONG Options, PULONG Disposition);
NTSTATUS IoOpenDriverRegistryKey(PDRIVER_OBJECT Driver, DRIVER_REGKEY_TYPE Type, ACCESS_MASK Access, ULONG Flags, PHANDLE Handle);
NTSTATUS ZwDeleteKey(HANDLE Handle);
NTSTATUS ZwFlushKey(HANDLE Handle);
NTSTATUS ZwDeleteValueKey(HANDLE Handle, PUNICODE_STRING Name);
NTSTATUS ZwSetValueKey(HANDLE Handle, PUNICODE_STRING Name, ULONG TitleIndex, ULONG Type, PVOID Data, ULONG Bytes);
NTSTATUS ZwQueryValueKey(HANDLE Handle, PUNICODE_STRING Name, KEY_VALUE_INFORMATION_CLASS Class, PVOID Buffer, ULONG Room, PULONG Needed);
NTSTATUS ZwEnumerateValueKey(HANDLE Handle, ULONG Index, KEY_VALUE_INFORMATION_CLASS Class, PVOID Buffer, ULONG Room, PULONG Needed);
NTSTATUS ZwQueryKey(HANDLE Handle, KEY_INFORMATION_CLASS Class, PVOID Buffer, ULONG Room, PULONG Needed);
NTSTATUS ZwEnumerateKey(HANDLE Handle, ULONG Index, KEY_INFORMATION_CLASS Class, PVOID Buffer, ULONG Room, PULONG Needed);

// strings.c
VOID RtlInitAnsiString(PANSI_STRING Target, PCSZ Text);
VOID RtlInitUnicodeString(PUNICODE_STRING Target, PCWSTR Text);
NTSTATUS RtlInitAnsiStringEx(PANSI_STRING Target, PCSZ Text);
NTSTATUS RtlInitUnicodeStringEx(PUNICODE_STRING Target, PCWSTR Text);
VOID RtlCopyString(PSTRING Target, const STRING *Source);
VOID RtlCopyUnicodeString(PUNICODE_STRING Target, PCUNICODE_STRING Source);
NTSTATUS RtlAppendStringToString(PSTRING Target, const STRING *Source);
NTSTATUS RtlAppendUnicodeStringToString(PUNICODE_STRING Target, PCUNICODE_STRING Source);
NTSTATUS RtlAppendUnicodeToString(PUNICODE_STRING Target, PCWSTR Text);
LONG RtlCompareString(const STRING *First, const STRING *Second, BOOLEAN IgnoresCase);
LONG RtlCompareUnicodeString(PCUNICODE_STRING First, PCUNICODE_STRING Second, BOOLEAN IgnoresCase);
BOOLEAN RtlEqualString(const STRING *First, const STRING *Second, BOOLEAN IgnoresCase);
BOOLEAN RtlEqualUnicodeString(PCUNICODE_STRING First, PCUNICODE_STRING Second, BOOLEAN IgnoresCase);
BOOLEAN RtlPrefixUnicodeString(PCUNICODE_STRING Prefix, PCUNICODE_STRING Whole, BOOLEAN IgnoresCase);
BOOLEAN RtlSuffixUnicodeString(PCUNICODE_STRING Suffix, PCUNICODE_STRING Whole, BOOLEAN IgnoresCase);
LONG RtlCompareUnicodeStrings(PCWCH First, SIZE_T FirstCount, PCWCH Second, SIZE_T SecondCount, BOOLEAN IgnoresCase);
VOID RtlUpperString(PSTRING Target, const STRING *Source);
CHAR RtlUpperChar(CHAR Character);
WCHAR RtlUpcaseUnicodeChar(WCHAR Character);
WCHAR RtlDowncaseUnicodeChar(WCHAR Character);
NTSTATUS RtlUpcaseUnicodeString(PUNICODE_STRING Target, PCUNICODE_STRING Source, BOOLEAN Allocates);
NTSTATUS RtlDowncaseUnicodeString(PUNICODE_STRING Target, PCUNICODE_STRING Source, BOOLEAN Allocates);
NTSTATUS RtlAnsiStringToUnicodeString(PUNICODE_STRING Target, PCANSI_STRING Source, BOOLEAN Allocates);
NTSTATUS RtlUnicodeStringToAnsiString(PANSI_STRING Target, PCUNICODE_STRING Source, BOOLEAN Allocates);
NTSTATUS RtlDuplicateUnicodeString(ULONG Flags, PCUNICODE_STRING Source, PUNICODE_STRING Target);
BOOLEAN RtlCreateUnicodeString(PUNICODE_STRING Target, PCWSTR Text);
VOID RtlFreeAnsiString(PANSI_STRING String);
VOID RtlFreeUnicodeString(PUNICODE_STRING String);
NTSTATUS RtlCharToInteger(PCSZ Text, ULONG Base, PULONG Value);
NTSTATUS RtlUnicodeStringToInteger(PCUNICODE_STRING String, ULONG Base, PULONG Value);
NTSTATUS RtlInt64ToUnicodeString(ULONGLONG Value, ULONG Base, PUNICODE_STRING Target);
NTSTATUS RtlIntegerToUnicodeString(ULONG Value, ULONG Base, PUNICODE_STRING Target);
NTSTATUS RtlStringFromGUID(REFGUID Guid, PUNICODE_STRING Target);
NTSTATUS RtlGUIDFromString(PCUNICODE_STRING String, GUID *Guid);
NTSTATUS RtlHashUnicodeString(PCUNICODE_STRING String, BOOLEAN IgnoresCase, ULONG Algorithm, PULONG Hash);

// threads.c
NTSTATUS PsCreateSystemThread(PHANDLE Handle, ULONG Access, POBJECT_ATTRIBUTES Attributes, HANDLE Process, PCLIENT_ID Id, PKSTART_ROUTINE Routine, PVOID Context);
NTSTATUS IoCreateSystemThread(PVOID IoObject, PHANDLE Handle, ULONG Access, POBJECT_ATTRIBUTES Attributes, HANDLE Process, PCLIENT_ID Id, PKSTART_ROUTINE Routine, PVOID Context);
NTSTATUS PsTerminateSystemThread(NTSTATUS Status);
PKTHREAD KeGetCurrentThread(VOID);
HANDLE PsGetCurrentThreadId(VOID);
HANDLE PsGetCurrentProcessId(VOID);
PEPROCESS PsGetCurrentProcess(VOID);
PEPROCESS IoGetCurrentProcess(VOID);
KPROCESSOR_MODE ExGetPreviousMode(VOID);
KPRIORITY KeQueryPriorityThread(PKTHREAD Thread);
KPRIORITY KeSetPriorityThread(PKTHREAD Thread, KPRIORITY Priority);
LONG KeSetBasePriorityThread(PKTHREAD Thread, LONG Increment);

// time.c
ULONGLONG KeQueryInterruptTime(VOID);
ULONGLONG KeQueryUnbiasedInterruptTime(VOID);
ULONG64 KeQueryInterruptTimePrecise(PULONG64 Counter);
ULONG64 KeQueryUnbiasedInterruptTimePrecise(PULONG64 Counter);
VOID KeQuerySystemTime(PVOID Time);
VOID KeQuerySystemTimePrecise(PLARGE_INTEGER Time);
VOID ExSystemTimeToLocalTime(PLARGE_INTEGER System, PLARGE_INTEGER Local);
VOID ExLocalTimeToSystemTime(PLARGE_INTEGER Local, PLARGE_INTEGER System);
ULONG KeQueryTimeIncrement(VOID);
ULONG ExSetTimerResolution(ULONG Desired, BOOLEAN Sets);
VOID KeStallExecutionProcessor(ULONG Microseconds);
LARGE_INTEGER KeQueryPerformanceCounter(PLARGE_INTEGER Frequency);
NTSTATUS KeDelayExecutionThread(KPROCESSOR_MODE Mode, BOOLEAN Alertable, PLARGE_INTEGER Interval);
VOID RtlTimeToTimeFields(PLARGE_INTEGER Time, PTIME_FIELDS Fields);

// timers.c
VOID KeInitializeTimerEx(PKTIMER Timer, TIMER_TYPE Type);
VOID KeInitializeTimer(PKTIMER Timer);
BOOLEAN KeSetTimer(PKTIMER Timer, LARGE_INTEGER DueTime, PKDPC Dpc);
BOOLEAN KeSetTimerEx(PKTIMER Timer, LARGE_INTEGER DueTime, LONG PeriodMs, PKDPC Dpc);
BOOLEAN KeSetCoalescableTimer(PKTIMER Timer, LARGE_INTEGER DueTime, ULONG PeriodMs, ULONG ToleranceMs, PKDPC Dpc);
BOOLEAN KeReadStateTimer(PKTIMER Timer);
BOOLEAN KeCancelTimer(PKTIMER Timer);
PEX_TIMER ExAllocateTimer(PEXT_CALLBACK Callback, PVOID Context, ULONG Attributes);
VOID ExInitializeSetTimerParameters(PEXT_SET_PARAMETERS Parameters);
VOID ExInitializeDeleteTimerParameters(PEXT_DELETE_PARAMETERS Parameters);
BOOLEAN ExCancelTimer(PEX_TIMER Timer, PVOID Parameters);
BOOLEAN ExSetTimer(PEX_TIMER Timer, LONGLONG DueTime, LONGLONG Period, PEXT_SET_PARAMETERS Parameters);
BOOLEAN ExDeleteTimer(PEX_TIMER Timer, BOOLEAN Cancel, BOOLEAN Wait, PEXT_DELETE_PARAMETERS Parameters);
NTSTATUS IoInitializeTimer(PDEVICE_OBJECT Device, PIO_TIMER_ROUTINE Routine, PVOID Context);
VOID IoStartTimer(PDEVICE_OBJECT Device);
VOID IoStopTimer(PDEVICE_OBJECT Device);

// waiting.c
VOID KeInitializeEvent(PRKEVENT Event, EVENT_TYPE Type, BOOLEAN State);
LONG KeSetEvent(PRKEVENT Event, KPRIORITY Increment, BOOLEAN Wait);
LONG KeResetEvent(PRKEVENT Event);
VOID KeClearEvent(PRKEVENT Event);
LONG KeReadStateEvent(PRKEVENT Event);
LONG KePulseEvent(PRKEVENT Event, KPRIORITY Increment, BOOLEAN Wait);
VOID KeInitializeSemaphore(PRKSEMAPHORE Semaphore, LONG Count, LONG Limit);
LONG KeReleaseSemaphore(PRKSEMAPHORE Semaphore, KPRIORITY Increment, LONG Adjustment, BOOLEAN Wait);
LONG KeReadStateSemaphore(PRKSEMAPHORE Semaphore);
VOID KeInitializeMutex(PRKMUTEX Mutex, ULONG Level);
LONG KeReadStateMutex(PRKMUTEX Mutex);
LONG KeReleaseMutex(PRKMUTEX Mutex, BOOLEAN Wait);
NTSTATUS KeWaitForMultipleObjects(ULONG Count, PVOID Objects[], WAIT_TYPE Type, KWAIT_REASON Reason, KPROCESSOR_MODE Mode, BOOLEAN Alertable, PLARGE_INTEGER Timeout, PKWAIT_BLOCK WaitBlocks);
NTSTATUS KeWaitForSingleObject(PVOID Object, KWAIT_REASON Reason, KPROCESSOR_MODE Mode, BOOLEAN Alertable, PLARGE_INTEGER Timeout);
VOID ExInitializeRundownProtection(PEX_RUNDOWN_REF Ref);
VOID ExReInitializeRundownProtection(PEX_RUNDOWN_REF Ref);
VOID ExRundownCompleted(PEX_RUNDOWN_REF Ref);
BOOLEAN ExAcquireRundownProtection(PEX_RUNDOWN_REF Ref);
VOID ExReleaseRundownProtection(PEX_RUNDOWN_REF Ref);
SIZE_T ExSizeOfRundownProtectionCacheAware(VOID);
PEX_RUNDOWN_REF_CACHE_AWARE ExAllocateCacheAwareRundownProtection(POOL_TYPE Type, ULONG Tag);
VOID ExFreeCacheAwareRundownProtection(PEX_RUNDOWN_REF_CACHE_AWARE Aware);
VOID ExInitializeRundownProtectionCacheAware(PEX_RUNDOWN_REF_CACHE_AWARE Aware, SIZE_T Size);
VOID ExInitializeRundownProtectionCacheAwareEx(PEX_RUNDOWN_REF_CACHE_AWARE Aware, ULONG Flags);
VOID ExCleanupRundownProtectionCacheAware(PEX_RUNDOWN_REF_CACHE_AWARE Aware);
VOID ExReInitializeRundownProtectionCacheAware(PEX_RUNDOWN_REF_CACHE_AWARE Aware);
VOID ExRundownCompletedCacheAware(PEX_RUNDOWN_REF_CACHE_AWARE Aware);
BOOLEAN ExAcquireRundownProtectionCacheAware(PEX_RUNDOWN_REF_CACHE_AWARE Aware);
BOOLEAN ExAcquireRundownProtectionCacheAwareEx(PEX_RUNDOWN_REF_CACHE_AWARE Aware, ULONG Count);
VOID ExReleaseRundownProtectionCacheAware(PEX_RUNDOWN_REF_CACHE_AWARE Aware);
VOID ExReleaseRundownProtectionCacheAwareEx(PEX_RUNDOWN_REF_CACHE_AWARE Aware, ULONG Count);
VOID ExWaitForRundownProtectionReleaseCacheAware(PEX_RUNDOWN_REF_CACHE_AWARE Aware);
VOID IoInitializeRemoveLock(PIO_REMOVE_LOCK Lock, ULONG Tag, ULONG MaxMinutes, ULONG HighWatermark);
NTSTATUS IoAcquireRemoveLock(PIO_REMOVE_LOCK Lock, PVOID Tag);
VOID IoReleaseRemoveLock(PIO_REMOVE_LOCK Lock, PVOID Tag);
VOID IoReleaseRemoveLockAndWait(PIO_REMOVE_LOCK Lock, PVOID Tag);

// work-items.c
VOID ExInitializeWorkItem(PWORK_QUEUE_ITEM Item, PWORKER_THREAD_ROUTINE Routine, PVOID Parameter);
VOID ExQueueWorkItem(PWORK_QUEUE_ITEM Item, WORK_QUEUE_TYPE Queue);
ULONG IoSizeofWorkItem(VOID);
VOID IoInitializeWorkItem(PVOID IoObject, PIO_WORKITEM Item);
VOID IoFreeWorkItem(PIO_WORKITEM Item);
VOID IoUninitializeWorkItem(PIO_WORKITEM Item);
PIO_WORKITEM IoAllocateWorkItem(PDEVICE_OBJECT Device);
VOID IoQueueWorkItemEx(PIO_WORKITEM Item, PIO_WORKITEM_ROUTINE_EX Routine, WORK_QUEUE_TYPE Queue, PVOID Context);
VOID IoQueueWorkItem(PIO_WORKITEM Item, PIO_WORKITEM_ROUTINE Routine, WORK_QUEUE_TYPE Queue, PVOID Context);
BOOLEAN IoTryQueueWorkItem(PIO_WORKITEM Item, PIO_WORKITEM_ROUTINE_EX Routine, WORK_QUEUE_TYPE Queue, PVOID Context);
