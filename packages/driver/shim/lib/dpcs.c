enum { DPC_OBJECT = 19 };

static VOID NdkpiRunDpc(PKDPC Dpc) { Dpc->DeferredRoutine(Dpc, Dpc->DeferredContext, Dpc->SystemArgument1, Dpc->SystemArgument2); }

static ULONG CpuOf(PKDPC Dpc) {
    if (Dpc->Type != DPC_OBJECT) NdkpiMisuse("was given a DPC that is not initialised");
    return Dpc->Number ? (Dpc->Number - 1) % NdkpiCpuCount() : NdkpiCurrentCpu();
}

ROUTINE VOID KeInitializeDpc(PRKDPC Dpc, PKDEFERRED_ROUTINE Routine, PVOID Context) {
    *Dpc = (KDPC){ .Type = DPC_OBJECT, .Importance = MediumImportance, .DeferredRoutine = Routine, .DeferredContext = Context };
}

ROUTINE VOID KeInitializeThreadedDpc(PRKDPC Dpc, PKDEFERRED_ROUTINE Routine, PVOID Context) { KeInitializeDpc(Dpc, Routine, Context); }
ROUTINE VOID KeSetImportanceDpc(PRKDPC Dpc, KDPC_IMPORTANCE Importance) { Dpc->Importance = Importance; }
ROUTINE VOID KeSetTargetProcessorDpc(PRKDPC Dpc, CCHAR Number) { Dpc->Number = Number + 1; }
ROUTINE BOOLEAN KeRemoveQueueDpc(PRKDPC Dpc) { return NdkpiUnqueue(Dpc); }

ROUTINE NTSTATUS KeSetTargetProcessorDpcEx(PKDPC Dpc, PPROCESSOR_NUMBER Number) {
    if (KeGetProcessorIndexFromNumber(Number) == INVALID_PROCESSOR_INDEX) return STATUS_INVALID_PARAMETER;
    KeSetTargetProcessorDpc(Dpc, Number->Number);
    return STATUS_SUCCESS;
}

ROUTINE BOOLEAN KeInsertQueueDpc(PRKDPC Dpc, PVOID Argument1, PVOID Argument2) {
    if (!NdkpiQueue(Dpc, NdkpiRunDpc, NDKPI_DPC, CpuOf(Dpc))) return FALSE;
    Dpc->SystemArgument1 = Argument1;
    Dpc->SystemArgument2 = Argument2;
    NdkpiMaySwitch();
    return TRUE;
}

ROUTINE BOOLEAN KeRemoveQueueDpcEx(PRKDPC Dpc, BOOLEAN Waits) {
    BOOLEAN wasQueued = NdkpiUnqueue(Dpc);
    if (Waits) NdkpiRequireAtMost(APC_LEVEL), NdkpiJoinDpcs(Dpc);
    return wasQueued;
}

ROUTINE VOID KeFlushQueuedDpcs(VOID) {
    NdkpiRequireAtMost(PASSIVE_LEVEL);
    NdkpiJoinDpcs(NULL);
}
