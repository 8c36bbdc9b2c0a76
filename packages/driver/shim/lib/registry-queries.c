// The run-time library's shorter way to the registry.

static ENTRY *KeyRelativeTo(ULONG Base, PCWSTR Path, BOOLEAN Creates) {
    NdkpiRequireAtMost(PASSIVE_LEVEL);
    if (Base & RTL_REGISTRY_HANDLE) return ObjectOf((HANDLE)Path);
    PCWSTR base = (UCHAR)Base == RTL_REGISTRY_SERVICES ? SERVICES_KEY
        : (UCHAR)Base == RTL_REGISTRY_CONTROL ? L"\\Registry\\Machine\\System\\CurrentControlSet\\Control" : L"";
    return KeyAt(KeyAt(&RegistryRoot, Counted(base), Creates), Counted(Path), Creates);
}

static NTSTATUS NoSuchPath(PCWSTR Path) {
    UNICODE_STRING name = Counted(Path);
    return NotInRegistry(&name);
}

ROUTINE NTSTATUS RtlCheckRegistryKey(ULONG Base, PWSTR Path) { return KeyRelativeTo(Base, Path, FALSE) ? STATUS_SUCCESS : NoSuchPath(Path); }
ROUTINE NTSTATUS RtlCreateRegistryKey(ULONG Base, PWSTR Path) { return KeyRelativeTo(Base, Path, TRUE), STATUS_SUCCESS; }

ROUTINE NTSTATUS RtlWriteRegistryValue(ULONG Base, PCWSTR Path, PCWSTR Name, ULONG Type, PVOID Data, ULONG Bytes) {
    SetValue(KeyRelativeTo(Base, Path, TRUE), Counted(Name), Type, Data, Bytes);
    return STATUS_SUCCESS;
}

ROUTINE NTSTATUS RtlDeleteRegistryValue(ULONG Base, PCWSTR Path, PCWSTR Name) {
    ENTRY *key = KeyRelativeTo(Base, Path, FALSE);
    UNICODE_STRING name = Counted(Name);
    return key ? Unlink(&key->Values, &name) : NoSuchPath(Path);
}

static BOOLEAN IsText(ULONG Type) { return Type == REG_SZ || Type == REG_EXPAND_SZ || Type == REG_MULTI_SZ; }

// A longer value goes to a buffer that begins with its own size. If that is positive, the length and type come first.
static NTSTATUS StoreDirectly(const ENTRY *Value, PVOID Target) {
    if (IsText(Value->Type)) {
        UNICODE_STRING text = { max(Value->Bytes, 2) - 2, 0, Value->Data };
        NTSTATUS status = Convert(Target, 2, (PSTRING)&text, 2, !((PUNICODE_STRING)Target)->Buffer, NULL);
        return status == STATUS_BUFFER_OVERFLOW ? STATUS_BUFFER_TOO_SMALL : status;
    }
    LONG room = Value->Bytes <= sizeof(ULONG) ? -(LONG)sizeof(ULONG) : *(PLONG)Target;
    ULONG header[] = { Value->Bytes, Value->Type }, offset = room < 0 ? 0 : sizeof(header);
    if (offset + Value->Bytes > abs(room)) return STATUS_BUFFER_TOO_SMALL;
    memcpy(Target, header, offset);
    memcpy((PCHAR)Target + offset, Value->Data, Value->Bytes);
    return STATUS_SUCCESS;
}

static NTSTATUS Deliver(PRTL_QUERY_REGISTRY_TABLE Query, const ENTRY *Value, PVOID Context) {
    NTSTATUS status = STATUS_SUCCESS;
    if (Query->Flags & RTL_QUERY_REGISTRY_DIRECT) return StoreDirectly(Value, Query->EntryContext);
    if (Value->Type != REG_MULTI_SZ || Query->Flags & RTL_QUERY_REGISTRY_NOEXPAND)
        return Query->QueryRoutine(Value->Name.Buffer, Value->Type, Value->Data, Value->Bytes, Context, Query->EntryContext);
    for (PWSTR text = Value->Data; *text && NT_SUCCESS(status); text += wcslen(text) + 1)
        status = Query->QueryRoutine(Value->Name.Buffer, REG_SZ, text, 2 * wcslen(text) + 2, Context, Query->EntryContext);
    return status;
}

static NTSTATUS QueryNamed(PRTL_QUERY_REGISTRY_TABLE Query, ENTRY *Key, PVOID Context) {
    ENTRY fallback = { Counted(Query->Name), .Type = (UCHAR)Query->DefaultType, .Bytes = Query->DefaultLength, .Data = Query->DefaultData };
    ENTRY *value = *LinkTo(&Key->Values, &fallback.Name);
    if (value && Query->Flags & RTL_QUERY_REGISTRY_TYPECHECK && value->Type != Query->DefaultType >> RTL_QUERY_REGISTRY_TYPECHECK_SHIFT)
        return STATUS_OBJECT_TYPE_MISMATCH;
    if (value) return Deliver(Query, value, Context);
    if (fallback.Type == REG_NONE) return Query->Flags & RTL_QUERY_REGISTRY_REQUIRED ? NotInRegistry(&fallback.Name) : STATUS_SUCCESS;
    if (IsText(fallback.Type) && fallback.Bytes == 0) fallback.Bytes = 2 * wcslen(fallback.Data) + 2;
    return Deliver(Query, &fallback, Context);
}

ROUTINE NTSTATUS RtlQueryRegistryValues(ULONG Base, PCWSTR Path, PRTL_QUERY_REGISTRY_TABLE Query, PVOID Context, PVOID Environment) {
    ENTRY *top = KeyRelativeTo(Base, Path, FALSE), *key = top;
    NTSTATUS status = top ? STATUS_SUCCESS : NoSuchPath(Path);
    for (; NT_SUCCESS(status) && (Query->QueryRoutine || Query->Name); Query++) {
        BOOLEAN namesKey = Query->Flags & RTL_QUERY_REGISTRY_SUBKEY;
        if (Query->Flags & RTL_QUERY_REGISTRY_TOPKEY) key = top;
        if (namesKey && !(key = KeyAt(top, Counted(Query->Name), FALSE))) return NoSuchPath(Query->Name);
        if (Query->Name && !namesKey) status = QueryNamed(Query, key, Context);
        else if (Query->Flags & RTL_QUERY_REGISTRY_NOVALUE) status = Query->QueryRoutine(NULL, REG_NONE, NULL, 0, Context, Query->EntryContext);
        else for (ENTRY *value = key->Values; Query->QueryRoutine && value && NT_SUCCESS(status); value = value->Next) status = Deliver(Query, value, Context);
    }
    return status;
}
