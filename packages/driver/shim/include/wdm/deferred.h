// DPCs, timers, work items and threads.
#pragma once

typedef struct _KDPC KDPC, *PKDPC, *PRKDPC;
typedef struct _DEVICE_OBJECT DEVICE_OBJECT, *PDEVICE_OBJECT;
typedef struct _EX_TIMER *PEX_TIMER;
typedef struct _IO_WORKITEM *PIO_WORKITEM;
typedef struct _KTHREAD *PKTHREAD, *PRKTHREAD, *PETHREAD;
typedef struct _KPROCESS *PEPROCESS;
typedef struct _OBJECT_TYPE *POBJECT_TYPE;

typedef VOID KDEFERRED_ROUTINE(PKDPC Dpc, PVOID DeferredContext, PVOID SystemArgument1, PVOID SystemArgument2);
typedef VOID EXT_CALLBACK(PEX_TIMER Timer, PVOID Context);
typedef VOID EXT_DELETE_CALLBACK(PVOID Context);
typedef VOID WORKER_THREAD_ROUTINE(PVOID Parameter);
typedef VOID IO_WORKITEM_ROUTINE(PDEVICE_OBJECT DeviceObject, PVOID Context);
typedef VOID IO_WORKITEM_ROUTINE_EX(PVOID IoObject, PVOID Context, PIO_WORKITEM IoWorkItem);
typedef VOID IO_TIMER_ROUTINE(PDEVICE_OBJECT DeviceObject, PVOID Context);
typedef VOID KSTART_ROUTINE(PVOID StartContext);
typedef KDEFERRED_ROUTINE *PKDEFERRED_ROUTINE;
typedef EXT_CALLBACK *PEXT_CALLBACK;
typedef EXT_DELETE_CALLBACK *PEXT_DELETE_CALLBACK;
typedef WORKER_THREAD_ROUTINE *PWORKER_THREAD_ROUTINE;
typedef IO_WORKITEM_ROUTINE *PIO_WORKITEM_ROUTINE;
typedef IO_WORKITEM_ROUTINE_EX *PIO_WORKITEM_ROUTINE_EX;
typedef IO_TIMER_ROUTINE *PIO_TIMER_ROUTINE;
typedef KSTART_ROUTINE *PKSTART_ROUTINE;

struct _KDPC {
    UCHAR Type, Importance;
    USHORT Number; // 0, or one more than its target CPU
    PVOID Reserved[2];
    PKDEFERRED_ROUTINE DeferredRoutine;
    PVOID DeferredContext, SystemArgument1, SystemArgument2, DpcData;
};
typedef struct _KTIMER { DISPATCHER_HEADER Header; PVOID Reserved[5]; } KTIMER, *PKTIMER, *PRKTIMER;
typedef struct _WORK_QUEUE_ITEM {
    LIST_ENTRY List;
    PWORKER_THREAD_ROUTINE WorkerRoutine;
    PVOID Parameter;
} WORK_QUEUE_ITEM, *PWORK_QUEUE_ITEM;
typedef struct _EXT_SET_PARAMETERS_V0 { ULONG Version, Reserved; LONGLONG NoWakeTolerance; } EXT_SET_PARAMETERS, *PEXT_SET_PARAMETERS;
typedef struct _EXT_DELETE_PARAMETERS {
    ULONG Version, Reserved;
    PEXT_DELETE_CALLBACK DeleteCallback;
    PVOID DeleteContext;
} EXT_DELETE_PARAMETERS, *PEXT_DELETE_PARAMETERS;
typedef struct _OBJECT_HANDLE_INFORMATION { ULONG HandleAttributes; ACCESS_MASK GrantedAccess; } *POBJECT_HANDLE_INFORMATION;
typedef struct _CLIENT_ID { HANDLE UniqueProcess, UniqueThread; } CLIENT_ID, *PCLIENT_ID;

typedef enum _KDPC_IMPORTANCE { LowImportance, MediumImportance, HighImportance, MediumHighImportance } KDPC_IMPORTANCE;
typedef enum _WORK_QUEUE_TYPE {
    CriticalWorkQueue, DelayedWorkQueue, HyperCriticalWorkQueue, NormalWorkQueue, BackgroundWorkQueue,
    RealTimeWorkQueue, SuperCriticalWorkQueue, MaximumWorkQueue, CustomPriorityWorkQueue = 32
} WORK_QUEUE_TYPE;

extern POBJECT_TYPE *PsThreadType, *ExEventObjectType;

#define EX_TIMER_HIGH_RESOLUTION 4
#define EX_TIMER_NO_WAKE 8
#define EX_TIMER_NOTIFICATION 0x80000000
#define EX_TIMER_UNLIMITED_TOLERANCE (-1LL)
#define LOW_PRIORITY 0
#define LOW_REALTIME_PRIORITY 16
#define HIGH_PRIORITY 31
#define MAXIMUM_PROCESSORS 64
#define MAXIMUM_PROC_PER_GROUP 64
#define INVALID_PROCESSOR_INDEX 0xFFFFFFFF
#define SYNCHRONIZE 0x100000
#define THREAD_ALL_ACCESS 0x1FFFFF

#define KeNumberProcessors ((CCHAR)NdkpiCpuCount())
#define AFFINITY_MASK(cpu) ((KAFFINITY)1 << (cpu))
#define NtCurrentProcess() ((HANDLE)-1)
#define ZwCurrentProcess NtCurrentProcess
#define ObReferenceObjectWithTag(object, tag) ObReferenceObject(object)
#define ObDereferenceObjectWithTag(object, tag) ObDereferenceObject(object)
#define ObDereferenceObjectDeferDelete ObDereferenceObject
#define ObReferenceObjectByHandleWithTag(handle, access, type, mode, tag, object, information) \
    ObReferenceObjectByHandle(handle, access, type, mode, object, information)
#define PsGetCurrentThread KeGetCurrentThread
#define KeQueryTickCount(count) (((PLARGE_INTEGER)(count))->QuadPart = KeQueryInterruptTime() / KeQueryTimeIncrement())
#define __rdtsc() ((ULONG64)NdkpiNowNs())
#define ReadTimeStampCounter __rdtsc
