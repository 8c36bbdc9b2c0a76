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
ROUTINE ULONG64 KeQueryUnbiasedInterruptTimePrecise(PULONG64 Counter) { return KeQueryInterruptTimePrecise(Counter); }
ROUTINE VOID KeQuerySystemTime(PVOID Time) { *(PLONG64)Time = START_OF_RUN + KeQueryInterruptTime(); }
ROUTINE VOID KeQuerySystemTimePrecise(PLARGE_INTEGER Time) { KeQuerySystemTime(Time); }
ROUTINE VOID ExSystemTimeToLocalTime(PLARGE_INTEGER System, PLARGE_INTEGER Local) { *Local = *System; }
ROUTINE VOID ExLocalTimeToSystemTime(PLARGE_INTEGER Local, PLARGE_INTEGER System) { *System = *Local; }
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

// Time 0 is Monday, 1 January 1601.
ROUTINE VOID RtlTimeToTimeFields(PLARGE_INTEGER Time, PTIME_FIELDS Fields) {
    LONG64 ms = Time->QuadPart / 10000, days = ms / 86400000;
    *Fields = (TIME_FIELDS){ 1601, 1, 1, ms / 3600000 % 24, ms / 60000 % 60, ms / 1000 % 60, ms % 1000, (days + 1) % 7 };
    for (;;) {
        BOOLEAN isLeap = Fields->Year % 4 == 0 && (Fields->Year % 100 != 0 || Fields->Year % 400 == 0);
        int length = Fields->Month == 2 ? 28 + isLeap : 30 + (Fields->Month + Fields->Month / 8) % 2;
        if (days < length) break;
        days -= length;
        if (++Fields->Month > 12) Fields->Month = 1, Fields->Year++;
    }
    Fields->Day += days;
}
