ROUTINE ULONG vDbgPrintEx(ULONG ComponentId, ULONG Level, PCCH Format, va_list Arguments) {
    NdkpiPrint(Format, Arguments);
    return STATUS_SUCCESS;
}

ROUTINE ULONG vDbgPrintExWithPrefix(PCCH Prefix, ULONG ComponentId, ULONG Level, PCCH Format, va_list Arguments) {
    DbgPrint("%s", Prefix);
    return vDbgPrintEx(ComponentId, Level, Format, Arguments);
}

ROUTINE ULONG DbgPrint(PCSTR Format, ...) { return vDbgPrintEx(0, 0, Format, NDKPI_ARGUMENTS_AFTER(Format)); }
ROUTINE ULONG DbgPrintEx(ULONG ComponentId, ULONG Level, PCSTR Format, ...) { return vDbgPrintEx(0, 0, Format, NDKPI_ARGUMENTS_AFTER(Format)); }
ROUTINE NTSTATUS DbgQueryDebugFilterState(ULONG ComponentId, ULONG Level) { return TRUE; }
ROUTINE NTSTATUS DbgSetDebugFilterState(ULONG ComponentId, ULONG Level, BOOLEAN State) { return STATUS_SUCCESS; }

ROUTINE VOID RtlAssert(PVOID Assertion, PVOID FileName, ULONG LineNumber, PSTR Message) { NdkpiAssertionFailed(Assertion, Message, 1); }
ROUTINE VOID DbgRaiseAssertionFailure(VOID) { NdkpiAssertionFailed("DbgRaiseAssertionFailure()", NULL, 1); }
ROUTINE VOID DbgBreakPoint(VOID) { NdkpiRaise("reached a breakpoint, with no debugger to take it"); }
ROUTINE VOID DbgBreakPointWithStatus(ULONG Status) { DbgBreakPoint(); }
ROUTINE VOID ExRaiseAccessViolation(VOID) { ExRaiseStatus(STATUS_ACCESS_VIOLATION); }
ROUTINE VOID ExRaiseDatatypeMisalignment(VOID) { ExRaiseStatus(STATUS_DATATYPE_MISALIGNMENT); }
ROUTINE USHORT RtlCaptureStackBackTrace(ULONG Skipped, ULONG Most, PVOID *Frames, PULONG Hash) { return 0; }
ROUTINE VOID KeBugCheck(ULONG Code) { KeBugCheckEx(Code, 0, 0, 0, 0); }
ROUTINE VOID RtlFailFast(ULONG Code) { KeBugCheckEx(KERNEL_SECURITY_CHECK_FAILURE, Code, 0, 0, 0); }
