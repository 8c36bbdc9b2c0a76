// Generated from shim/lib by "npm run api". Do not edit.
#pragma once

// safe-strings.c
NTSTATUS NdkpiMeasureString(const VOID *Text, size_t Size, ULONG Width, ULONG Unit, size_t *Length);
NTSTATUS NdkpiPutString(PVOID Target, size_t Size, ULONG Width, ULONG Unit, BOOLEAN Appends, const VOID *Source, size_t Most, va_list *Arguments, PVOID End, size_t *Left, ULONG Flags);
NTSTATUS RtlUnicodeStringValidate(PCUNICODE_STRING String);
NTSTATUS RtlUnicodeStringInit(PUNICODE_STRING Target, PCWSTR Text);
NTSTATUS RtlUnicodeStringInitEx(PUNICODE_STRING Target, PCWSTR Text, ULONG Flags);
NTSTATUS RtlUnicodeStringCopy(PUNICODE_STRING Target, PCUNICODE_STRING Source);
NTSTATUS RtlUnicodeStringCat(PUNICODE_STRING Target, PCUNICODE_STRING Source);
NTSTATUS RtlUnicodeStringCopyString(PUNICODE_STRING Target, PCWSTR Text);
NTSTATUS RtlUnicodeStringCatString(PUNICODE_STRING Target, PCWSTR Text);
NTSTATUS RtlUnicodeStringCbCopyN(PUNICODE_STRING Target, PCUNICODE_STRING Source, size_t Bytes);
NTSTATUS RtlUnicodeStringCbCatN(PUNICODE_STRING Target, PCUNICODE_STRING Source, size_t Bytes);
NTSTATUS RtlUnicodeStringCchCopyN(PUNICODE_STRING Target, PCUNICODE_STRING Source, size_t Count);
NTSTATUS RtlUnicodeStringCchCatN(PUNICODE_STRING Target, PCUNICODE_STRING Source, size_t Count);
NTSTATUS RtlUnicodeStringCchCopyStringN(PUNICODE_STRING Target, PCWSTR Text, size_t Count);
NTSTATUS RtlUnicodeStringCchCatStringN(PUNICODE_STRING Target, PCWSTR Text, size_t Count);
NTSTATUS RtlUnicodeStringCbCopyStringN(PUNICODE_STRING Target, PCWSTR Text, size_t Bytes);
NTSTATUS RtlUnicodeStringCbCatStringN(PUNICODE_STRING Target, PCWSTR Text, size_t Bytes);
NTSTATUS RtlStringCbCopyUnicodeString(PWSTR Target, size_t Bytes, PCUNICODE_STRING Source);
NTSTATUS RtlStringCchCopyUnicodeString(PWSTR Target, size_t Count, PCUNICODE_STRING Source);
NTSTATUS RtlUnicodeStringPrintf(PUNICODE_STRING Target, PCWSTR Format, ...);
NTSTATUS RtlUnicodeStringVPrintf(PUNICODE_STRING Target, PCWSTR Format, va_list Arguments);
