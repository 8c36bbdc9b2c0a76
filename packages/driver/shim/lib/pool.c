// An allocation that fails by raising an exception is made to fail only where something can catch that.
static PVOID AllocatePool(POOL_TYPE Type, SIZE_T Bytes, ULONG Tag) {
    BOOLEAN raises = (Type & POOL_RAISE_IF_ALLOCATION_FAILURE) != 0;
    ULONG flags = (Type & PagedPool ? NDKPI_PAGED : 0) | (Type & POOL_ZERO_ALLOCATION ? NDKPI_ZEROED : 0)
        | (Type & NonPagedPoolMustSucceed || (raises && !NdkpiCanCatch()) ? NDKPI_CERTAIN : 0);
    PVOID block = NdkpiAllocate(Bytes, flags, Tag, Type & PagedPool ? "paged pool" : "pool");
    if (!block && raises) ExRaiseStatus(STATUS_INSUFFICIENT_RESOURCES);
    return block;
}

static POOL_TYPE WithQuota(POOL_TYPE Type) {
    return Type & POOL_QUOTA_FAIL_INSTEAD_OF_RAISE ? Type : Type | POOL_RAISE_IF_ALLOCATION_FAILURE;
}

ROUTINE VOID ExInitializeDriverRuntime(ULONG Flags) {}
ROUTINE PVOID ExAllocatePool(POOL_TYPE Type, SIZE_T Bytes) { return AllocatePool(Type, Bytes, 0); }
ROUTINE PVOID ExAllocatePoolWithTag(POOL_TYPE Type, SIZE_T Bytes, ULONG Tag) { return AllocatePool(Type, Bytes, Tag); }
ROUTINE PVOID ExAllocatePoolUninitialized(POOL_TYPE Type, SIZE_T Bytes, ULONG Tag) { return AllocatePool(Type, Bytes, Tag); }
ROUTINE PVOID ExAllocatePoolZero(POOL_TYPE Type, SIZE_T Bytes, ULONG Tag) { return AllocatePool(Type | POOL_ZERO_ALLOCATION, Bytes, Tag); }
ROUTINE PVOID ExAllocatePoolWithTagPriority(POOL_TYPE Type, SIZE_T Bytes, ULONG Tag, EX_POOL_PRIORITY Priority) { return AllocatePool(Type, Bytes, Tag); }
ROUTINE PVOID ExAllocatePoolPriorityUninitialized(POOL_TYPE Type, SIZE_T Bytes, ULONG Tag, EX_POOL_PRIORITY Priority) { return AllocatePool(Type, Bytes, Tag); }
ROUTINE PVOID ExAllocatePoolPriorityZero(POOL_TYPE Type, SIZE_T Bytes, ULONG Tag, EX_POOL_PRIORITY Priority) { return ExAllocatePoolZero(Type, Bytes, Tag); }
ROUTINE PVOID ExAllocatePoolWithQuota(POOL_TYPE Type, SIZE_T Bytes) { return AllocatePool(WithQuota(Type), Bytes, 0); }
ROUTINE PVOID ExAllocatePoolWithQuotaTag(POOL_TYPE Type, SIZE_T Bytes, ULONG Tag) { return AllocatePool(WithQuota(Type), Bytes, Tag); }
ROUTINE PVOID ExAllocatePoolQuotaUninitialized(POOL_TYPE Type, SIZE_T Bytes, ULONG Tag) { return AllocatePool(WithQuota(Type), Bytes, Tag); }
ROUTINE PVOID ExAllocatePoolQuotaZero(POOL_TYPE Type, SIZE_T Bytes, ULONG Tag) { return ExAllocatePoolZero(WithQuota(Type), Bytes, Tag); }

ROUTINE PVOID ExAllocatePool2(POOL_FLAGS Flags, SIZE_T Bytes, ULONG Tag) {
    if (__builtin_popcountll(Flags & (POOL_FLAG_NON_PAGED | POOL_FLAG_NON_PAGED_EXECUTE | POOL_FLAG_PAGED)) != 1)
        NdkpiMisuse("was given flags that do not name one pool, such as a POOL_TYPE");
    return AllocatePool((Flags & POOL_FLAG_PAGED ? PagedPool : NonPagedPool) | (Flags & POOL_FLAG_UNINITIALIZED ? 0 : POOL_ZERO_ALLOCATION)
        | (Flags & POOL_FLAG_RAISE_ON_FAILURE ? POOL_RAISE_IF_ALLOCATION_FAILURE : 0), Bytes, Tag);
}

ROUTINE PVOID ExAllocatePool3(POOL_FLAGS Flags, SIZE_T Bytes, ULONG Tag, PCPOOL_EXTENDED_PARAMETER Parameters, ULONG Count) { return ExAllocatePool2(Flags, Bytes, Tag); }
ROUTINE VOID ExFreePoolWithTag(PVOID Block, ULONG Tag) { NdkpiFree(Block, Tag, "pool"); }
ROUTINE VOID ExFreePool(PVOID Block) { NdkpiFree(Block, 0, "pool"); }
ROUTINE VOID ExFreePool2(PVOID Block, ULONG Tag, PCPOOL_EXTENDED_PARAMETER Parameters, ULONG Count) { NdkpiFree(Block, Tag, "pool"); }

ROUTINE PVOID MmAllocateContiguousMemory(SIZE_T Bytes, PHYSICAL_ADDRESS Highest) { return NdkpiAllocate(ROUND_TO_PAGES(Bytes), NDKPI_CONTIGUOUS, 0, "contiguous memory"); }
ROUTINE PVOID MmAllocateContiguousMemorySpecifyCache(SIZE_T Bytes, PHYSICAL_ADDRESS Lowest, PHYSICAL_ADDRESS Highest,
        PHYSICAL_ADDRESS Boundary, MEMORY_CACHING_TYPE Caching) { return MmAllocateContiguousMemory(Bytes, Highest); }
ROUTINE PVOID MmAllocateContiguousMemorySpecifyCacheNode(SIZE_T Bytes, PHYSICAL_ADDRESS Lowest, PHYSICAL_ADDRESS Highest,
        PHYSICAL_ADDRESS Boundary, MEMORY_CACHING_TYPE Caching, NODE_REQUIREMENT Node) { return MmAllocateContiguousMemory(Bytes, Highest); }
ROUTINE PVOID MmAllocateContiguousNodeMemory(SIZE_T Bytes, PHYSICAL_ADDRESS Lowest, PHYSICAL_ADDRESS Highest,
        PHYSICAL_ADDRESS Boundary, ULONG Protection, NODE_REQUIREMENT Node) { return MmAllocateContiguousMemory(Bytes, Highest); }
ROUTINE VOID MmFreeContiguousMemory(PVOID Block) { NdkpiFree(Block, 0, "contiguous memory"); }
ROUTINE VOID MmFreeContiguousMemorySpecifyCache(PVOID Block, SIZE_T Bytes, MEMORY_CACHING_TYPE Caching) { MmFreeContiguousMemory(Block); }
ROUTINE PVOID MmAllocateNonCachedMemory(SIZE_T Bytes) { return NdkpiAllocate(ROUND_TO_PAGES(Bytes), 0, 0, "non-cached memory"); }
ROUTINE VOID MmFreeNonCachedMemory(PVOID Block, SIZE_T Bytes) { NdkpiFree(Block, 0, "non-cached memory"); }

// The only user-mode memory is the buffers of a test's IOCTL.
ROUTINE VOID ProbeForRead(volatile VOID *Address, SIZE_T Bytes, ULONG Alignment) {
    NdkpiRequireAtMost(APC_LEVEL);
    if (Bytes > 0 && (ULONG_PTR)Address & (Alignment - 1)) ExRaiseDatatypeMisalignment();
    if (Bytes > 0 && !NdkpiIsCallers(Address, Bytes)) ExRaiseAccessViolation();
}

ROUTINE VOID ProbeForWrite(volatile VOID *Address, SIZE_T Bytes, ULONG Alignment) { ProbeForRead(Address, Bytes, Alignment); }
