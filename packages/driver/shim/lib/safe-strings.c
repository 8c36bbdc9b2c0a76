// Behind ntstrsafe.h. `Width` is the bytes in a character, and `Unit` how much of a size one takes.

ROUTINE NTSTATUS NdkpiMeasureString(const VOID *Text, size_t Size, ULONG Width, ULONG Unit, size_t *Length) {
    size_t most = Size / Unit, length = Text && most <= NTSTRSAFE_MAX_CCH ? LengthOf(Text, most, Width) : most;
    if (Length) *Length = length < most ? length * Unit : 0;
    return length < most ? STATUS_SUCCESS : STATUS_INVALID_PARAMETER;
}

// With `Arguments`, `Source` is a format. Otherwise up to `Most` of its characters are copied.
ROUTINE NTSTATUS NdkpiPutString(PVOID Target, size_t Size, ULONG Width, ULONG Unit, BOOLEAN Appends, const VOID *Source,
        size_t Most, va_list *Arguments, PVOID End, size_t *Left, ULONG Flags) {
    size_t room = Size / Unit;
    if (room == 0 || room > NTSTRSAFE_MAX_CCH) return STATUS_INVALID_PARAMETER;
    size_t start = Appends ? LengthOf(Target, room, Width) : 0;
    if (start == room) return STATUS_INVALID_PARAMETER;
    if (!Source && Flags & STRSAFE_IGNORE_NULLS) Source = L"";

    size_t free = room - 1 - start;
    size_t wanted = Arguments ? NdkpiFormat(Target, free, Width, Source, *Arguments) : LengthOf(Source, min(Most, free + 1), Width);
    size_t end = start + min(wanted, free);
    if (!Arguments) AppendText(Target, start, Source, end - start, Width);
    if (wanted > free) {
        if (Flags & STRSAFE_NO_TRUNCATION) end = start;
        if (Flags & STRSAFE_FILL_ON_FAILURE) memset(Target, Flags, room * Width), end = (UCHAR)Flags ? room - 1 : 0;
        if (Flags & STRSAFE_NULL_ON_FAILURE) end = 0;
    } else if (Flags & STRSAFE_FILL_BEHIND_NULL) memset((PCHAR)Target + end * Width, Flags, (room - end) * Width);
    SetCharacter(Target, end, Width, 0);
    if (End) *(PCHAR *)End = (PCHAR)Target + end * Width;
    if (Left) *Left = Size - end * Unit;
    return wanted > free ? STATUS_BUFFER_OVERFLOW : STATUS_SUCCESS;
}

ROUTINE NTSTATUS RtlUnicodeStringValidate(PCUNICODE_STRING String) {
    BOOLEAN isOdd = (String->Length | String->MaximumLength) & 1;
    return isOdd || String->Length > String->MaximumLength || (!String->Buffer && String->MaximumLength) ? STATUS_INVALID_PARAMETER : STATUS_SUCCESS;
}

// A counted string gets as much as fits, and no zero.
static NTSTATUS PutCounted(PUNICODE_STRING Target, BOOLEAN Appends, PCWSTR Source, size_t Bytes) {
    if (!Appends) Target->Length = 0;
    if (!NT_SUCCESS(RtlUnicodeStringValidate(Target))) return STATUS_INVALID_PARAMETER;
    size_t kept = min(Bytes & ~1ULL, Target->MaximumLength - Target->Length);
    memmove((PCHAR)Target->Buffer + Target->Length, Source, kept);
    Target->Length += kept;
    return kept + 1 < Bytes ? STATUS_BUFFER_OVERFLOW : STATUS_SUCCESS;
}

ROUTINE NTSTATUS RtlUnicodeStringInit(PUNICODE_STRING Target, PCWSTR Text) { return NT_SUCCESS(RtlInitUnicodeStringEx(Target, Text)) ? STATUS_SUCCESS : STATUS_INVALID_PARAMETER; }
ROUTINE NTSTATUS RtlUnicodeStringInitEx(PUNICODE_STRING Target, PCWSTR Text, ULONG Flags) { return RtlUnicodeStringInit(Target, Text); }
ROUTINE NTSTATUS RtlUnicodeStringCopy(PUNICODE_STRING Target, PCUNICODE_STRING Source) { return PutCounted(Target, FALSE, Source->Buffer, Source->Length); }
ROUTINE NTSTATUS RtlUnicodeStringCat(PUNICODE_STRING Target, PCUNICODE_STRING Source) { return PutCounted(Target, TRUE, Source->Buffer, Source->Length); }
ROUTINE NTSTATUS RtlUnicodeStringCopyString(PUNICODE_STRING Target, PCWSTR Text) { return PutCounted(Target, FALSE, Text, 2 * wcslen(Text)); }
ROUTINE NTSTATUS RtlUnicodeStringCatString(PUNICODE_STRING Target, PCWSTR Text) { return PutCounted(Target, TRUE, Text, 2 * wcslen(Text)); }
ROUTINE NTSTATUS RtlUnicodeStringCbCopyN(PUNICODE_STRING Target, PCUNICODE_STRING Source, size_t Bytes) { return PutCounted(Target, FALSE, Source->Buffer, min(Source->Length, Bytes)); }
ROUTINE NTSTATUS RtlUnicodeStringCbCatN(PUNICODE_STRING Target, PCUNICODE_STRING Source, size_t Bytes) { return PutCounted(Target, TRUE, Source->Buffer, min(Source->Length, Bytes)); }
ROUTINE NTSTATUS RtlUnicodeStringCchCopyN(PUNICODE_STRING Target, PCUNICODE_STRING Source, size_t Count) { return RtlUnicodeStringCbCopyN(Target, Source, 2 * Count); }
ROUTINE NTSTATUS RtlUnicodeStringCchCatN(PUNICODE_STRING Target, PCUNICODE_STRING Source, size_t Count) { return RtlUnicodeStringCbCatN(Target, Source, 2 * Count); }
ROUTINE NTSTATUS RtlUnicodeStringCchCopyStringN(PUNICODE_STRING Target, PCWSTR Text, size_t Count) { return PutCounted(Target, FALSE, Text, 2 * wcsnlen(Text, Count)); }
ROUTINE NTSTATUS RtlUnicodeStringCchCatStringN(PUNICODE_STRING Target, PCWSTR Text, size_t Count) { return PutCounted(Target, TRUE, Text, 2 * wcsnlen(Text, Count)); }
ROUTINE NTSTATUS RtlUnicodeStringCbCopyStringN(PUNICODE_STRING Target, PCWSTR Text, size_t Bytes) { return RtlUnicodeStringCchCopyStringN(Target, Text, Bytes / 2); }
ROUTINE NTSTATUS RtlUnicodeStringCbCatStringN(PUNICODE_STRING Target, PCWSTR Text, size_t Bytes) { return RtlUnicodeStringCchCatStringN(Target, Text, Bytes / 2); }
ROUTINE NTSTATUS RtlStringCbCopyUnicodeString(PWSTR Target, size_t Bytes, PCUNICODE_STRING Source) { return RtlStringCbCopyNW(Target, Bytes, Source->Buffer, Source->Length); }
ROUTINE NTSTATUS RtlStringCchCopyUnicodeString(PWSTR Target, size_t Count, PCUNICODE_STRING Source) { return RtlStringCbCopyUnicodeString(Target, 2 * Count, Source); }
ROUTINE NTSTATUS RtlUnicodeStringPrintf(PUNICODE_STRING Target, PCWSTR Format, ...) { return RtlUnicodeStringVPrintf(Target, Format, NDKPI_ARGUMENTS_AFTER(Format)); }

ROUTINE NTSTATUS RtlUnicodeStringVPrintf(PUNICODE_STRING Target, PCWSTR Format, va_list Arguments) {
    size_t room = Target->MaximumLength / 2, wanted = NdkpiFormat(Target->Buffer, room, 2, Format, Arguments);
    Target->Length = 2 * min(wanted, room);
    return wanted > room ? STATUS_BUFFER_OVERFLOW : STATUS_SUCCESS;
}
