// The host has one processor group and one NUMA node.

static BOOLEAN IsOurGroup(USHORT Group) { return Group == 0 || Group == ALL_PROCESSOR_GROUPS; }

ROUTINE KAFFINITY KeQueryActiveProcessors(VOID) { return AFFINITY_MASK(NdkpiCpuCount()) - 1; }
ROUTINE KAFFINITY KeQueryGroupAffinity(USHORT Group) { return Group == 0 ? KeQueryActiveProcessors() : 0; }
ROUTINE ULONG KeQueryActiveProcessorCountEx(USHORT Group) { return IsOurGroup(Group) ? NdkpiCpuCount() : 0; }
ROUTINE ULONG KeQueryMaximumProcessorCountEx(USHORT Group) { return KeQueryActiveProcessorCountEx(Group); }
ROUTINE ULONG KeQueryMaximumProcessorCount(VOID) { return NdkpiCpuCount(); }
ROUTINE USHORT KeQueryActiveGroupCount(VOID) { return 1; }
ROUTINE USHORT KeQueryMaximumGroupCount(VOID) { return 1; }
ROUTINE USHORT KeQueryHighestNodeNumber(VOID) { return 0; }
ROUTINE USHORT KeGetCurrentNodeNumber(VOID) { return 0; }
ROUTINE USHORT KeQueryNodeMaximumProcessorCount(USHORT Node) { return Node == 0 ? NdkpiCpuCount() : 0; }
ROUTINE ULONG KeQueryNodeActiveProcessorCount(USHORT Node) { return KeQueryNodeMaximumProcessorCount(Node); }
ROUTINE ULONG KeGetCurrentProcessorNumber(VOID) { return NdkpiCurrentCpu(); }
ROUTINE ULONG KeGetCurrentProcessorIndex(VOID) { return NdkpiCurrentCpu(); }
ROUTINE NTSTATUS IoGetDeviceNumaNode(PDEVICE_OBJECT Device, PUSHORT Node) { return *Node = 0, STATUS_SUCCESS; }
ROUTINE LOGICAL KeShouldYieldProcessor(VOID) { return FALSE; }
ROUTINE ULONG KeGetRecommendedSharedDataAlignment(VOID) { return SYSTEM_CACHE_ALIGNMENT_SIZE; }

ROUTINE ULONG KeQueryActiveProcessorCount(PKAFFINITY Active) {
    if (Active) *Active = KeQueryActiveProcessors();
    return NdkpiCpuCount();
}

ROUTINE VOID KeQueryNodeActiveAffinity(USHORT Node, PGROUP_AFFINITY Affinity, PUSHORT Count) {
    if (Affinity) *Affinity = (GROUP_AFFINITY){ KeQueryGroupAffinity(Node) };
    if (Count) *Count = KeQueryNodeMaximumProcessorCount(Node);
}

ROUTINE NTSTATUS KeQueryNodeActiveAffinity2(USHORT Node, PGROUP_AFFINITY Affinities, USHORT Count, PUSHORT Required) {
    if (Node != 0) return STATUS_INVALID_PARAMETER;
    *Required = 1;
    if (Count == 0) return STATUS_BUFFER_TOO_SMALL;
    KeQueryNodeActiveAffinity(Node, Affinities, NULL);
    return STATUS_SUCCESS;
}

ROUTINE ULONG KeGetCurrentProcessorNumberEx(PPROCESSOR_NUMBER Number) {
    if (Number) KeGetProcessorNumberFromIndex(NdkpiCurrentCpu(), Number);
    return NdkpiCurrentCpu();
}

ROUTINE NTSTATUS KeGetProcessorNumberFromIndex(ULONG Index, PPROCESSOR_NUMBER Number) {
    if (Index >= NdkpiCpuCount()) return STATUS_INVALID_PARAMETER;
    *Number = (PROCESSOR_NUMBER){ 0, Index };
    return STATUS_SUCCESS;
}

ROUTINE ULONG KeGetProcessorIndexFromNumber(PPROCESSOR_NUMBER Number) {
    return Number->Group == 0 && Number->Number < NdkpiCpuCount() ? Number->Number : INVALID_PROCESSOR_INDEX;
}

// A mask of 0 stands for a thread's own affinity, which is every CPU.
ROUTINE KAFFINITY KeSetSystemAffinityThreadEx(KAFFINITY Affinity) {
    KAFFINITY old = NdkpiAffinity();
    NdkpiRequireAtMost(DISPATCH_LEVEL);
    NdkpiSetAffinity((ULONG)Affinity);
    return old == KeQueryActiveProcessors() ? 0 : old;
}

ROUTINE VOID KeSetSystemGroupAffinityThread(PGROUP_AFFINITY Affinity, PGROUP_AFFINITY Previous) {
    KAFFINITY old = KeSetSystemAffinityThreadEx(Affinity->Group == 0 ? Affinity->Mask : 0);
    if (Previous) *Previous = (GROUP_AFFINITY){ old };
}

ROUTINE VOID KeSetSystemAffinityThread(KAFFINITY Affinity) { KeSetSystemAffinityThreadEx(Affinity); }
ROUTINE VOID KeRevertToUserAffinityThread(VOID) { KeSetSystemAffinityThreadEx(0); }
ROUTINE VOID KeRevertToUserAffinityThreadEx(KAFFINITY Previous) { KeSetSystemAffinityThreadEx(Previous); }
ROUTINE VOID KeRevertToUserGroupAffinityThread(PGROUP_AFFINITY Previous) { KeSetSystemGroupAffinityThread(Previous, NULL); }

// Each CPU is a core of its own. The one node, package and group hold them all.
ROUTINE NTSTATUS KeQueryLogicalProcessorRelationship(PPROCESSOR_NUMBER Number, LOGICAL_PROCESSOR_RELATIONSHIP Type,
        PSYSTEM_LOGICAL_PROCESSOR_INFORMATION_EX Answers, PULONG Bytes) {
    ULONG room = *Bytes, cpus = NdkpiCpuCount();
    *Bytes = 0;
    for (LOGICAL_PROCESSOR_RELATIONSHIP each = RelationProcessorCore; each <= RelationGroup; each++)
        for (ULONG cpu = 0; cpu < (each == RelationProcessorCore ? cpus : 1); cpu++) {
            BOOLEAN isCore = each == RelationProcessorCore;
            if (each == RelationCache || (Type != each && Type != RelationAll) || (isCore && Number && Number->Number != cpu)) continue;
            GROUP_AFFINITY mask = { isCore ? AFFINITY_MASK(cpu) : KeQueryActiveProcessors() };
            SYSTEM_LOGICAL_PROCESSOR_INFORMATION_EX answer = { each, each == RelationGroup ? 80 : 48 };
            if (each == RelationGroup) answer.Group = (GROUP_RELATIONSHIP){ 1, 1, .GroupInfo = { { cpus, cpus, .ActiveProcessorMask = mask.Mask } } };
            else if (each == RelationNumaNode) answer.NumaNode.GroupMask = mask;
            else answer.Processor = (PROCESSOR_RELATIONSHIP){ .GroupCount = 1, .GroupMask = { mask } };
            if (*Bytes + answer.Size <= room) memcpy((PCHAR)Answers + *Bytes, &answer, answer.Size);
            *Bytes += answer.Size;
        }
    return *Bytes <= room ? STATUS_SUCCESS : STATUS_INFO_LENGTH_MISMATCH;
}
