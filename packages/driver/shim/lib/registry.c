// A registry in the driver's own memory. It begins with the driver's key, and what the test put in it.
#define SERVICES_KEY L"\\Registry\\Machine\\System\\CurrentControlSet\\Services"
#define DRIVERS_KEY SERVICES_KEY L"\\Driver"

// A key, or a value. A key's entries are in the order in which they were made.
typedef struct ENTRY {
    UNICODE_STRING Name;
    struct ENTRY *Next, *Parent, *Keys, *Values;
    ULONG Type, Bytes;
    PVOID Data;
} ENTRY;

static ENTRY RegistryRoot;

static PVOID KernelsCopy(const VOID *Source, SIZE_T Bytes) {
    // Zeros follow, so that a name or a string can be passed on as text.
    return memcpy(NdkpiAllocate(Bytes + 4, NDKPI_KERNELS_OWN | NDKPI_ZEROED, 0, "kernel's memory"), Source, Bytes);
}

// The link that leads to the entry of this name, or else the empty one at the end.
static ENTRY **LinkTo(ENTRY **List, PCUNICODE_STRING Name) {
    while (*List && !RtlEqualUnicodeString(&(*List)->Name, Name, TRUE)) List = &(*List)->Next;
    return List;
}

static ENTRY *EntryIn(ENTRY *Parent, ENTRY **List, PCUNICODE_STRING Name, BOOLEAN Creates) {
    ENTRY **link = LinkTo(List, Name);
    if (*link || !Creates) return *link;
    ENTRY entry = { { Name->Length, Name->Length, KernelsCopy(Name->Buffer, Name->Length) }, .Parent = Parent };
    return *link = KernelsCopy(&entry, sizeof(entry));
}

static ENTRY *NthOf(ENTRY *List, ULONG Index) { return List && Index ? NthOf(List->Next, Index - 1) : List; }

static UNICODE_STRING Counted(PCWSTR Text) {
    UNICODE_STRING string;
    RtlInitUnicodeString(&string, Text);
    return string;
}

static ENTRY *KeyAt(ENTRY *Key, UNICODE_STRING Path, BOOLEAN Creates) {
    for (ULONG start = 0, end = 0; Key && start < Path.Length / 2; start = ++end) {
        while (end < Path.Length / 2 && Path.Buffer[end] != '\\') end++;
        UNICODE_STRING name = { 2 * (end - start), 0, Path.Buffer + start };
        if (name.Length > 0) Key = EntryIn(Key, &Key->Keys, &name, Creates);
    }
    return Key;
}

static VOID SetValue(ENTRY *Key, UNICODE_STRING Name, ULONG Type, const VOID *Data, ULONG Bytes) {
    ENTRY *value = EntryIn(Key, &Key->Values, &Name, TRUE);
    value->Type = Type;
    value->Bytes = Bytes;
    value->Data = KernelsCopy(Data, Bytes);
}

static NTSTATUS NotInRegistry(PCUNICODE_STRING Name) { return NdkpiRefuse(STATUS_OBJECT_NAME_NOT_FOUND, "found nothing in the registry under", Name); }

static NTSTATUS Unlink(ENTRY **List, PCUNICODE_STRING Name) {
    ENTRY **link = LinkTo(List, Name);
    if (!*link) return NotInRegistry(Name);
    *link = (*link)->Next;
    return STATUS_SUCCESS;
}

static ENTRY *DriversKey(PCWSTR Path) { return KeyAt(KeyAt(&RegistryRoot, Counted(DRIVERS_KEY), TRUE), Counted(Path), TRUE); }

VOID CALLED_BY_RUNNER(NdkpiPresetRegistry)(PWSTR Path, ULONG Type, PVOID Data, ULONG Bytes) {
    PWSTR slash = wcsrchr(Path, '\\');
    UNICODE_STRING keyPath = { slash ? 2 * (slash - Path) : 0, 0, Path };
    SetValue(KeyAt(Path[0] == '\\' ? &RegistryRoot : DriversKey(L""), keyPath, TRUE), Counted(slash ? slash + 1 : Path), Type, Data, Bytes);
}

static ENTRY *KeyNamedBy(POBJECT_ATTRIBUTES Attributes, BOOLEAN Creates) {
    NdkpiRequireAtMost(PASSIVE_LEVEL);
    return KeyAt(Attributes->RootDirectory ? ObjectOf(Attributes->RootDirectory) : &RegistryRoot, *Attributes->ObjectName, Creates);
}

ROUTINE NTSTATUS ZwOpenKey(PHANDLE Handle, ACCESS_MASK Access, POBJECT_ATTRIBUTES Attributes) {
    ENTRY *key = KeyNamedBy(Attributes, FALSE);
    *Handle = key ? NewHandle(key) : NULL;
    return key ? STATUS_SUCCESS : NotInRegistry(Attributes->ObjectName);
}

ROUTINE NTSTATUS ZwOpenKeyEx(PHANDLE Handle, ACCESS_MASK Access, POBJECT_ATTRIBUTES Attributes, ULONG Options) { return ZwOpenKey(Handle, Access, Attributes); }

ROUTINE NTSTATUS ZwCreateKey(PHANDLE Handle, ACCESS_MASK Access, POBJECT_ATTRIBUTES Attributes, ULONG TitleIndex,
        PUNICODE_STRING Class, ULONG Options, PULONG Disposition) {
    if (Disposition) *Disposition = KeyNamedBy(Attributes, FALSE) ? REG_OPENED_EXISTING_KEY : REG_CREATED_NEW_KEY;
    *Handle = NewHandle(KeyNamedBy(Attributes, TRUE));
    return STATUS_SUCCESS;
}

ROUTINE NTSTATUS IoOpenDriverRegistryKey(PDRIVER_OBJECT Driver, DRIVER_REGKEY_TYPE Type, ACCESS_MASK Access, ULONG Flags, PHANDLE Handle) {
    NdkpiRequireAtMost(PASSIVE_LEVEL);
    *Handle = NewHandle(DriversKey(Type == DriverRegKeyParameters ? L"Parameters" : L"State"));
    return STATUS_SUCCESS;
}

ROUTINE NTSTATUS ZwDeleteKey(HANDLE Handle) {
    ENTRY *key = ObjectOf(Handle);
    return key->Keys || !key->Parent ? STATUS_CANNOT_DELETE : Unlink(&key->Parent->Keys, &key->Name);
}

ROUTINE NTSTATUS ZwFlushKey(HANDLE Handle) { return ObjectOf(Handle), STATUS_SUCCESS; }
ROUTINE NTSTATUS ZwDeleteValueKey(HANDLE Handle, PUNICODE_STRING Name) { return Unlink(&((ENTRY *)ObjectOf(Handle))->Values, Name); }

ROUTINE NTSTATUS ZwSetValueKey(HANDLE Handle, PUNICODE_STRING Name, ULONG TitleIndex, ULONG Type, PVOID Data, ULONG Bytes) {
    SetValue(ObjectOf(Handle), *Name, Type, Data, Bytes);
    return STATUS_SUCCESS;
}

// An answer is a fixed part, a name, and data at a multiple of four. As much of it as fits is given.
static NTSTATUS Answer(const VOID *Fixed, ULONG FixedBytes, PCUNICODE_STRING Name, const ENTRY *Value, PCHAR Buffer, ULONG Room, PULONG Needed) {
    ULONG nameBytes = Name ? Name->Length : 0, dataOffset = ALIGN_UP_BY(FixedBytes + nameBytes, 4);
    *Needed = Value ? dataOffset + Value->Bytes : FixedBytes + nameBytes;
    if (Room < FixedBytes) return STATUS_BUFFER_TOO_SMALL;
    memcpy(Buffer, Fixed, FixedBytes);
    if (Name) memcpy(Buffer + FixedBytes, Name->Buffer, min(nameBytes, Room - FixedBytes));
    if (Value && Room > dataOffset) memcpy(Buffer + dataOffset, Value->Data, min(Value->Bytes, Room - dataOffset));
    return Room < *Needed ? STATUS_BUFFER_OVERFLOW : STATUS_SUCCESS;
}

static NTSTATUS DescribeValue(const ENTRY *Value, KEY_VALUE_INFORMATION_CLASS Class, PVOID Buffer, ULONG Room, PULONG Needed) {
    ULONG type = Value->Type, nameBytes = Value->Name.Length;
    switch (Class) {
    case KeyValueBasicInformation: return Answer((ULONG[]){ 0, type, nameBytes }, 12, &Value->Name, NULL, Buffer, Room, Needed);
    case KeyValuePartialInformation: return Answer((ULONG[]){ 0, type, Value->Bytes }, 12, NULL, Value, Buffer, Room, Needed);
    case KeyValueFullInformation:
        return Answer((ULONG[]){ 0, type, ALIGN_UP_BY(20 + nameBytes, 4), Value->Bytes, nameBytes }, 20, &Value->Name, Value, Buffer, Room, Needed);
    default: return STATUS_INVALID_PARAMETER;
    }
}

static NTSTATUS DescribeKey(const ENTRY *Key, KEY_INFORMATION_CLASS Class, PVOID Buffer, ULONG Room, PULONG Needed) {
    KEY_BASIC_INFORMATION basic = { .NameLength = Key->Name.Length };
    KEY_FULL_INFORMATION full = { .ClassOffset = MAXULONG };
    if (Class == KeyBasicInformation) return Answer(&basic, FIELD_OFFSET(KEY_BASIC_INFORMATION, Name), &Key->Name, NULL, Buffer, Room, Needed);
    if (Class != KeyFullInformation) return STATUS_INVALID_PARAMETER;
    for (ENTRY *key = Key->Keys; key; key = key->Next, full.SubKeys++) full.MaxNameLen = max(full.MaxNameLen, key->Name.Length);
    for (ENTRY *value = Key->Values; value; value = value->Next, full.Values++) {
        full.MaxValueNameLen = max(full.MaxValueNameLen, value->Name.Length);
        full.MaxValueDataLen = max(full.MaxValueDataLen, value->Bytes);
    }
    return Answer(&full, FIELD_OFFSET(KEY_FULL_INFORMATION, Class), NULL, NULL, Buffer, Room, Needed);
}

ROUTINE NTSTATUS ZwQueryValueKey(HANDLE Handle, PUNICODE_STRING Name, KEY_VALUE_INFORMATION_CLASS Class, PVOID Buffer, ULONG Room, PULONG Needed) {
    ENTRY *value = *LinkTo(&((ENTRY *)ObjectOf(Handle))->Values, Name);
    return value ? DescribeValue(value, Class, Buffer, Room, Needed) : NotInRegistry(Name);
}

ROUTINE NTSTATUS ZwEnumerateValueKey(HANDLE Handle, ULONG Index, KEY_VALUE_INFORMATION_CLASS Class, PVOID Buffer, ULONG Room, PULONG Needed) {
    ENTRY *value = NthOf(((ENTRY *)ObjectOf(Handle))->Values, Index);
    return value ? DescribeValue(value, Class, Buffer, Room, Needed) : STATUS_NO_MORE_ENTRIES;
}

ROUTINE NTSTATUS ZwQueryKey(HANDLE Handle, KEY_INFORMATION_CLASS Class, PVOID Buffer, ULONG Room, PULONG Needed) { return DescribeKey(ObjectOf(Handle), Class, Buffer, Room, Needed); }

ROUTINE NTSTATUS ZwEnumerateKey(HANDLE Handle, ULONG Index, KEY_INFORMATION_CLASS Class, PVOID Buffer, ULONG Room, PULONG Needed) {
    ENTRY *key = NthOf(((ENTRY *)ObjectOf(Handle))->Keys, Index);
    return key ? DescribeKey(key, Class, Buffer, Room, Needed) : STATUS_NO_MORE_ENTRIES;
}
