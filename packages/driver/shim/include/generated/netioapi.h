// Generated from shim/lib by "npm run api". Do not edit.
#pragma once

// interfaces.c
NTSTATUS ConvertInterfaceIndexToLuid(NET_IFINDEX Index, PNET_LUID Luid);
NTSTATUS ConvertInterfaceLuidToIndex(const NET_LUID *Luid, PNET_IFINDEX Index);
NTSTATUS ConvertInterfaceLuidToAlias(const NET_LUID *Luid, PWSTR Alias, SIZE_T Count);
NTSTATUS ConvertInterfaceLuidToNameW(const NET_LUID *Luid, PWSTR Name, SIZE_T Count);
NTSTATUS ConvertInterfaceLuidToNameA(const NET_LUID *Luid, PSTR Name, SIZE_T Count);
NTSTATUS ConvertInterfaceAliasToLuid(const WCHAR *Alias, PNET_LUID Luid);
NTSTATUS ConvertInterfaceNameToLuidW(const WCHAR *Name, PNET_LUID Luid);
NTSTATUS ConvertInterfaceNameToLuidA(const CHAR *Name, PNET_LUID Luid);
NTSTATUS ConvertInterfaceGuidToLuid(const GUID *Guid, PNET_LUID Luid);
NTSTATUS ConvertInterfaceLuidToGuid(const NET_LUID *Luid, GUID *Guid);
NTSTATUS GetUnicastIpAddressTable(ADDRESS_FAMILY Family, PMIB_UNICASTIPADDRESS_TABLE *Result);
VOID FreeMibTable(PVOID Table);
