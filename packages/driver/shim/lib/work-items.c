struct _IO_WORKITEM {
    PVOID IoObject;
    PIO_WORKITEM_ROUTINE_EX Routine;
    PVOID Context;
};

static VOID NdkpiRunExItem(PWORK_QUEUE_ITEM Item) { Item->WorkerRoutine(Item->Parameter); }

static VOID NdkpiRunIoItem(PIO_WORKITEM Item) {
    PVOID ioObject = Item->IoObject;
    Item->Routine(ioObject, Item->Context, Item);
    LetGoOfDevice(ioObject);
}

static VOID QueueWork(PVOID Item, PVOID Runner) {
    NdkpiRequireAtMost(DISPATCH_LEVEL);
    if (!NdkpiQueue(Item, Runner, NDKPI_WORK_ITEM, NDKPI_ANY_CPU)) NdkpiMisuse("was given a work item that is queued already");
    NdkpiMaySwitch();
}

ROUTINE VOID ExInitializeWorkItem(PWORK_QUEUE_ITEM Item, PWORKER_THREAD_ROUTINE Routine, PVOID Parameter) {
    *Item = (WORK_QUEUE_ITEM){ .WorkerRoutine = Routine, .Parameter = Parameter };
}

ROUTINE VOID ExQueueWorkItem(PWORK_QUEUE_ITEM Item, WORK_QUEUE_TYPE Queue) {
    NdkpiCheckAccess(Item, sizeof(*Item), TRUE);
    QueueWork(Item, NdkpiRunExItem);
}

ROUTINE ULONG IoSizeofWorkItem(VOID) { return sizeof(struct _IO_WORKITEM); }
ROUTINE VOID IoInitializeWorkItem(PVOID IoObject, PIO_WORKITEM Item) { *Item = (struct _IO_WORKITEM){ IoObject }; }
ROUTINE VOID IoFreeWorkItem(PIO_WORKITEM Item) { NdkpiFree(Item, 0, "work item"); }

ROUTINE VOID IoUninitializeWorkItem(PIO_WORKITEM Item) {
    if (NdkpiUnqueue(Item)) NdkpiMisuse("was given a work item that is queued");
}

ROUTINE PIO_WORKITEM IoAllocateWorkItem(PDEVICE_OBJECT Device) {
    PIO_WORKITEM item = NdkpiAllocate(IoSizeofWorkItem(), 0, 0, "work item");
    if (item) IoInitializeWorkItem(Device, item);
    return item;
}

ROUTINE VOID IoQueueWorkItemEx(PIO_WORKITEM Item, PIO_WORKITEM_ROUTINE_EX Routine, WORK_QUEUE_TYPE Queue, PVOID Context) {
    Item->Routine = Routine;
    Item->Context = Context;
    HoldDevice(Item->IoObject);
    QueueWork(Item, NdkpiRunIoItem);
}

ROUTINE VOID IoQueueWorkItem(PIO_WORKITEM Item, PIO_WORKITEM_ROUTINE Routine, WORK_QUEUE_TYPE Queue, PVOID Context) {
    IoQueueWorkItemEx(Item, (PIO_WORKITEM_ROUTINE_EX)Routine, Queue, Context);
}

ROUTINE BOOLEAN IoTryQueueWorkItem(PIO_WORKITEM Item, PIO_WORKITEM_ROUTINE_EX Routine, WORK_QUEUE_TYPE Queue, PVOID Context) {
    IoQueueWorkItemEx(Item, Routine, Queue, Context);
    return TRUE;
}
