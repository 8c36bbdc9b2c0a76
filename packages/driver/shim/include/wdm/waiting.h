// What a thread can wait for, and the locks. Sizes are Windows'; the opaque contents are not.
#pragma once

typedef CCHAR KPROCESSOR_MODE;
typedef LONG KPRIORITY;
typedef enum _MODE { KernelMode, UserMode } MODE;
typedef enum _KWAIT_REASON { Executive, FreePage, PageIn, PoolAllocation, DelayExecution, Suspended, UserRequest } KWAIT_REASON;

typedef struct _DISPATCHER_HEADER {
    UCHAR Type, Signalling, Size, Reserved1;
    LONG SignalState;
    LIST_ENTRY WaitListHead;
} DISPATCHER_HEADER;
typedef struct _KEVENT { DISPATCHER_HEADER Header; } KEVENT, *PKEVENT, *PRKEVENT;
typedef struct _KSEMAPHORE { DISPATCHER_HEADER Header; LONG Limit; } KSEMAPHORE, *PKSEMAPHORE, *PRKSEMAPHORE;
typedef struct _KMUTANT { DISPATCHER_HEADER Header; PVOID Reserved[4]; } KMUTEX, *PKMUTEX, *PRKMUTEX;
typedef struct _KWAIT_BLOCK { PVOID Reserved[6]; } KWAIT_BLOCK, *PKWAIT_BLOCK;
typedef struct _EX_RUNDOWN_REF { ULONG_PTR Count; } EX_RUNDOWN_REF, *PEX_RUNDOWN_REF;
typedef struct _EX_RUNDOWN_REF_CACHE_AWARE { EX_RUNDOWN_REF Ref; } EX_RUNDOWN_REF_CACHE_AWARE, *PEX_RUNDOWN_REF_CACHE_AWARE;

typedef ULONG_PTR KSPIN_LOCK, *PKSPIN_LOCK, EX_PUSH_LOCK, *PEX_PUSH_LOCK;
typedef LONG EX_SPIN_LOCK, *PEX_SPIN_LOCK;
typedef struct _KLOCK_QUEUE_HANDLE {
    struct { PVOID Next; PKSPIN_LOCK Lock; } LockQueue;
    KIRQL OldIrql;
} KLOCK_QUEUE_HANDLE, *PKLOCK_QUEUE_HANDLE;
typedef struct _FAST_MUTEX { PVOID Reserved[6]; ULONG OldIrql; } FAST_MUTEX, *PFAST_MUTEX, KGUARDED_MUTEX, *PKGUARDED_MUTEX;
typedef struct _ERESOURCE { PVOID Reserved[13]; } ERESOURCE, *PERESOURCE;

#define THREAD_WAIT_OBJECTS 3
#define MAXIMUM_WAIT_OBJECTS 64
#define EVENT_INCREMENT 1
#define SEMAPHORE_INCREMENT 1
#define IO_NO_INCREMENT 0
#define IO_DISK_INCREMENT 1
#define IO_NETWORK_INCREMENT 2

#define KeWaitForMutexObject KeWaitForSingleObject
#define KeAcquireSpinLock(lock, old) (*(old) = KeAcquireSpinLockRaiseToDpc(lock))
#define ExAcquireSpinLock KeAcquireSpinLock
#define ExReleaseSpinLock KeReleaseSpinLock
#define ExAcquireSpinLockAtDpcLevel KeAcquireSpinLockAtDpcLevel
#define ExReleaseSpinLockFromDpcLevel KeReleaseSpinLockFromDpcLevel
#define ExAcquirePushLockExclusiveEx(lock, flags) ExAcquirePushLockExclusive(lock)
#define ExAcquirePushLockSharedEx(lock, flags) ExAcquirePushLockShared(lock)
#define ExReleasePushLockExclusiveEx(lock, flags) ExReleasePushLockExclusive(lock)
#define ExReleasePushLockSharedEx(lock, flags) ExReleasePushLockShared(lock)
#define ExReleaseResource ExReleaseResourceLite
