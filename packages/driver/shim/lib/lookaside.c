// A list here keeps no entry for reuse, so that a use after free is seen.

static PLOOKASIDE_LIST_EX Initialised(PLOOKASIDE_LIST_EX List) {
    if (!MmIsAddressValid(List->L.Registration)) NdkpiMisuse("was given a lookaside list that is not initialised, or was deleted");
    return List;
}

ROUTINE NTSTATUS ExInitializeLookasideListEx(PLOOKASIDE_LIST_EX List, PALLOCATE_FUNCTION_EX Allocate, PFREE_FUNCTION_EX Free,
        POOL_TYPE Type, ULONG Flags, SIZE_T Size, ULONG Tag, USHORT Depth) {
    *List = (LOOKASIDE_LIST_EX){ { .Tag = Tag, .Size = Size, .AllocateEx = Allocate, .FreeEx = Free } };
    List->L.Type = Type | (Flags & EX_LOOKASIDE_LIST_EX_FLAGS_RAISE_ON_FAIL ? POOL_RAISE_IF_ALLOCATION_FAILURE : 0);
    // Windows keeps every list in a chain of its own, so one that is not deleted is a leak.
    List->L.Registration = NdkpiAllocate(1, NDKPI_CERTAIN, 0, "lookaside list");
    return STATUS_SUCCESS;
}

ROUTINE PVOID ExAllocateFromLookasideListEx(PLOOKASIDE_LIST_EX List) {
    PALLOCATE_FUNCTION_EX allocate = Initialised(List)->L.AllocateEx;
    return allocate ? allocate(List->L.Type, List->L.Size, List->L.Tag, List) : AllocatePool(List->L.Type, List->L.Size, List->L.Tag);
}

ROUTINE VOID ExFreeToLookasideListEx(PLOOKASIDE_LIST_EX List, PVOID Entry) {
    if (Initialised(List)->L.FreeEx) List->L.FreeEx(Entry, List);
    else ExFreePool(Entry);
}

ROUTINE VOID ExFlushLookasideListEx(PLOOKASIDE_LIST_EX List) { Initialised(List); }
ROUTINE VOID ExDeleteLookasideListEx(PLOOKASIDE_LIST_EX List) { NdkpiFree(Initialised(List)->L.Registration, 0, "lookaside list"); }

// The older routines take one argument fewer, which a call through a pointer forgives.
ROUTINE VOID ExInitializeNPagedLookasideList(PNPAGED_LOOKASIDE_LIST List, PALLOCATE_FUNCTION Allocate, PFREE_FUNCTION Free,
        ULONG Flags, SIZE_T Size, ULONG Tag, USHORT Depth) {
    ExInitializeLookasideListEx(&List->List, (PALLOCATE_FUNCTION_EX)Allocate, (PFREE_FUNCTION_EX)Free, Flags, 0, Size, Tag, Depth);
}

ROUTINE VOID ExInitializePagedLookasideList(PPAGED_LOOKASIDE_LIST List, PALLOCATE_FUNCTION Allocate, PFREE_FUNCTION Free,
        ULONG Flags, SIZE_T Size, ULONG Tag, USHORT Depth) {
    ExInitializeNPagedLookasideList(List, Allocate, Free, Flags | PagedPool, Size, Tag, Depth);
}

ROUTINE PVOID ExAllocateFromNPagedLookasideList(PNPAGED_LOOKASIDE_LIST List) { return ExAllocateFromLookasideListEx(&List->List); }
ROUTINE PVOID ExAllocateFromPagedLookasideList(PPAGED_LOOKASIDE_LIST List) { return ExAllocateFromLookasideListEx(&List->List); }
ROUTINE VOID ExFreeToNPagedLookasideList(PNPAGED_LOOKASIDE_LIST List, PVOID Entry) { ExFreeToLookasideListEx(&List->List, Entry); }
ROUTINE VOID ExFreeToPagedLookasideList(PPAGED_LOOKASIDE_LIST List, PVOID Entry) { ExFreeToLookasideListEx(&List->List, Entry); }
ROUTINE VOID ExDeleteNPagedLookasideList(PNPAGED_LOOKASIDE_LIST List) { ExDeleteLookasideListEx(&List->List); }
ROUTINE VOID ExDeletePagedLookasideList(PPAGED_LOOKASIDE_LIST List) { ExDeleteLookasideListEx(&List->List); }
