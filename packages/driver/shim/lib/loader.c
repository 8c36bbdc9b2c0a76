// What the runner calls: the load, each IOCTL, and the unload.

DRIVER_INITIALIZE DriverEntry;
static DRIVER_OBJECT Driver = { .Type = 4, .Size = sizeof(DRIVER_OBJECT), .DriverName = RTL_CONSTANT_STRING(L"\\Driver\\Driver") };

static NTSTATUS NdkpiRefuseIrp(PDEVICE_OBJECT Device, PIRP Irp) {
    Irp->IoStatus.Status = STATUS_INVALID_DEVICE_REQUEST;
    IoCompleteRequest(Irp, IO_NO_INCREMENT);
    return STATUS_INVALID_DEVICE_REQUEST;
}

NTSTATUS CALLED_BY_RUNNER(NdkpiLoad)(VOID) {
    // The path is the driver's only during the call, as on Windows.
    PUNICODE_STRING path = AllocateForKernel(sizeof(*path) + sizeof(DRIVERS_KEY), 0, "RegistryPath of DriverEntry");
    RtlInitUnicodeString(path, wcscpy((PWSTR)(path + 1), DRIVERS_KEY));
    DriversKey(L"Parameters");
    for (int major = 0; major <= IRP_MJ_MAXIMUM_FUNCTION; major++) Driver.MajorFunction[major] = NdkpiRefuseIrp;
    Driver.DriverInit = DriverEntry;
    NTSTATUS status = Driver.DriverInit(&Driver, path);
    NdkpiFree(path, 0, "RegistryPath of DriverEntry");
    for (PDEVICE_OBJECT device = Driver.DeviceObject; device; device = device->NextDevice) device->Flags &= ~DO_DEVICE_INITIALIZING;
    return status;
}

NTSTATUS CALLED_BY_RUNNER(NdkpiControlDevice)(PCWSTR Name, ULONG Code, PVOID Input, ULONG InputBytes, PVOID Output, ULONG OutputBytes, PULONG Returned) {
    PDEVICE_OBJECT device = *Name ? DeviceNamed(Counted(Name)) : Driver.DeviceObject;
    while (!*Name && device && device->NextDevice) device = device->NextDevice;
    if (!device || !ExAcquireRundownProtection(&IoctlsInProgress)) return STATUS_OBJECT_NAME_NOT_FOUND;
    NTSTATUS status = ControlDevice(device, Code, Input, InputBytes, Output, OutputBytes, Returned);
    ExReleaseRundownProtection(&IoctlsInProgress);
    return status;
}

BOOLEAN CALLED_BY_RUNNER(NdkpiUnload)(VOID) {
    if (OpenFiles) CloseFiles();
    if (!Driver.DriverUnload) return FALSE;
    NdkpiBlame(Driver.DriverUnload);
    Driver.DriverUnload(&Driver);
    return TRUE;
}

// Windows Server 2022.
ROUTINE NTSTATUS RtlGetVersion(PRTL_OSVERSIONINFOW Version) {
    *Version = (RTL_OSVERSIONINFOW){ Version->dwOSVersionInfoSize, 10, 0, 20348, 2 };
    return STATUS_SUCCESS;
}

ROUTINE BOOLEAN RtlIsNtDdiVersionAvailable(ULONG Version) { return Version <= NTDDI_WIN10_FE; }

// No routine is found by name, so a driver takes its path for an older Windows.
ROUTINE PVOID MmGetSystemRoutineAddress(PUNICODE_STRING Name) { return NULL; }
