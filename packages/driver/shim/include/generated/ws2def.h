// Generated from shim/lib by "npm run api". Do not edit.
#pragma once

// addresses.c
NTSTATUS RtlIpv4StringToAddressA(PCSTR Text, BOOLEAN IsStrict, PCSTR *End, IN_ADDR *Address);
NTSTATUS RtlIpv4StringToAddressW(PCWSTR Text, BOOLEAN IsStrict, PCWSTR *End, IN_ADDR *Address);
NTSTATUS RtlIpv6StringToAddressA(PCSTR Text, PCSTR *End, IN6_ADDR *Address);
NTSTATUS RtlIpv6StringToAddressW(PCWSTR Text, PCWSTR *End, IN6_ADDR *Address);
NTSTATUS RtlIpv4StringToAddressExA(PCSTR Text, BOOLEAN IsStrict, IN_ADDR *Address, PUSHORT Port);
NTSTATUS RtlIpv4StringToAddressExW(PCWSTR Text, BOOLEAN IsStrict, IN_ADDR *Address, PUSHORT Port);
NTSTATUS RtlIpv6StringToAddressExA(PCSTR Text, IN6_ADDR *Address, PULONG Scope, PUSHORT Port);
NTSTATUS RtlIpv6StringToAddressExW(PCWSTR Text, IN6_ADDR *Address, PULONG Scope, PUSHORT Port);
PSTR RtlIpv4AddressToStringA(const IN_ADDR *Address, PSTR Text);
PWSTR RtlIpv4AddressToStringW(const IN_ADDR *Address, PWSTR Text);
PSTR RtlIpv6AddressToStringA(const IN6_ADDR *Address, PSTR Text);
PWSTR RtlIpv6AddressToStringW(const IN6_ADDR *Address, PWSTR Text);
NTSTATUS RtlIpv4AddressToStringExA(const IN_ADDR *Address, USHORT Port, PSTR Text, PULONG Count);
NTSTATUS RtlIpv4AddressToStringExW(const IN_ADDR *Address, USHORT Port, PWSTR Text, PULONG Count);
NTSTATUS RtlIpv6AddressToStringExA(const IN6_ADDR *Address, ULONG Scope, USHORT Port, PSTR Text, PULONG Count);
NTSTATUS RtlIpv6AddressToStringExW(const IN6_ADDR *Address, ULONG Scope, USHORT Port, PWSTR Text, PULONG Count);
