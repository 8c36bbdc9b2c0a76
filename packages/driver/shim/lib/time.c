// Windows counts in ticks of 100 ns. Every run begins at the start of the year 2020.
#define TICK_NS 100
#define START_OF_RUN 132223104000000000LL
#define CLOCK_TICK 156250

// How far away a time is: it is relative below zero, and absolute otherwise.
static LONG64 DelayNs(LONGLONG Time) {
    ULONG64 ticks = Time <= 0 ? -(ULONG64)Time : max(Time - START_OF_RUN - NdkpiNowNs() / TICK_NS, 0);
    return min(ticks, MAXLONG64 / TICK_NS) * TICK_NS;
}

ROUTINE ULONGLONG KeQueryInterruptTime(VOID) { return NdkpiNowNs() / TICK_NS; }
ROUTINE ULONGLONG KeQueryUnbiasedInterruptTime(VOID) { return KeQueryInterruptTime(); }
ROUTINE ULONG64 KeQueryInterruptTimePrecise(PULONG64 Counter) { return *Counter = KeQueryInterruptTime(); }
ROUTINE VOID KeQuerySystemTime(PVOID Time) { *(PLONG64)Time = START_OF_RUN + KeQueryInterruptTime(); }
ROUTINE VOID KeQuerySystemTimePrecise(PLARGE_INTEGER Time) { KeQuerySystemTime(Time); }
ROUTINE VOID ExSystemTimeToLocalTime(PLARGE_INTEGER System, PLARGE_INTEGER Local) { *Local = *System; }
ROUTINE ULONG KeQueryTimeIncrement(VOID) { return CLOCK_TICK; }
ROUTINE ULONG ExSetTimerResolution(ULONG Desired, BOOLEAN Sets) { return Sets ? Desired : CLOCK_TICK; }
ROUTINE VOID KeStallExecutionProcessor(ULONG Microseconds) { NdkpiStall(1000LL * Microseconds); }

ROUTINE LARGE_INTEGER KeQueryPerformanceCounter(PLARGE_INTEGER Frequency) {
    if (Frequency) Frequency->QuadPart = 1000000000 / TICK_NS;
    return (LARGE_INTEGER){ .QuadPart = KeQueryInterruptTime() };
}

ROUTINE NTSTATUS KeDelayExecutionThread(KPROCESSOR_MODE Mode, BOOLEAN Alertable, PLARGE_INTEGER Interval) {
    NdkpiRequireAtMost(APC_LEVEL);
    NdkpiWait(0, NULL, FALSE, DelayNs(Interval->QuadPart));
    return STATUS_SUCCESS;
}
