// Device objects, and the names by which a test opens them.
enum { DEVICE_OBJECT_TYPE = 3 };

const UNICODE_STRING SDDL_DEVOBJ_KERNEL_ONLY = RTL_CONSTANT_STRING(L"D:P");

// Each name is a value: a device's holds its address, and a link's the name that it leads to.
static ENTRY Names;

// Only the last part of a name counts, so \\.\Ping, \??\Ping and \DosDevices\Ping are one.
static UNICODE_STRING LinkName(PCUNICODE_STRING Name) {
    ULONG start = Name->Length / 2;
    while (start > 0 && Name->Buffer[start - 1] != '\\') start--;
    return (UNICODE_STRING){ Name->Length - 2 * start, 0, Name->Buffer + start };
}

static PDEVICE_OBJECT DeviceNamed(UNICODE_STRING Name) {
    UNICODE_STRING linkName = LinkName(&Name);
    ENTRY *entry = *LinkTo(&Names.Values, &Name), *link = *LinkTo(&Names.Values, &linkName);
    if (!entry && link) entry = *LinkTo(&Names.Values, &(UNICODE_STRING){ link->Bytes, 0, link->Data });
    PDEVICE_OBJECT device = entry && entry->Type == REG_QWORD ? *(PDEVICE_OBJECT *)entry->Data : NULL;
    return MmIsAddressValid(device) ? device : NULL;
}

ROUTINE NTSTATUS IoCreateDevice(PDRIVER_OBJECT Driver, ULONG ExtensionBytes, PUNICODE_STRING Name, DEVICE_TYPE Type,
        ULONG Characteristics, BOOLEAN IsExclusive, PDEVICE_OBJECT *Result) {
    NdkpiRequireAtMost(APC_LEVEL);
    if (Name && *LinkTo(&Names.Values, Name) && DeviceNamed(*Name)) return NdkpiRefuse(STATUS_OBJECT_NAME_COLLISION, "found a device that has the name", Name);
    PDEVICE_OBJECT device = *Result = NdkpiAllocate(sizeof(*device) + ExtensionBytes, NDKPI_ZEROED | NDKPI_MINOR, 0, "device object");
    if (!device) return STATUS_INSUFFICIENT_RESOURCES;
    *device = (DEVICE_OBJECT){ DEVICE_OBJECT_TYPE, .DriverObject = Driver, .NextDevice = Driver->DeviceObject, .Flags = DO_DEVICE_INITIALIZING,
        .Characteristics = Characteristics, .DeviceExtension = ExtensionBytes ? device + 1 : NULL, .DeviceType = Type, .StackSize = 1 };
    Driver->DeviceObject = device;
    if (Name) SetValue(&Names, *Name, REG_QWORD, &device, sizeof(device));
    return STATUS_SUCCESS;
}

static VOID HoldDevice(PVOID IoObject) {
    if (IoObject && ((PDEVICE_OBJECT)IoObject)->Type == DEVICE_OBJECT_TYPE) ((PDEVICE_OBJECT)IoObject)->ReferenceCount++;
}

// A deleted device lasts as long as a work item or an open file holds it.
static VOID LetGoOfDevice(PVOID IoObject) {
    PDEVICE_OBJECT device = IoObject;
    if (device && device->Type == DEVICE_OBJECT_TYPE && --device->ReferenceCount < 0) NdkpiFree(device, 0, "device object");
}

ROUTINE VOID IoDeleteDevice(PDEVICE_OBJECT Device) {
    PDEVICE_OBJECT *link = &Device->DriverObject->DeviceObject;
    NdkpiRequireAtMost(APC_LEVEL);
    while (*link != Device) link = &(*link)->NextDevice;
    *link = Device->NextDevice;
    if (Device->Timer) IoStopTimer(Device);
    LetGoOfDevice(Device);
}

ROUTINE NTSTATUS IoCreateSymbolicLink(PUNICODE_STRING Link, PUNICODE_STRING DeviceName) {
    UNICODE_STRING name = LinkName(Link);
    NdkpiRequireAtMost(PASSIVE_LEVEL);
    if (*LinkTo(&Names.Values, &name)) return NdkpiRefuse(STATUS_OBJECT_NAME_COLLISION, "found a link that has the name", Link);
    SetValue(&Names, name, REG_SZ, DeviceName->Buffer, DeviceName->Length);
    return STATUS_SUCCESS;
}

ROUTINE NTSTATUS IoDeleteSymbolicLink(PUNICODE_STRING Link) {
    UNICODE_STRING name = LinkName(Link);
    NdkpiRequireAtMost(PASSIVE_LEVEL);
    return *LinkTo(&Names.Values, &name) ? Unlink(&Names.Values, &name) : STATUS_OBJECT_NAME_NOT_FOUND;
}

// A named event is signalled when it is made, and is never freed.
static PKEVENT NamedEvent(PUNICODE_STRING Name, PHANDLE Handle, EVENT_TYPE Type) {
    ENTRY *entry = EntryIn(&Names, &Names.Keys, Name, TRUE);
    NdkpiRequireAtMost(PASSIVE_LEVEL);
    if (!entry->Data) KeInitializeEvent(entry->Data = KernelsCopy(&(KEVENT){ 0 }, sizeof(KEVENT)), Type, TRUE);
    *Handle = NewHandle(entry->Data);
    return entry->Data;
}

ROUTINE PKEVENT IoCreateNotificationEvent(PUNICODE_STRING Name, PHANDLE Handle) { return NamedEvent(Name, Handle, NotificationEvent); }
ROUTINE PKEVENT IoCreateSynchronizationEvent(PUNICODE_STRING Name, PHANDLE Handle) { return NamedEvent(Name, Handle, SynchronizationEvent); }
