// There is one address space, in which a page's physical address is its virtual one.

static VOID Describe(PMDL Mdl, CSHORT Flags) {
    PVOID start = MmGetMdlVirtualAddress(Mdl);
    for (ULONG page = 0; page < ADDRESS_AND_SIZE_TO_SPAN_PAGES(start, Mdl->ByteCount); page++)
        MmGetMdlPfnArray(Mdl)[page] = ((ULONG_PTR)start >> PAGE_SHIFT) + page;
    Mdl->MappedSystemVa = start;
    Mdl->MdlFlags |= Flags;
}

static VOID RequirePages(PMDL Mdl) {
    if (!(Mdl->MdlFlags & (MDL_PAGES_LOCKED | MDL_SOURCE_IS_NONPAGED_POOL | MDL_PARTIAL)))
        NdkpiMisuse("was given an MDL that is neither built nor locked");
}

ROUTINE SIZE_T MmSizeOfMdl(PVOID Base, SIZE_T Bytes) { return sizeof(MDL) + sizeof(PFN_NUMBER) * ADDRESS_AND_SIZE_TO_SPAN_PAGES(Base, Bytes); }
ROUTINE PHYSICAL_ADDRESS MmGetPhysicalAddress(PVOID Address) { return (PHYSICAL_ADDRESS){ .QuadPart = (LONG_PTR)Address }; }

ROUTINE VOID MmInitializeMdl(PMDL Mdl, PVOID Base, SIZE_T Bytes) {
    *Mdl = (MDL){ .Size = MmSizeOfMdl(Base, Bytes), .StartVa = PAGE_ALIGN(Base), .ByteOffset = BYTE_OFFSET(Base), .ByteCount = Bytes };
}

ROUTINE PMDL IoAllocateMdl(PVOID Base, ULONG Bytes, BOOLEAN IsSecondary, BOOLEAN ChargesQuota, PIRP Irp) {
    PMDL mdl = NdkpiAllocate(MmSizeOfMdl(Base, Bytes), 0, 0, "MDL");
    if (!mdl) return NULL;
    MmInitializeMdl(mdl, Base, Bytes);
    if (!Irp) return mdl;
    PMDL *link = &Irp->MdlAddress;
    while (IsSecondary && *link) link = &(*link)->Next;
    return *link = mdl;
}

ROUTINE VOID IoFreeMdl(PMDL Mdl) {
    if (MmIsAddressValid(Mdl) && Mdl->MdlFlags & MDL_PAGES_LOCKED) NdkpiMisuse("was given an MDL whose pages are still locked");
    NdkpiFree(Mdl, 0, "MDL");
}

ROUTINE VOID MmBuildMdlForNonPagedPool(PMDL Mdl) {
    NdkpiRequireAtMost(DISPATCH_LEVEL);
    if (NdkpiIsPaged(MmGetMdlVirtualAddress(Mdl))) NdkpiMisuse("was given paged memory");
    Describe(Mdl, MDL_SOURCE_IS_NONPAGED_POOL);
}

ROUTINE VOID MmProbeAndLockPages(PMDL Mdl, KPROCESSOR_MODE Mode, LOCK_OPERATION Operation) {
    NdkpiRequireAtMost(NdkpiIsPaged(MmGetMdlVirtualAddress(Mdl)) ? APC_LEVEL : DISPATCH_LEVEL);
    if (Mdl->MdlFlags & (MDL_PAGES_LOCKED | MDL_SOURCE_IS_NONPAGED_POOL | MDL_PARTIAL)) NdkpiMisuse("was given an MDL that is built or locked already");
    if (NdkpiCanCatch() && !MmIsAddressValid(MmGetMdlVirtualAddress(Mdl))) ExRaiseAccessViolation();
    if (NdkpiCanCatch() && NdkpiRunsShort()) ExRaiseStatus(STATUS_INSUFFICIENT_RESOURCES);
    NdkpiLockPages(MmGetMdlVirtualAddress(Mdl), Mdl->ByteCount);
    Describe(Mdl, MDL_PAGES_LOCKED | (Operation == IoReadAccess ? 0 : MDL_WRITE_OPERATION));
}

ROUTINE VOID MmUnlockPages(PMDL Mdl) {
    NdkpiRequireAtMost(DISPATCH_LEVEL);
    if (!(Mdl->MdlFlags & MDL_PAGES_LOCKED)) NdkpiMisuse("was given an MDL that is not locked");
    NdkpiUnlockPages(Mdl);
    Mdl->MdlFlags &= ~(MDL_PAGES_LOCKED | MDL_WRITE_OPERATION | MDL_MAPPED_TO_SYSTEM_VA);
}

ROUTINE VOID IoBuildPartialMdl(PMDL Source, PMDL Target, PVOID Base, ULONG Bytes) {
    SIZE_T offset = (PCHAR)Base - (PCHAR)MmGetMdlVirtualAddress(Source);
    RequirePages(Source);
    if (offset > Source->ByteCount || Bytes > Source->ByteCount - offset) NdkpiMisuse("was given a range that is not within the source MDL");
    Target->StartVa = PAGE_ALIGN(Base);
    Target->ByteOffset = BYTE_OFFSET(Base);
    Target->ByteCount = Bytes ? Bytes : Source->ByteCount - offset;
    Describe(Target, MDL_PARTIAL | (Source->MdlFlags & MDL_SOURCE_IS_NONPAGED_POOL));
}

ROUTINE NTSTATUS MmAdvanceMdl(PMDL Mdl, ULONG Bytes) {
    PCHAR start = (PCHAR)MmGetMdlVirtualAddress(Mdl) + Bytes;
    if (Bytes >= Mdl->ByteCount) return STATUS_INVALID_PARAMETER_2;
    Mdl->StartVa = PAGE_ALIGN(start);
    Mdl->ByteOffset = BYTE_OFFSET(start);
    Mdl->ByteCount -= Bytes;
    Describe(Mdl, 0);
    return STATUS_SUCCESS;
}

ROUTINE PVOID MmMapLockedPages(PMDL Mdl, KPROCESSOR_MODE Mode) {
    NdkpiRequireAtMost(DISPATCH_LEVEL);
    RequirePages(Mdl);
    if (!(Mdl->MdlFlags & MDL_SOURCE_IS_NONPAGED_POOL)) Mdl->MdlFlags |= MDL_MAPPED_TO_SYSTEM_VA;
    return Mdl->MappedSystemVa;
}

ROUTINE PVOID MmMapLockedPagesSpecifyCache(PMDL Mdl, KPROCESSOR_MODE Mode, MEMORY_CACHING_TYPE Caching, PVOID Requested,
        ULONG BugChecksOnFailure, ULONG Priority) { return MmMapLockedPages(Mdl, Mode); }
ROUTINE PVOID MmGetSystemAddressForMdlSafe(PMDL Mdl, ULONG Priority) { return MmMapLockedPages(Mdl, KernelMode); }
ROUTINE NTSTATUS MmProtectMdlSystemAddress(PMDL Mdl, ULONG Protection) { return RequirePages(Mdl), STATUS_SUCCESS; }
ROUTINE VOID MmUnmapLockedPages(PVOID Base, PMDL Mdl) { Mdl->MdlFlags &= ~MDL_MAPPED_TO_SYSTEM_VA; }

ROUTINE PMDL MmAllocatePagesForMdlEx(PHYSICAL_ADDRESS Lowest, PHYSICAL_ADDRESS Highest, PHYSICAL_ADDRESS Skip, SIZE_T Bytes,
        MEMORY_CACHING_TYPE Caching, ULONG Flags) {
    ULONG flags = (Flags & MM_DONT_ZERO_ALLOCATION ? 0 : NDKPI_ZEROED) | (Flags & MM_ALLOCATE_REQUIRE_CONTIGUOUS_CHUNKS ? NDKPI_CONTIGUOUS : 0);
    PVOID pages = NdkpiAllocate(ROUND_TO_PAGES(Bytes), flags, 0, "physical memory");
    if (!pages) return NULL;
    PMDL mdl = NdkpiAllocate(MmSizeOfMdl(pages, Bytes), NDKPI_CERTAIN, 0, "pool");
    MmInitializeMdl(mdl, pages, Bytes);
    Describe(mdl, MDL_PAGES_LOCKED);
    return mdl;
}

ROUTINE PMDL MmAllocatePagesForMdl(PHYSICAL_ADDRESS Lowest, PHYSICAL_ADDRESS Highest, PHYSICAL_ADDRESS Skip, SIZE_T Bytes) {
    return MmAllocatePagesForMdlEx(Lowest, Highest, Skip, Bytes, MmCached, 0);
}

ROUTINE PMDL MmAllocateNodePagesForMdlEx(PHYSICAL_ADDRESS Lowest, PHYSICAL_ADDRESS Highest, PHYSICAL_ADDRESS Skip, SIZE_T Bytes,
        MEMORY_CACHING_TYPE Caching, ULONG Node, ULONG Flags) { return MmAllocatePagesForMdlEx(Lowest, Highest, Skip, Bytes, Caching, Flags); }

ROUTINE VOID MmFreePagesFromMdlEx(PMDL Mdl, ULONG Flags) { MmFreePagesFromMdl(Mdl); }

ROUTINE VOID MmFreePagesFromMdl(PMDL Mdl) {
    MmUnlockPages(Mdl);
    NdkpiFree(Mdl->StartVa, 0, "physical memory");
}
