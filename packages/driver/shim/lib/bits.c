// Bytes, bits and bitmaps.

ROUTINE SIZE_T RtlCompareMemory(const VOID *First, const VOID *Second, SIZE_T Bytes) {
    SIZE_T same = memcmp(First, Second, Bytes) == 0 ? Bytes : 0;
    while (same < Bytes && ((PCUCHAR)First)[same] == ((PCUCHAR)Second)[same]) same++;
    return same;
}

ROUTINE SIZE_T RtlCompareMemoryUlong(PVOID Source, SIZE_T Bytes, ULONG Pattern) {
    SIZE_T same = 0;
    while (same < Bytes / 4 && ((PULONG)Source)[same] == Pattern) same++;
    return 4 * same;
}

ROUTINE VOID RtlFillMemoryUlong(PVOID Target, SIZE_T Bytes, ULONG Pattern) {
    for (SIZE_T index = 0; index < Bytes / 4; index++) ((PULONG)Target)[index] = Pattern;
}

ROUTINE VOID RtlFillMemoryUlonglong(PVOID Target, SIZE_T Bytes, ULONGLONG Pattern) {
    for (SIZE_T index = 0; index < Bytes / 8; index++) ((PULONGLONG)Target)[index] = Pattern;
}

ROUTINE BOOLEAN RtlIsZeroMemory(PVOID Source, SIZE_T Bytes) { return Bytes == 0 || (*(PCHAR)Source == 0 && RtlEqualMemory(Source, (PCHAR)Source + 1, Bytes - 1)); }
ROUTINE CCHAR RtlFindLeastSignificantBit(ULONGLONG Set) { return Set ? __builtin_ctzll(Set) : -1; }
ROUTINE CCHAR RtlFindMostSignificantBit(ULONGLONG Set) { return Set ? 63 - __builtin_clzll(Set) : -1; }
ROUTINE ULONG RtlNumberOfSetBitsUlongPtr(ULONG_PTR Set) { return __builtin_popcountll(Set); }
ROUTINE BOOLEAN BitScanForward64(PULONG Index, ULONG64 Mask) { return *Index = RtlFindLeastSignificantBit(Mask), Mask != 0; }
ROUTINE BOOLEAN BitScanReverse64(PULONG Index, ULONG64 Mask) { return *Index = RtlFindMostSignificantBit(Mask), Mask != 0; }

// Not Windows' sequence, but like it a function of the seed, and below MAXLONG.
ROUTINE ULONG RtlRandomEx(PULONG Seed) { return *Seed = (*Seed * 48271ULL + 1) % MAXLONG; }
ROUTINE ULONG RtlRandom(PULONG Seed) { return RtlRandomEx(Seed); }

static BOOLEAN AreAll(PRTL_BITMAP Map, ULONG Start, ULONG Count, BOOLEAN Value) {
    if ((ULONG64)Start + Count > Map->SizeOfBitMap) return FALSE;
    for (ULONG bit = Start; bit < Start + Count; bit++)
        if (RtlTestBit(Map, bit) != Value) return FALSE;
    return TRUE;
}

static VOID SetAll(PRTL_BITMAP Map, ULONG Start, ULONG Count, BOOLEAN Value) {
    for (ULONG bit = Start; bit < Start + Count; bit++) NdkpiBit(Map->Buffer, bit, Value ? '|' : '&', FALSE);
}

// Searches from the hint, and then from the start.
static ULONG FindRun(PRTL_BITMAP Map, ULONG Count, ULONG Hint, BOOLEAN Value, BOOLEAN Flips) {
    for (ULONG step = 0, size = Map->SizeOfBitMap; step < size; step++) {
        ULONG start = ((Hint < size ? Hint : 0) + step) % size;
        if (!AreAll(Map, start, Count, Value)) continue;
        if (Flips) SetAll(Map, start, Count, !Value);
        return start;
    }
    return MAXULONG;
}

ROUTINE VOID RtlInitializeBitMap(PRTL_BITMAP Map, PULONG Buffer, ULONG Bits) { *Map = (RTL_BITMAP){ Bits, Buffer }; }
ROUTINE BOOLEAN RtlTestBit(PRTL_BITMAP Map, ULONG Bit) { return BitTest(Map->Buffer, Bit); }
ROUTINE VOID RtlSetBit(PRTL_BITMAP Map, ULONG Bit) { SetAll(Map, Bit, 1, TRUE); }
ROUTINE VOID RtlClearBit(PRTL_BITMAP Map, ULONG Bit) { SetAll(Map, Bit, 1, FALSE); }
ROUTINE VOID RtlSetBits(PRTL_BITMAP Map, ULONG Start, ULONG Count) { SetAll(Map, Start, Count, TRUE); }
ROUTINE VOID RtlClearBits(PRTL_BITMAP Map, ULONG Start, ULONG Count) { SetAll(Map, Start, Count, FALSE); }
ROUTINE VOID RtlSetAllBits(PRTL_BITMAP Map) { memset(Map->Buffer, 0xFF, ALIGN_UP_BY(Map->SizeOfBitMap, 32) / 8); }
ROUTINE VOID RtlClearAllBits(PRTL_BITMAP Map) { memset(Map->Buffer, 0, ALIGN_UP_BY(Map->SizeOfBitMap, 32) / 8); }
ROUTINE BOOLEAN RtlAreBitsSet(PRTL_BITMAP Map, ULONG Start, ULONG Count) { return Count > 0 && AreAll(Map, Start, Count, TRUE); }
ROUTINE BOOLEAN RtlAreBitsClear(PRTL_BITMAP Map, ULONG Start, ULONG Count) { return Count > 0 && AreAll(Map, Start, Count, FALSE); }
ROUTINE ULONG RtlFindSetBits(PRTL_BITMAP Map, ULONG Count, ULONG Hint) { return FindRun(Map, Count, Hint, TRUE, FALSE); }
ROUTINE ULONG RtlFindClearBits(PRTL_BITMAP Map, ULONG Count, ULONG Hint) { return FindRun(Map, Count, Hint, FALSE, FALSE); }
ROUTINE ULONG RtlFindSetBitsAndClear(PRTL_BITMAP Map, ULONG Count, ULONG Hint) { return FindRun(Map, Count, Hint, TRUE, TRUE); }
ROUTINE ULONG RtlFindClearBitsAndSet(PRTL_BITMAP Map, ULONG Count, ULONG Hint) { return FindRun(Map, Count, Hint, FALSE, TRUE); }
ROUTINE ULONG RtlNumberOfClearBits(PRTL_BITMAP Map) { return Map->SizeOfBitMap - RtlNumberOfSetBits(Map); }

ROUTINE ULONG RtlNumberOfSetBits(PRTL_BITMAP Map) {
    ULONG count = 0;
    for (ULONG bit = 0; bit < Map->SizeOfBitMap; bit++) count += RtlTestBit(Map, bit);
    return count;
}
