// A client is its registration: a count of the captures that have not been released.

static PEX_RUNDOWN_REF CapturesOf(PVOID Client) {
    if (!MmIsAddressValid(Client)) NdkpiMisuse("was given a WSK client that is not registered");
    return Client;
}

static NTSTATUS WskOpenNdkAdapter(PWSK_CLIENT Client, NDK_VERSION Version, NET_IFINDEX Index, NDK_ADAPTER **Adapter) {
    CapturesOf(Client);
    return NdkpiOpenAdapter(Index, Adapter);
}

static VOID WskCloseNdkAdapter(PWSK_CLIENT Client, NDK_ADAPTER *Adapter) {
    CapturesOf(Client);
    NdkpiCloseAdapter(Adapter);
}

static NTSTATUS WskControlClient(PWSK_CLIENT Client, ULONG Code, SIZE_T InputBytes, PVOID Input, SIZE_T OutputBytes, PVOID Output, SIZE_T *Returned, PIRP Irp) {
    NdkpiRequireAtMost(DISPATCH_LEVEL);
    CapturesOf(Client);
    if (Code != WSKNDK_GET_WSK_PROVIDER_NDK_DISPATCH) return NdkpiRefuse(STATUS_NOT_SUPPORTED, "was given another code than the one for the NDK table", NULL);
    if (OutputBytes < sizeof(WSK_PROVIDER_NDK_DISPATCH)) return NdkpiRefuse(STATUS_INVALID_PARAMETER, "was given a buffer that cannot hold a WSK_PROVIDER_NDK_DISPATCH", NULL);
    *(PWSK_PROVIDER_NDK_DISPATCH)Output = (WSK_PROVIDER_NDK_DISPATCH){ WskOpenNdkAdapter, WskCloseNdkAdapter };
    if (Returned) *Returned = sizeof(WSK_PROVIDER_NDK_DISPATCH);
    return STATUS_SUCCESS;
}

static const WSK_PROVIDER_DISPATCH WskProvider = { MAKE_WSK_VERSION(1, 0), .WskControlClient = WskControlClient };

ROUTINE NTSTATUS WskRegister(PWSK_CLIENT_NPI Npi, PWSK_REGISTRATION Registration) {
    NdkpiRequireAtMost(PASSIVE_LEVEL);
    *Registration = (WSK_REGISTRATION){ Npi->Dispatch->Version, NdkpiAllocate(sizeof(EX_RUNDOWN_REF), NDKPI_ZEROED | NDKPI_MINOR, 0, "WSK registration") };
    return Registration->ReservedRegistrationContext ? STATUS_SUCCESS : STATUS_INSUFFICIENT_RESOURCES;
}

ROUTINE NTSTATUS WskCaptureProviderNPI(PWSK_REGISTRATION Registration, ULONG TimeoutMs, PWSK_PROVIDER_NPI Npi) {
    NdkpiRequireAtMost(TimeoutMs == WSK_NO_WAIT ? DISPATCH_LEVEL : PASSIVE_LEVEL);
    PEX_RUNDOWN_REF captures = CapturesOf(Registration->ReservedRegistrationContext);
    if (WSK_MAJOR_VERSION(Registration->ReservedRegistrationState) != 1) return NdkpiRefuse(STATUS_NOINTERFACE, "was asked for another version of WSK than 1", NULL);
    if (!ExAcquireRundownProtection(captures)) return STATUS_DEVICE_NOT_READY;
    *Npi = (WSK_PROVIDER_NPI){ captures, &WskProvider };
    return STATUS_SUCCESS;
}

ROUTINE VOID WskReleaseProviderNPI(PWSK_REGISTRATION Registration) { ExReleaseRundownProtection(CapturesOf(Registration->ReservedRegistrationContext)); }

ROUTINE NTSTATUS WskQueryProviderCharacteristics(PWSK_REGISTRATION Registration, PWSK_PROVIDER_CHARACTERISTICS Characteristics) {
    *Characteristics = (WSK_PROVIDER_CHARACTERISTICS){ WskProvider.Version, WskProvider.Version };
    return STATUS_SUCCESS;
}

ROUTINE VOID WskDeregister(PWSK_REGISTRATION Registration) {
    NdkpiRequireAtMost(PASSIVE_LEVEL);
    WAITING_FOR("WskReleaseProviderNPI", ExWaitForRundownProtectionRelease(CapturesOf(Registration->ReservedRegistrationContext)));
    NdkpiFree(Registration->ReservedRegistrationContext, 0, "WSK registration");
}
