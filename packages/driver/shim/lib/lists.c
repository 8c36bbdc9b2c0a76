// As on Windows, a link that does not lead back stops the machine.
static VOID CheckLinks(const LIST_ENTRY *Entry) {
    if (Entry->Flink->Blink != Entry || Entry->Blink->Flink != Entry)
        NdkpiRaise("used a list whose links disagree. An entry may have been removed or inserted twice");
}

ROUTINE VOID InitializeListHead(PLIST_ENTRY Head) { Head->Flink = Head->Blink = Head; }
ROUTINE BOOLEAN IsListEmpty(const LIST_ENTRY *Head) { return Head->Flink == Head; }

ROUTINE VOID InsertHeadList(PLIST_ENTRY Head, PLIST_ENTRY Entry) {
    CheckLinks(Head);
    *Entry = (LIST_ENTRY){ Head->Flink, Head };
    Head->Flink->Blink = Entry;
    Head->Flink = Entry;
}

ROUTINE VOID InsertTailList(PLIST_ENTRY Head, PLIST_ENTRY Entry) { InsertHeadList(Head->Blink, Entry); }

ROUTINE BOOLEAN RemoveEntryList(PLIST_ENTRY Entry) {
    CheckLinks(Entry);
    PLIST_ENTRY next = Entry->Flink, previous = Entry->Blink;
    previous->Flink = next;
    next->Blink = previous;
    return next == previous;
}

static PLIST_ENTRY Removed(PLIST_ENTRY Entry) {
    RemoveEntryList(Entry);
    return Entry;
}

ROUTINE PLIST_ENTRY RemoveHeadList(PLIST_ENTRY Head) { return Removed(Head->Flink); }
ROUTINE PLIST_ENTRY RemoveTailList(PLIST_ENTRY Head) { return Removed(Head->Blink); }

ROUTINE VOID AppendTailList(PLIST_ENTRY Head, PLIST_ENTRY Ring) {
    PLIST_ENTRY last = Head->Blink, lastOfRing = Ring->Blink;
    last->Flink = Ring;
    Ring->Blink = last;
    lastOfRing->Flink = Head;
    Head->Blink = lastOfRing;
}

ROUTINE VOID PushEntryList(PSINGLE_LIST_ENTRY Head, PSINGLE_LIST_ENTRY Entry) {
    Entry->Next = Head->Next;
    Head->Next = Entry;
}

ROUTINE PSINGLE_LIST_ENTRY PopEntryList(PSINGLE_LIST_ENTRY Head) {
    PSINGLE_LIST_ENTRY first = Head->Next;
    if (first) Head->Next = first->Next;
    return first;
}

// The interlocked forms work at any IRQL. Each gives `result`, taken before it makes its `change`.
#define UNDER_LOCK(lock, result, change) ({ \
    KIRQL old = RaiseAndAcquire(lock, max(KeGetCurrentIrql(), DISPATCH_LEVEL), 0); \
    __auto_type answer = (result); \
    change; \
    ReleaseAndLower(lock, old); \
    answer; })
#define UNLESS_EMPTY(head, entry) (IsListEmpty(head) ? NULL : (entry))

ROUTINE PLIST_ENTRY ExInterlockedInsertHeadList(PLIST_ENTRY Head, PLIST_ENTRY Entry, PKSPIN_LOCK Lock) { return UNDER_LOCK(Lock, UNLESS_EMPTY(Head, Head->Flink), InsertHeadList(Head, Entry)); }
ROUTINE PLIST_ENTRY ExInterlockedInsertTailList(PLIST_ENTRY Head, PLIST_ENTRY Entry, PKSPIN_LOCK Lock) { return UNDER_LOCK(Lock, UNLESS_EMPTY(Head, Head->Blink), InsertTailList(Head, Entry)); }
ROUTINE PLIST_ENTRY ExInterlockedRemoveHeadList(PLIST_ENTRY Head, PKSPIN_LOCK Lock) { return UNDER_LOCK(Lock, UNLESS_EMPTY(Head, Head->Flink), RemoveHeadList(Head)); }
ROUTINE PSINGLE_LIST_ENTRY ExInterlockedPushEntryList(PSINGLE_LIST_ENTRY Head, PSINGLE_LIST_ENTRY Entry, PKSPIN_LOCK Lock) { return UNDER_LOCK(Lock, Head->Next, PushEntryList(Head, Entry)); }
ROUTINE PSINGLE_LIST_ENTRY ExInterlockedPopEntryList(PSINGLE_LIST_ENTRY Head, PKSPIN_LOCK Lock) { return UNDER_LOCK(Lock, Head->Next, PopEntryList(Head)); }
ROUTINE ULONG ExInterlockedAddUlong(PULONG Addend, ULONG Increment, PKSPIN_LOCK Lock) { return UNDER_LOCK(Lock, *Addend, *Addend += Increment); }
ROUTINE LARGE_INTEGER ExInterlockedAddLargeInteger(PLARGE_INTEGER Addend, LARGE_INTEGER Increment, PKSPIN_LOCK Lock) { return UNDER_LOCK(Lock, *Addend, Addend->QuadPart += Increment.QuadPart); }
ROUTINE VOID ExInterlockedAddLargeStatistic(PLARGE_INTEGER Addend, ULONG Increment) { InterlockedAdd64(&Addend->QuadPart, Increment); }

ROUTINE BOOLEAN InterlockedCompareExchange128(LONG64 volatile *Target, LONG64 High, LONG64 Low, LONG64 *Expected) {
    BOOLEAN isEqual = Target[0] == Expected[0] && Target[1] == Expected[1];
    memcpy(Expected, (PVOID)Target, 16);
    if (isEqual) Target[0] = Low, Target[1] = High;
    NdkpiMaySwitch();
    return isEqual;
}

// Returns the entry that was first.
static PSLIST_ENTRY ReplaceFirst(PSLIST_HEADER Head, PSLIST_ENTRY First, ULONG64 Depth) {
    PSLIST_ENTRY old = Head->First;
    *Head = (SLIST_HEADER){ Depth, First };
    NdkpiMaySwitch();
    return old;
}

ROUTINE VOID InitializeSListHead(PSLIST_HEADER Head) { *Head = (SLIST_HEADER){ 0 }; }
ROUTINE USHORT ExQueryDepthSList(PSLIST_HEADER Head) { return (USHORT)Head->Depth; }
ROUTINE PSLIST_ENTRY FirstEntrySList(PSLIST_HEADER Head) { return Head->First; }
ROUTINE PSLIST_ENTRY InterlockedFlushSList(PSLIST_HEADER Head) { return ReplaceFirst(Head, NULL, 0); }
ROUTINE PSLIST_ENTRY InterlockedPopEntrySList(PSLIST_HEADER Head) { return Head->First ? ReplaceFirst(Head, Head->First->Next, Head->Depth - 1) : NULL; }
ROUTINE PSLIST_ENTRY InterlockedPushEntrySList(PSLIST_HEADER Head, PSLIST_ENTRY Entry) { return InterlockedPushListSList(Head, Entry, Entry, 1); }

ROUTINE PSLIST_ENTRY InterlockedPushListSList(PSLIST_HEADER Head, PSLIST_ENTRY First, PSLIST_ENTRY Last, ULONG Count) {
    Last->Next = Head->First;
    return ReplaceFirst(Head, First, Head->Depth + Count);
}
