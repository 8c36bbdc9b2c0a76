// IP addresses as text. Ports are in network order.

static NTSTATUS ParseAddress(const VOID *Text, ULONG Width, ULONG Family, BOOLEAN IsStrict, PVOID End, PVOID Address) {
    ULONG count = NdkpiParseAddress(Text, Width, Family, IsStrict, Address);
    *(PCSTR *)End = (PCSTR)Text + count * Width;
    return count ? STATUS_SUCCESS : STATUS_INVALID_PARAMETER;
}

// Reads `mark` and the number after it, if the text goes on so. Gives false if that is no number up to `Most`.
static BOOLEAN TakeNumber(PCSTR *Text, ULONG Width, CHAR Mark, ULONG Most, PULONG Value) {
    ULONG64 value = 0;
    size_t count = 0;
    *Value = 0;
    if (CharacterAt(*Text, 0, Width) != Mark) return TRUE;
    *Text += Width;
    while (count < 11 && isdigit(CharacterAt(*Text, count, Width))) count++;
    ParseInteger(*Text, count, Width, 10, &value);
    *Text += count * Width;
    *Value = (ULONG)value;
    return count > 0 && value <= Most;
}

static NTSTATUS ParseEndpoint(const VOID *Whole, ULONG Width, ULONG Family, BOOLEAN IsStrict, PVOID Address, PULONG Scope, PUSHORT Port) {
    ULONG port;
    if (!Whole || !Address || !Port || (Family == AF_INET6 && !Scope)) return STATUS_INVALID_PARAMETER;
    BOOLEAN hasBrackets = Family == AF_INET6 && CharacterAt(Whole, 0, Width) == '[';
    PCSTR text = (PCSTR)Whole + hasBrackets * Width;
    if (!NT_SUCCESS(ParseAddress(text, Width, Family, IsStrict, &text, Address))) return STATUS_INVALID_PARAMETER;
    if (Scope && !TakeNumber(&text, Width, '%', MAXULONG, Scope)) return STATUS_INVALID_PARAMETER;
    if (hasBrackets && CharacterAt(text, 0, Width) != ']') return STATUS_INVALID_PARAMETER;
    text += hasBrackets * Width;
    if (!TakeNumber(&text, Width, ':', MAXUSHORT, &port) || CharacterAt(text, 0, Width)) return STATUS_INVALID_PARAMETER;
    *Port = RtlUshortByteSwap(port);
    return STATUS_SUCCESS;
}

static NTSTATUS PrintEndpoint(ULONG Family, const VOID *Address, ULONG Scope, USHORT Port, PVOID Target, ULONG Width, PULONG Count) {
    CHAR text[INET6_ADDRSTRLEN] = "[";
    BOOLEAN hasBrackets = Family == AF_INET6 && Port;
    NdkpiAddressText(Family, Address, text + hasBrackets);
    if (Scope) sprintf(text + strlen(text), "%%%u", Scope);
    if (Port) sprintf(text + strlen(text), "%s:%u", hasBrackets ? "]" : "", RtlUshortByteSwap(Port));
    ULONG room = *Count;
    *Count = strlen(text) + 1;
    if (room < *Count) return STATUS_INVALID_PARAMETER;
    for (ULONG index = 0; index < *Count; index++) SetCharacter(Target, index, Width, text[index]);
    return STATUS_SUCCESS;
}

// Returns the place of the zero at the end.
static PVOID PrintAddress(ULONG Family, const VOID *Address, PVOID Target, ULONG Width) {
    ULONG count = MAXULONG;
    PrintEndpoint(Family, Address, 0, 0, Target, Width, &count);
    return (PCHAR)Target + (count - 1) * Width;
}

ROUTINE NTSTATUS RtlIpv4StringToAddressA(PCSTR Text, BOOLEAN IsStrict, PCSTR *End, IN_ADDR *Address) { return ParseAddress(Text, 1, AF_INET, IsStrict, End, Address); }
ROUTINE NTSTATUS RtlIpv4StringToAddressW(PCWSTR Text, BOOLEAN IsStrict, PCWSTR *End, IN_ADDR *Address) { return ParseAddress(Text, 2, AF_INET, IsStrict, End, Address); }
ROUTINE NTSTATUS RtlIpv6StringToAddressA(PCSTR Text, PCSTR *End, IN6_ADDR *Address) { return ParseAddress(Text, 1, AF_INET6, TRUE, End, Address); }
ROUTINE NTSTATUS RtlIpv6StringToAddressW(PCWSTR Text, PCWSTR *End, IN6_ADDR *Address) { return ParseAddress(Text, 2, AF_INET6, TRUE, End, Address); }
ROUTINE NTSTATUS RtlIpv4StringToAddressExA(PCSTR Text, BOOLEAN IsStrict, IN_ADDR *Address, PUSHORT Port) { return ParseEndpoint(Text, 1, AF_INET, IsStrict, Address, NULL, Port); }
ROUTINE NTSTATUS RtlIpv4StringToAddressExW(PCWSTR Text, BOOLEAN IsStrict, IN_ADDR *Address, PUSHORT Port) { return ParseEndpoint(Text, 2, AF_INET, IsStrict, Address, NULL, Port); }
ROUTINE NTSTATUS RtlIpv6StringToAddressExA(PCSTR Text, IN6_ADDR *Address, PULONG Scope, PUSHORT Port) { return ParseEndpoint(Text, 1, AF_INET6, TRUE, Address, Scope, Port); }
ROUTINE NTSTATUS RtlIpv6StringToAddressExW(PCWSTR Text, IN6_ADDR *Address, PULONG Scope, PUSHORT Port) { return ParseEndpoint(Text, 2, AF_INET6, TRUE, Address, Scope, Port); }
ROUTINE PSTR RtlIpv4AddressToStringA(const IN_ADDR *Address, PSTR Text) { return PrintAddress(AF_INET, Address, Text, 1); }
ROUTINE PWSTR RtlIpv4AddressToStringW(const IN_ADDR *Address, PWSTR Text) { return PrintAddress(AF_INET, Address, Text, 2); }
ROUTINE PSTR RtlIpv6AddressToStringA(const IN6_ADDR *Address, PSTR Text) { return PrintAddress(AF_INET6, Address, Text, 1); }
ROUTINE PWSTR RtlIpv6AddressToStringW(const IN6_ADDR *Address, PWSTR Text) { return PrintAddress(AF_INET6, Address, Text, 2); }
ROUTINE NTSTATUS RtlIpv4AddressToStringExA(const IN_ADDR *Address, USHORT Port, PSTR Text, PULONG Count) { return PrintEndpoint(AF_INET, Address, 0, Port, Text, 1, Count); }
ROUTINE NTSTATUS RtlIpv4AddressToStringExW(const IN_ADDR *Address, USHORT Port, PWSTR Text, PULONG Count) { return PrintEndpoint(AF_INET, Address, 0, Port, Text, 2, Count); }
ROUTINE NTSTATUS RtlIpv6AddressToStringExA(const IN6_ADDR *Address, ULONG Scope, USHORT Port, PSTR Text, PULONG Count) { return PrintEndpoint(AF_INET6, Address, Scope, Port, Text, 1, Count); }
ROUTINE NTSTATUS RtlIpv6AddressToStringExW(const IN6_ADDR *Address, ULONG Scope, USHORT Port, PWSTR Text, PULONG Count) { return PrintEndpoint(AF_INET6, Address, Scope, Port, Text, 2, Count); }
