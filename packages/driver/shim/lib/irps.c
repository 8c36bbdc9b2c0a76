// The IRPs that a test sends. Each has one stack location, and its sender waits for it.

typedef struct {
    IRP Irp;
    IO_STACK_LOCATION Location;
} PACKET;

// What outlives the IRP, which is gone once it is completed.
typedef struct {
    LIST_ENTRY Link;
    PIRP Irp;
    BOOLEAN IsMarkedPending;
    KEVENT Completed;
    IO_STATUS_BLOCK Result;
} REQUEST;

// The test's handle to one device. It is opened by the first IOCTL, and closed before the unload.
typedef struct OPEN_FILE {
    FILE_OBJECT File;
    struct OPEN_FILE *Next;
    KEVENT Opened;
    NTSTATUS Status;
} OPEN_FILE;

static OPEN_FILE *OpenFiles;
static RTL_STATIC_LIST_HEAD(Requests);
static KSPIN_LOCK CancelLock;
static EX_RUNDOWN_REF IoctlsInProgress;

static PVOID AllocateForKernel(SIZE_T Bytes, ULONG Flags, PCSTR Kind) { return NdkpiAllocate(Bytes, NDKPI_KERNELS_OWN | Flags, 0, Kind); }

ROUTINE VOID IoAcquireCancelSpinLock(PKIRQL Irql) { KeAcquireSpinLock(&CancelLock, Irql); }
ROUTINE VOID IoReleaseCancelSpinLock(KIRQL Irql) { KeReleaseSpinLock(&CancelLock, Irql); }

ROUTINE VOID IoMarkIrpPending(PIRP Irp) {
    IoGetCurrentIrpStackLocation(Irp)->Control |= SL_PENDING_RETURNED;
    CONTAINING_RECORD(Irp->UserEvent, REQUEST, Completed)->IsMarkedPending = TRUE;
    // If it is never completed, this is the place to show.
    NdkpiBlame(NULL);
}

ROUTINE BOOLEAN IoCancelIrp(PIRP Irp) {
    KIRQL irql;
    IoAcquireCancelSpinLock(&irql);
    PDRIVER_CANCEL routine = MmIsAddressValid(Irp) ? Irp->CancelRoutine : NULL;
    if (MmIsAddressValid(Irp)) Irp->Cancel = TRUE, Irp->CancelRoutine = NULL, Irp->CancelIrql = irql;
    if (routine) routine(IoGetCurrentIrpStackLocation(Irp)->DeviceObject, Irp);
    else IoReleaseCancelSpinLock(irql);
    return routine != NULL;
}

ROUTINE VOID IoCompleteRequest(PIRP Irp, CCHAR Boost) {
    PKEVENT completed = Irp->UserEvent;
    PIO_STACK_LOCATION location = IoGetCurrentIrpStackLocation(Irp);
    PVOID buffer = Irp->AssociatedIrp.SystemBuffer;
    if (Irp->IoStatus.Status == STATUS_PENDING) NdkpiMisuse("was given an IRP whose status is STATUS_PENDING");
    if (Irp->CancelRoutine) NdkpiMisuse("was given an IRP that still has a cancel routine");
    if (buffer && location->MajorFunction == IRP_MJ_DEVICE_CONTROL && !NT_ERROR(Irp->IoStatus.Status)
            && METHOD_FROM_CTL_CODE(location->Parameters.DeviceIoControl.IoControlCode) == METHOD_BUFFERED) {
        ULONG room = location->Parameters.DeviceIoControl.OutputBufferLength;
        if (room > 0 && Irp->IoStatus.Information > room) NdkpiMisuse("was given an IRP whose Information is more than its output buffer holds");
        memcpy(Irp->UserBuffer, buffer, min(Irp->IoStatus.Information, room));
    }
    *Irp->UserIosb = Irp->IoStatus;
    if (buffer) NdkpiFree(buffer, 0, "IRP's buffer");
    for (PMDL mdl = Irp->MdlAddress, next; mdl; mdl = next) {
        next = mdl->Next;
        NdkpiFree(mdl, 0, "MDL");
    }
    NdkpiFree(Irp, 0, "IRP");
    KeSetEvent(completed, Boost, FALSE);
}

static PIRP NewIrp(PFILE_OBJECT File, UCHAR MajorFunction) {
    PACKET *packet = AllocateForKernel(sizeof(PACKET), NDKPI_ZEROED, "IRP");
    packet->Irp.RequestorMode = UserMode;
    packet->Irp.StackCount = packet->Irp.CurrentLocation = 1;
    packet->Irp.Tail.Overlay.CurrentStackLocation = &packet->Location;
    packet->Irp.Tail.Overlay.OriginalFileObject = File;
    packet->Location = (IO_STACK_LOCATION){ MajorFunction, .DeviceObject = File->DeviceObject, .FileObject = File };
    return &packet->Irp;
}

static IO_STATUS_BLOCK Send(PIRP Irp) {
    PIO_STACK_LOCATION location = IoGetCurrentIrpStackLocation(Irp);
    PDRIVER_DISPATCH routine = location->DeviceObject->DriverObject->MajorFunction[location->MajorFunction];
    REQUEST request = { .Irp = Irp };
    KeInitializeEvent(&request.Completed, NotificationEvent, FALSE);
    Irp->UserEvent = &request.Completed;
    Irp->UserIosb = &request.Result;
    InsertTailList(&Requests, &request.Link);
    NdkpiBlame(routine);
    NTSTATUS status = routine(location->DeviceObject, Irp);
    if (status != STATUS_PENDING && !request.Completed.Header.SignalState)
        NdkpiMisuse("got a status other than STATUS_PENDING from a dispatch routine that had not completed its IRP");
    if ((status == STATUS_PENDING) != request.IsMarkedPending)
        NdkpiMisuse("needs a dispatch routine to call IoMarkIrpPending exactly when it returns STATUS_PENDING");
    WAITING_FOR("the driver to complete its IRP", KeWaitForSingleObject(&request.Completed, Executive, KernelMode, FALSE, NULL));
    RemoveEntryList(&request.Link);
    return request.Result;
}

static OPEN_FILE *Open(PDEVICE_OBJECT Device) {
    OPEN_FILE *file = OpenFiles;
    while (file && file->File.DeviceObject != Device) file = file->Next;
    if (!file) {
        file = AllocateForKernel(sizeof(*file), 0, "file object");
        *file = (OPEN_FILE){ .File.DeviceObject = Device, .Next = OpenFiles };
        OpenFiles = file;
        HoldDevice(Device);
        KeInitializeEvent(&file->Opened, NotificationEvent, FALSE);
        file->Status = Send(NewIrp(&file->File, IRP_MJ_CREATE)).Status;
        KeSetEvent(&file->Opened, IO_NO_INCREMENT, FALSE);
    }
    KeWaitForSingleObject(&file->Opened, Executive, KernelMode, FALSE, NULL);
    return file;
}

static VOID AttachBuffers(PIRP Irp, ULONG Code, PVOID Input, ULONG InputBytes, PVOID Output, ULONG OutputBytes) {
    ULONG method = METHOD_FROM_CTL_CODE(Code);
    ULONG copied = method == METHOD_NEITHER ? 0 : method == METHOD_BUFFERED ? max(InputBytes, OutputBytes) : InputBytes;
    IoGetCurrentIrpStackLocation(Irp)->Parameters.DeviceIoControl = (__typeof__(((PIO_STACK_LOCATION)0)->Parameters.DeviceIoControl)){
        OutputBytes, InputBytes, Code, InputBytes ? Input : NULL };
    Irp->UserBuffer = OutputBytes ? Output : NULL;
    if (copied) Irp->AssociatedIrp.SystemBuffer = memcpy(AllocateForKernel(copied, 0, "IRP's buffer"), Input, InputBytes);
    if (OutputBytes == 0 || method == METHOD_BUFFERED || method == METHOD_NEITHER) return;
    Irp->MdlAddress = AllocateForKernel(MmSizeOfMdl(Output, OutputBytes), 0, "MDL");
    MmInitializeMdl(Irp->MdlAddress, Output, OutputBytes);
    Describe(Irp->MdlAddress, MDL_PAGES_LOCKED);
}

static NTSTATUS ControlDevice(PDEVICE_OBJECT Device, ULONG Code, PVOID Input, ULONG InputBytes, PVOID Output, ULONG OutputBytes, PULONG Returned) {
    OPEN_FILE *file = Open(Device);
    if (!NT_SUCCESS(file->Status)) return file->Status;
    PIRP irp = NewIrp(&file->File, IRP_MJ_DEVICE_CONTROL);
    AttachBuffers(irp, Code, Input, InputBytes, Output, OutputBytes);
    IO_STATUS_BLOCK result = Send(irp);
    *Returned = NT_ERROR(result.Status) ? 0 : min(result.Information, OutputBytes);
    return result.Status;
}

// As when the test's process ends: its IRPs are cancelled, and each file is closed once they are done.
static VOID CloseFiles(VOID) {
    for (PLIST_ENTRY link = Requests.Flink; link != &Requests;) {
        PIRP irp = CONTAINING_RECORD(link, REQUEST, Link)->Irp;
        BOOLEAN isDue = MmIsAddressValid(irp) && !irp->Cancel;
        if (isDue) IoCancelIrp(irp);
        // The list may have changed meanwhile.
        link = isDue ? Requests.Flink : link->Flink;
    }
    for (OPEN_FILE *file = OpenFiles; file; file = file->Next)
        if (NT_SUCCESS(file->Status)) Send(NewIrp(&file->File, IRP_MJ_CLEANUP));
    WAITING_FOR("the IOCTLs that are pending", ExWaitForRundownProtectionRelease(&IoctlsInProgress));
    for (OPEN_FILE *file = OpenFiles; file; file = file->Next) {
        if (NT_SUCCESS(file->Status)) Send(NewIrp(&file->File, IRP_MJ_CLOSE));
        LetGoOfDevice(file->File.DeviceObject);
    }
}
