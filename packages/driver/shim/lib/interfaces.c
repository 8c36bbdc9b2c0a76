// Interface 7 has the LUID index 7, the alias "Ethernet 7", the name "ethernet_7", and a GUID that begins with 7.

static NTSTATUS IndexOf(const NET_LUID *Luid, PNET_IFINDEX Index) {
    NdkpiRequireAtMost(PASSIVE_LEVEL);
    *Index = NdkpiHasInterface(Luid->Info.NetLuidIndex) ? Luid->Info.NetLuidIndex : 0;
    return *Index ? STATUS_SUCCESS : STATUS_INVALID_PARAMETER;
}

static NTSTATUS NameOf(const NET_LUID *Luid, const VOID *Format, ULONG Width, PVOID Target, SIZE_T Count) {
    NET_IFINDEX index;
    va_list arguments = (va_list)&index;
    if (!NT_SUCCESS(IndexOf(Luid, &index))) return STATUS_INVALID_PARAMETER;
    return NT_SUCCESS(NdkpiPutString(Target, Count, Width, 1, FALSE, Format, 0, &arguments, NULL, NULL, 0)) ? STATUS_SUCCESS : STATUS_BUFFER_TOO_SMALL;
}

static NTSTATUS LuidNamed(const VOID *Name, const VOID *Prefix, ULONG Width, PNET_LUID Luid) {
    size_t start = LengthOf(Prefix, SIZE_MAX, Width);
    ULONG index = 0;
    if (!CompareTexts(Name, Prefix, start, Width, TRUE)) ParseUlong((PCSTR)Name + start * Width, SIZE_MAX, Width, 10, &index);
    return ConvertInterfaceIndexToLuid(index, Luid);
}

ROUTINE NTSTATUS ConvertInterfaceIndexToLuid(NET_IFINDEX Index, PNET_LUID Luid) {
    NdkpiRequireAtMost(PASSIVE_LEVEL);
    *Luid = NdkpiHasInterface(Index) ? (NET_LUID){ .Info = { 0, Index, IF_TYPE_ETHERNET_CSMACD } } : (NET_LUID){ 0 };
    return Luid->Value ? STATUS_SUCCESS : STATUS_NOT_FOUND;
}

ROUTINE NTSTATUS ConvertInterfaceLuidToIndex(const NET_LUID *Luid, PNET_IFINDEX Index) { return IndexOf(Luid, Index); }
ROUTINE NTSTATUS ConvertInterfaceLuidToAlias(const NET_LUID *Luid, PWSTR Alias, SIZE_T Count) { return NameOf(Luid, L"Ethernet %u", 2, Alias, Count); }
ROUTINE NTSTATUS ConvertInterfaceLuidToNameW(const NET_LUID *Luid, PWSTR Name, SIZE_T Count) { return NameOf(Luid, L"ethernet_%u", 2, Name, Count); }
ROUTINE NTSTATUS ConvertInterfaceLuidToNameA(const NET_LUID *Luid, PSTR Name, SIZE_T Count) { return NameOf(Luid, "ethernet_%u", 1, Name, Count); }
ROUTINE NTSTATUS ConvertInterfaceAliasToLuid(const WCHAR *Alias, PNET_LUID Luid) { return LuidNamed(Alias, L"Ethernet ", 2, Luid); }
ROUTINE NTSTATUS ConvertInterfaceNameToLuidW(const WCHAR *Name, PNET_LUID Luid) { return LuidNamed(Name, L"ethernet_", 2, Luid); }
ROUTINE NTSTATUS ConvertInterfaceNameToLuidA(const CHAR *Name, PNET_LUID Luid) { return LuidNamed(Name, "ethernet_", 1, Luid); }
ROUTINE NTSTATUS ConvertInterfaceGuidToLuid(const GUID *Guid, PNET_LUID Luid) { return ConvertInterfaceIndexToLuid(Guid->Data1, Luid); }

ROUTINE NTSTATUS ConvertInterfaceLuidToGuid(const NET_LUID *Luid, GUID *Guid) {
    *Guid = (GUID){ 0 };
    return IndexOf(Luid, &Guid->Data1);
}

ROUTINE NTSTATUS GetUnicastIpAddressTable(ADDRESS_FAMILY Family, PMIB_UNICASTIPADDRESS_TABLE *Result) {
    MIB_UNICASTIPADDRESS_ROW row = { .ValidLifetime = MAXULONG, .PreferredLifetime = MAXULONG, .DadState = IpDadStatePreferred };
    ULONG count = 0;
    NdkpiRequireAtMost(APC_LEVEL);
    while (NdkpiAddressAt(count, &row.Address)) count++;
    PMIB_UNICASTIPADDRESS_TABLE table = *Result = NdkpiAllocate(sizeof(*table) + count * sizeof(row), NDKPI_ZEROED, 0, "address table");
    if (!table) return STATUS_NO_MEMORY;
    for (ULONG position = 0; position < count; position++) {
        row.Address = (SOCKADDR_INET){ .Ipv6 = { 0 } };
        row.InterfaceIndex = NdkpiAddressAt(position, &row.Address);
        row.OnLinkPrefixLength = row.Address.si_family == AF_INET ? 24 : 64;
        ConvertInterfaceIndexToLuid(row.InterfaceIndex, &row.InterfaceLuid);
        if (Family == AF_UNSPEC || Family == row.Address.si_family) table->Table[table->NumEntries++] = row;
    }
    return STATUS_SUCCESS;
}

ROUTINE VOID FreeMibTable(PVOID Table) { NdkpiFree(Table, 0, "address table"); }
