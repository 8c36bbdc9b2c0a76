// Counted strings. The ANSI code page is Latin-1, and only ASCII letters have a case.

static NTSTATUS InitString(PSTRING Target, const VOID *Text, ULONG Width) {
    size_t bytes = Text ? LengthOf(Text, SIZE_MAX, Width) * Width : 0, kept = min(bytes, MAXUSHORT + 1 - 2 * Width);
    *Target = (STRING){ kept, Text ? kept + Width : 0, (PCHAR)Text };
    return kept == bytes ? STATUS_SUCCESS : STATUS_NAME_TOO_LONG;
}

static LONG CompareCounted(const STRING *First, const STRING *Second, ULONG Width, BOOLEAN IgnoresCase) {
    for (ULONG index = 0; index < min(First->Length, Second->Length) / Width; index++) {
        int a = CharacterAt(First->Buffer, index, Width), b = CharacterAt(Second->Buffer, index, Width);
        int difference = IgnoresCase ? toupper(a) - toupper(b) : a - b;
        if (difference) return difference;
    }
    return First->Length - Second->Length;
}

// A zero follows where there is room for one.
static NTSTATUS AppendCounted(PSTRING Target, const VOID *Source, ULONG Bytes, ULONG Width) {
    if (Target->Length + Bytes > Target->MaximumLength) return STATUS_BUFFER_TOO_SMALL;
    memmove(Target->Buffer + Target->Length, Source, Bytes);
    Target->Length += Bytes;
    if (Target->Length + Width <= Target->MaximumLength) SetCharacter(Target->Buffer + Target->Length, 0, Width, 0);
    return STATUS_SUCCESS;
}

static VOID CopyCounted(PSTRING Target, const STRING *Source, ULONG Width) {
    Target->Length = 0;
    if (Source) AppendCounted(Target, Source->Buffer, min(Source->Length, Target->MaximumLength / Width * Width), Width);
}

static NTSTATUS Convert(PSTRING Target, ULONG Width, const STRING *Source, ULONG SourceWidth, BOOLEAN Allocates, int (*Change)(int)) {
    ULONG count = Source->Length / SourceWidth, bytes = count * Width;
    // A change of case needs no zero after it.
    ULONG needed = Change ? bytes : bytes + Width;
    NdkpiRequireAtMost(APC_LEVEL);
    if (needed > MAXUSHORT) return STATUS_INVALID_PARAMETER_2;
    if (Allocates) *Target = (STRING){ 0, needed, AllocatePool(PagedPool, needed, 0) };
    if (Allocates && !Target->Buffer) return STATUS_NO_MEMORY;
    if (needed > Target->MaximumLength) return STATUS_BUFFER_OVERFLOW;
    for (ULONG index = 0; index < needed / Width; index++) {
        WCHAR character = index < count ? CharacterAt(Source->Buffer, index, SourceWidth) : 0;
        SetCharacter(Target->Buffer, index, Width, Change ? Change(character) : Width == 1 && character > 0xFF ? '?' : character);
    }
    Target->Length = bytes;
    return STATUS_SUCCESS;
}

static NTSTATUS ParseInteger(const VOID *Text, size_t Count, ULONG Width, ULONG Base, PULONG64 Value) {
    size_t at = 0;
#define NEXT (at < Count ? tolower(CharacterAt(Text, at, Width)) : 0)
    if (Base != 0 && Base != 2 && Base != 8 && Base != 10 && Base != 16) return STATUS_INVALID_PARAMETER;
    while (NEXT && NEXT <= ' ') at++;
    BOOLEAN isNegative = NEXT == '-';
    if (isNegative || NEXT == '+') at++;
    if (Base == 0 && NEXT == '0') {
        at++;
        Base = NEXT == 'x' ? 16 : NEXT == 'o' ? 8 : NEXT == 'b' ? 2 : 0;
        if (Base) at++;
    }
    if (Base == 0) Base = 10;
    for (*Value = 0; isxdigit(NEXT) && (isdigit(NEXT) ? NEXT - '0' : NEXT - 'a' + 10) < Base; at++)
        *Value = *Value * Base + (isdigit(NEXT) ? NEXT - '0' : NEXT - 'a' + 10);
#undef NEXT
    if (isNegative) *Value = -*Value;
    return STATUS_SUCCESS;
}

static NTSTATUS ParseUlong(const VOID *Text, size_t Count, ULONG Width, ULONG Base, PULONG Value) {
    ULONG64 value = 0;
    NTSTATUS status = ParseInteger(Text, Count, Width, Base, &value);
    *Value = (ULONG)value;
    return status;
}

ROUTINE VOID RtlInitAnsiString(PANSI_STRING Target, PCSZ Text) { InitString(Target, Text, 1); }
ROUTINE VOID RtlInitUnicodeString(PUNICODE_STRING Target, PCWSTR Text) { InitString((PSTRING)Target, Text, 2); }
ROUTINE NTSTATUS RtlInitAnsiStringEx(PANSI_STRING Target, PCSZ Text) { return InitString(Target, Text, 1); }
ROUTINE NTSTATUS RtlInitUnicodeStringEx(PUNICODE_STRING Target, PCWSTR Text) { return InitString((PSTRING)Target, Text, 2); }
ROUTINE VOID RtlCopyString(PSTRING Target, const STRING *Source) { CopyCounted(Target, Source, 1); }
ROUTINE VOID RtlCopyUnicodeString(PUNICODE_STRING Target, PCUNICODE_STRING Source) { CopyCounted((PSTRING)Target, (PSTRING)Source, 2); }
ROUTINE NTSTATUS RtlAppendStringToString(PSTRING Target, const STRING *Source) { return AppendCounted(Target, Source->Buffer, Source->Length, 1); }
ROUTINE NTSTATUS RtlAppendUnicodeStringToString(PUNICODE_STRING Target, PCUNICODE_STRING Source) { return AppendCounted((PSTRING)Target, Source->Buffer, Source->Length, 2); }
ROUTINE NTSTATUS RtlAppendUnicodeToString(PUNICODE_STRING Target, PCWSTR Text) { return AppendCounted((PSTRING)Target, Text, Text ? 2 * wcslen(Text) : 0, 2); }

ROUTINE LONG RtlCompareString(const STRING *First, const STRING *Second, BOOLEAN IgnoresCase) { return CompareCounted(First, Second, 1, IgnoresCase); }
ROUTINE LONG RtlCompareUnicodeString(PCUNICODE_STRING First, PCUNICODE_STRING Second, BOOLEAN IgnoresCase) { return CompareCounted((PSTRING)First, (PSTRING)Second, 2, IgnoresCase); }
ROUTINE BOOLEAN RtlEqualString(const STRING *First, const STRING *Second, BOOLEAN IgnoresCase) { return !RtlCompareString(First, Second, IgnoresCase); }
ROUTINE BOOLEAN RtlEqualUnicodeString(PCUNICODE_STRING First, PCUNICODE_STRING Second, BOOLEAN IgnoresCase) { return !RtlCompareUnicodeString(First, Second, IgnoresCase); }

ROUTINE BOOLEAN RtlPrefixUnicodeString(PCUNICODE_STRING Prefix, PCUNICODE_STRING Whole, BOOLEAN IgnoresCase) {
    UNICODE_STRING start = { min(Prefix->Length, Whole->Length), 0, Whole->Buffer };
    return RtlEqualUnicodeString(Prefix, &start, IgnoresCase);
}

ROUTINE BOOLEAN RtlSuffixUnicodeString(PCUNICODE_STRING Suffix, PCUNICODE_STRING Whole, BOOLEAN IgnoresCase) {
    USHORT bytes = min(Suffix->Length, Whole->Length);
    return RtlEqualUnicodeString(Suffix, &(UNICODE_STRING){ bytes, 0, Whole->Buffer + (Whole->Length - bytes) / 2 }, IgnoresCase);
}

ROUTINE LONG RtlCompareUnicodeStrings(PCWCH First, SIZE_T FirstCount, PCWCH Second, SIZE_T SecondCount, BOOLEAN IgnoresCase) {
    return CompareCounted(&(STRING){ 2 * FirstCount, 0, (PCHAR)First }, &(STRING){ 2 * SecondCount, 0, (PCHAR)Second }, 2, IgnoresCase);
}

ROUTINE VOID RtlUpperString(PSTRING Target, const STRING *Source) { Convert(Target, 1, &(STRING){ min(Source->Length, Target->MaximumLength), 0, Source->Buffer }, 1, FALSE, toupper); }
ROUTINE CHAR RtlUpperChar(CHAR Character) { return toupper(Character); }
ROUTINE WCHAR RtlUpcaseUnicodeChar(WCHAR Character) { return toupper(Character); }
ROUTINE WCHAR RtlDowncaseUnicodeChar(WCHAR Character) { return tolower(Character); }
ROUTINE NTSTATUS RtlUpcaseUnicodeString(PUNICODE_STRING Target, PCUNICODE_STRING Source, BOOLEAN Allocates) { return Convert((PSTRING)Target, 2, (PSTRING)Source, 2, Allocates, toupper); }
ROUTINE NTSTATUS RtlDowncaseUnicodeString(PUNICODE_STRING Target, PCUNICODE_STRING Source, BOOLEAN Allocates) { return Convert((PSTRING)Target, 2, (PSTRING)Source, 2, Allocates, tolower); }
ROUTINE NTSTATUS RtlAnsiStringToUnicodeString(PUNICODE_STRING Target, PCANSI_STRING Source, BOOLEAN Allocates) { return Convert((PSTRING)Target, 2, Source, 1, Allocates, NULL); }
ROUTINE NTSTATUS RtlUnicodeStringToAnsiString(PANSI_STRING Target, PCUNICODE_STRING Source, BOOLEAN Allocates) { return Convert(Target, 1, (PSTRING)Source, 2, Allocates, NULL); }
ROUTINE NTSTATUS RtlDuplicateUnicodeString(ULONG Flags, PCUNICODE_STRING Source, PUNICODE_STRING Target) { return Convert((PSTRING)Target, 2, (PSTRING)Source, 2, TRUE, NULL); }

ROUTINE BOOLEAN RtlCreateUnicodeString(PUNICODE_STRING Target, PCWSTR Text) {
    UNICODE_STRING source;
    RtlInitUnicodeString(&source, Text);
    return NT_SUCCESS(RtlDuplicateUnicodeString(0, &source, Target));
}

ROUTINE VOID RtlFreeAnsiString(PANSI_STRING String) {
    if (String->Buffer) ExFreePool(String->Buffer);
    *String = (STRING){ 0 };
}

ROUTINE VOID RtlFreeUnicodeString(PUNICODE_STRING String) { RtlFreeAnsiString((PSTRING)String); }
ROUTINE NTSTATUS RtlCharToInteger(PCSZ Text, ULONG Base, PULONG Value) { return ParseUlong(Text, strlen(Text), 1, Base, Value); }

ROUTINE NTSTATUS RtlUnicodeStringToInteger(PCUNICODE_STRING String, ULONG Base, PULONG Value) {
    return String->Length ? ParseUlong(String->Buffer, String->Length / 2, 2, Base, Value) : STATUS_INVALID_PARAMETER;
}

ROUTINE NTSTATUS RtlInt64ToUnicodeString(ULONGLONG Value, ULONG Base, PUNICODE_STRING Target) {
    CHAR digits[64];
    ANSI_STRING text = { 0, 0, digits + sizeof(digits) };
    if (Base == 0) Base = 10;
    if (Base != 2 && Base != 8 && Base != 10 && Base != 16) return STATUS_INVALID_PARAMETER;
    do *--text.Buffer = "0123456789ABCDEF"[Value % Base], text.Length++;
    while (Value /= Base);
    return RtlAnsiStringToUnicodeString(Target, &text, FALSE);
}

ROUTINE NTSTATUS RtlIntegerToUnicodeString(ULONG Value, ULONG Base, PUNICODE_STRING Target) { return RtlInt64ToUnicodeString(Value, Base, Target); }

static VOID GuidText(REFGUID Guid, WCHAR Text[39]) {
    PCUCHAR b = Guid->Data4;
    _snwprintf(Text, 39, L"{%08x-%04x-%04x-%02x%02x-%02x%02x%02x%02x%02x%02x}", Guid->Data1, Guid->Data2, Guid->Data3, b[0], b[1], b[2], b[3], b[4], b[5], b[6], b[7]);
}

ROUTINE NTSTATUS RtlStringFromGUID(REFGUID Guid, PUNICODE_STRING Target) {
    WCHAR text[39];
    GuidText(Guid, text);
    return RtlCreateUnicodeString(Target, text) ? STATUS_SUCCESS : STATUS_NO_MEMORY;
}

ROUTINE NTSTATUS RtlGUIDFromString(PCUNICODE_STRING String, GUID *Guid) {
    WCHAR text[39];
    ULONG part;
    if (String->Length != 76) return STATUS_INVALID_PARAMETER;
#define HEX_AT(start, count) (ParseUlong(String->Buffer + (start), count, 2, 16, &part), part)
    *Guid = (GUID){ HEX_AT(1, 8), HEX_AT(10, 4), HEX_AT(15, 4) };
    for (int index = 0; index < 8; index++) Guid->Data4[index] = HEX_AT(20 + 2 * index + (index >= 2), 2);
    GuidText(Guid, text);
    return _wcsnicmp(text, String->Buffer, 38) ? STATUS_INVALID_PARAMETER : STATUS_SUCCESS;
}

// Both algorithms that Windows has are the one that multiplies by 65599.
ROUTINE NTSTATUS RtlHashUnicodeString(PCUNICODE_STRING String, BOOLEAN IgnoresCase, ULONG Algorithm, PULONG Hash) {
    *Hash = 0;
    for (ULONG index = 0; index < String->Length / 2; index++)
        *Hash = *Hash * 65599 + (IgnoresCase ? toupper(String->Buffer[index]) : String->Buffer[index]);
    return Algorithm <= HASH_STRING_ALGORITHM_X65599 ? STATUS_SUCCESS : STATUS_INVALID_PARAMETER;
}
