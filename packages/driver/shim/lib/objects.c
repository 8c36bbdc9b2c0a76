// References and handles. Only a thread's references are counted: no other object ends by them.

struct _KTHREAD {
    DISPATCHER_HEADER Header;
    LONG References;
    PKSTART_ROUTINE Routine;
    PVOID Context;
};

static POBJECT_TYPE ThreadType;
POBJECT_TYPE *PsThreadType = &ThreadType, *ExEventObjectType = &ThreadType;

static HANDLE NewHandle(PVOID Object) {
    PVOID *handle = NdkpiAllocate(sizeof(PVOID), NDKPI_CERTAIN | NDKPI_MINOR, 0, "handle");
    *handle = Object;
    return handle;
}

static PVOID ObjectOf(HANDLE Handle) {
    NdkpiRequireAtMost(PASSIVE_LEVEL);
    if (!MmIsAddressValid(Handle)) NdkpiMisuse("was given a handle that is not open");
    return *(PVOID *)Handle;
}

// Null for any other object, and for what KeGetCurrentThread gives outside a thread of the driver's.
static PKTHREAD AsThread(PVOID Object) {
    DISPATCHER_HEADER *header = Object;
    if (NdkpiIsTaskId(Object)) return NULL;
    return header->Type == THREAD_OBJECT && header->Size == INITIALISED ? Object : NULL;
}

ROUTINE VOID ObReferenceObject(PVOID Object) {
    if (AsThread(Object)) AsThread(Object)->References++;
}

ROUTINE VOID ObDereferenceObject(PVOID Object) {
    if (AsThread(Object) && --AsThread(Object)->References == 0) NdkpiFree(Object, 0, "thread, to which a handle or a reference is left");
}

ROUTINE NTSTATUS ObReferenceObjectByHandle(HANDLE Handle, ACCESS_MASK Access, POBJECT_TYPE Type, KPROCESSOR_MODE Mode, PVOID *Object,
        POBJECT_HANDLE_INFORMATION Information) {
    ObReferenceObject(*Object = ObjectOf(Handle));
    return STATUS_SUCCESS;
}

ROUTINE NTSTATUS ZwClose(HANDLE Handle) {
    ObDereferenceObject(ObjectOf(Handle));
    NdkpiFree(Handle, 0, "handle");
    return STATUS_SUCCESS;
}

ROUTINE NTSTATUS ZwWaitForSingleObject(HANDLE Handle, BOOLEAN Alertable, PLARGE_INTEGER Timeout) {
    return KeWaitForSingleObject(ObjectOf(Handle), Executive, KernelMode, Alertable, Timeout);
}
