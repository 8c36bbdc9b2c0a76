// The kernel's TypeScript part. These are the only functions through which a driver can reach
// anything outside its own memory. Those named Ndkpi are for the kernel's C part, and may change.
#pragma once

#define NDKPI_PRIMITIVE extern
#define NDKPI_ANY_CPU MAXULONG
#define NDKPI_ARGUMENTS_AFTER(last) ({ va_list NdkpiArguments; va_start(NdkpiArguments, last); NdkpiArguments; })
struct _EX_RUNDOWN_REF;

NDKPI_PRIMITIVE KIRQL KeGetCurrentIrql(VOID);
NDKPI_PRIMITIVE KIRQL KfRaiseIrql(KIRQL NewIrql);
NDKPI_PRIMITIVE VOID KeLowerIrql(KIRQL NewIrql);
NDKPI_PRIMITIVE VOID NdkpiRequireAtMost(KIRQL Irql);
NDKPI_PRIMITIVE VOID NdkpiRequireDispatch(VOID);
NDKPI_PRIMITIVE VOID NdkpiMaySwitch(VOID);
NDKPI_PRIMITIVE VOID NdkpiPolled(VOID);
NDKPI_PRIMITIVE LOGICAL KeIsExecutingDpc(VOID);
NDKPI_PRIMITIVE ULONG NdkpiCpuCount(VOID);
NDKPI_PRIMITIVE ULONG NdkpiCurrentCpu(VOID);
NDKPI_PRIMITIVE ULONG NdkpiAffinity(VOID);
NDKPI_PRIMITIVE VOID NdkpiSetAffinity(ULONG Mask);
NDKPI_PRIMITIVE LONG64 NdkpiNowNs(VOID);
NDKPI_PRIMITIVE VOID NdkpiStall(LONG64 DurationNs);

enum { NDKPI_SHARED = 1, NDKPI_RECURSIVE = 2, NDKPI_TRY = 4 };
NDKPI_PRIMITIVE BOOLEAN NdkpiAcquire(volatile VOID *Lock, ULONG Flags);
NDKPI_PRIMITIVE VOID NdkpiRelease(volatile VOID *Lock);
NDKPI_PRIMITIVE BOOLEAN NdkpiConvert(volatile VOID *Lock, ULONG Flags);
NDKPI_PRIMITIVE BOOLEAN NdkpiIsLocked(volatile VOID *Lock);
NDKPI_PRIMITIVE ULONG NdkpiHoldCount(volatile VOID *Lock, ULONG Flags);

NDKPI_PRIMITIVE LONG NdkpiSignal(PVOID Object, LONG State);
NDKPI_PRIMITIVE LONG NdkpiReadState(PVOID Object);
NDKPI_PRIMITIVE LONG NdkpiReleaseMutex(PVOID Mutex);
NDKPI_PRIMITIVE NTSTATUS NdkpiWait(ULONG Count, PVOID *Objects, BOOLEAN NeedsAll, LONG64 TimeoutNs);
NDKPI_PRIMITIVE BOOLEAN ExAcquireRundownProtectionEx(struct _EX_RUNDOWN_REF *RunRef, ULONG Count);
NDKPI_PRIMITIVE VOID ExReleaseRundownProtectionEx(struct _EX_RUNDOWN_REF *RunRef, ULONG Count);
NDKPI_PRIMITIVE VOID ExWaitForRundownProtectionRelease(struct _EX_RUNDOWN_REF *RunRef);

typedef enum { NDKPI_DPC, NDKPI_WORK_ITEM, NDKPI_THREAD } NDKPI_WORK;
NDKPI_PRIMITIVE BOOLEAN NdkpiQueue(PVOID Object, PVOID Routine, NDKPI_WORK Kind, ULONG Cpu);
NDKPI_PRIMITIVE BOOLEAN NdkpiUnqueue(PVOID Object);
NDKPI_PRIMITIVE BOOLEAN NdkpiSetTimer(PVOID Timer, LONG64 DelayNs, LONG64 PeriodNs, PVOID Dpc, PVOID Routine, ULONG Cpu);
NDKPI_PRIMITIVE BOOLEAN NdkpiCancelTimer(PVOID Timer);
NDKPI_PRIMITIVE BOOLEAN NdkpiIsTimerSet(PVOID Timer);
NDKPI_PRIMITIVE VOID NdkpiJoinDpcs(PVOID DpcOrNull);
NDKPI_PRIMITIVE PVOID NdkpiThreadObject(VOID);
NDKPI_PRIMITIVE PVOID NdkpiTaskId(VOID);
NDKPI_PRIMITIVE BOOLEAN NdkpiIsTaskId(PVOID Value);
NDKPI_PRIMITIVE VOID NdkpiExitThread(VOID);

enum {
    NDKPI_PAGED = 1,
    NDKPI_ZEROED = 2,
    NDKPI_CONTIGUOUS = 4,
    NDKPI_CERTAIN = 8,     // no fault makes it fail
    NDKPI_MINOR = 16,      // to leave it at unload is only a warning
    NDKPI_KERNELS_OWN = 32 // the driver need not free it
};
NDKPI_PRIMITIVE PVOID NdkpiAllocate(SIZE_T Bytes, ULONG Flags, ULONG Tag, PCSTR Kind);
NDKPI_PRIMITIVE VOID NdkpiFree(PVOID Block, ULONG Tag, PCSTR Kind);
NDKPI_PRIMITIVE VOID NdkpiCheckAccess(const volatile VOID *Address, SIZE_T Bytes, BOOLEAN IsWrite);
NDKPI_PRIMITIVE BOOLEAN NdkpiIsPaged(PVOID Address);
NDKPI_PRIMITIVE VOID NdkpiLockPages(PVOID Address, SIZE_T Bytes);
NDKPI_PRIMITIVE VOID NdkpiUnlockPages(PVOID Mdl);
NDKPI_PRIMITIVE BOOLEAN NdkpiIsCallers(const volatile VOID *Address, SIZE_T Bytes);
NDKPI_PRIMITIVE BOOLEAN NdkpiRunsShort(VOID);
NDKPI_PRIMITIVE BOOLEAN MmIsAddressValid(PVOID Address);
NDKPI_PRIMITIVE void *memcpy(void *Target, const void *Source, size_t Bytes);
NDKPI_PRIMITIVE void *memmove(void *Target, const void *Source, size_t Bytes);
NDKPI_PRIMITIVE void *memset(void *Target, int Value, size_t Bytes);
NDKPI_PRIMITIVE int memcmp(const void *First, const void *Second, size_t Bytes);

NDKPI_PRIMITIVE SIZE_T NdkpiFormat(PVOID Target, SIZE_T Room, ULONG Width, const VOID *Format, va_list Arguments);
NDKPI_PRIMITIVE VOID NdkpiPrint(PCSTR Format, va_list Arguments);
NDKPI_PRIMITIVE VOID NdkpiAssertionFailed(PCSTR Expression, const VOID *Message, ULONG Width);
NDKPI_PRIMITIVE VOID NdkpiPagedCode(VOID);
NDKPI_PRIMITIVE VOID KeBugCheckEx(ULONG Code, ULONG_PTR First, ULONG_PTR Second, ULONG_PTR Third, ULONG_PTR Fourth);
NDKPI_PRIMITIVE VOID NdkpiRaise(PCSTR What);
NDKPI_PRIMITIVE VOID NdkpiMisuse(PCSTR What);
NDKPI_PRIMITIVE NTSTATUS NdkpiRefuse(NTSTATUS Status, PCSTR Why, PCUNICODE_STRING Name);
NDKPI_PRIMITIVE VOID NdkpiBlame(PVOID RoutineOrNull);
NDKPI_PRIMITIVE VOID NdkpiWaitsFor(PCSTR PurposeOrNull);

NDKPI_PRIMITIVE int NdkpiTry(int FinallyId);
NDKPI_PRIMITIVE VOID NdkpiEndTry(char *HasEnded);
NDKPI_PRIMITIVE VOID NdkpiEndFinally(int FinallyId);
NDKPI_PRIMITIVE BOOLEAN NdkpiCanCatch(VOID);
NDKPI_PRIMITIVE VOID ExRaiseStatus(NTSTATUS Status);

NDKPI_PRIMITIVE ULONG NdkpiParseAddress(const VOID *Text, ULONG Width, ULONG Family, BOOLEAN IsStrict, PVOID Address);
NDKPI_PRIMITIVE VOID NdkpiAddressText(ULONG Family, const VOID *Address, PSTR Text);
NDKPI_PRIMITIVE BOOLEAN NdkpiHasInterface(ULONG Index);
NDKPI_PRIMITIVE ULONG NdkpiAddressAt(ULONG Position, PVOID Sockaddr);
NDKPI_PRIMITIVE NTSTATUS NdkpiOpenAdapter(ULONG Index, PVOID Result);
NDKPI_PRIMITIVE VOID NdkpiCloseAdapter(PVOID Adapter);
NDKPI_PRIMITIVE ULONG NdkpiCallProvider(ULONG Entry, const ULONG64 *Arguments);
