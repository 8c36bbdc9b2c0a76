// Only one task runs at a time, so plain code is atomic. After each operation others may run.
#pragma once

// `update` and `result` may use the target's value as NdkpiOld, and the operand as NdkpiValue.
#define NDKPI_ATOMIC(type, target, operand, update, result) ({ \
    type volatile *NdkpiTarget = (type volatile *)(target); \
    type NdkpiValue = (type)(operand); \
    type NdkpiOld = *NdkpiTarget; \
    type NdkpiNew = *NdkpiTarget = (update); \
    NdkpiMaySwitch(); \
    result; })
#define NDKPI_ADD(type, target, value) NDKPI_ATOMIC(type, target, value, NdkpiOld + NdkpiValue, NdkpiNew)
#define NDKPI_FETCH(type, target, operator, value) NDKPI_ATOMIC(type, target, value, NdkpiOld operator NdkpiValue, NdkpiOld)
#define NDKPI_SWAP(type, target, value) NDKPI_ATOMIC(type, target, value, NdkpiValue, NdkpiOld)
#define NDKPI_COMPARE(type, target, value, expected) ({ \
    type NdkpiExpected = (type)(expected); \
    NDKPI_ATOMIC(type, target, value, NdkpiOld == NdkpiExpected ? NdkpiValue : NdkpiOld, NdkpiOld); })

// Operators: 0 tests, '|' sets, '&' clears, '^' flips. The bit may lie beyond the first word.
static BOOLEAN NdkpiBit(const volatile VOID *Base, LONG64 Bit, CHAR Operator, BOOLEAN IsInterlocked) {
    PUCHAR byte = (PUCHAR)Base + (Bit >> 3);
    UCHAR mask = 1 << (Bit & 7), old = *byte;
    if (Operator) *byte = Operator == '|' ? old | mask : Operator == '&' ? old & ~mask : old ^ mask;
    if (IsInterlocked) NdkpiMaySwitch();
    return (old & mask) != 0;
}

#define InterlockedIncrement(target) NDKPI_ADD(LONG, target, 1)
#define InterlockedDecrement(target) NDKPI_ADD(LONG, target, -1)
#define InterlockedAdd(target, value) NDKPI_ADD(LONG, target, value)
#define InterlockedExchangeAdd(target, value) NDKPI_FETCH(LONG, target, +, value)
#define InterlockedAnd(target, value) NDKPI_FETCH(LONG, target, &, value)
#define InterlockedOr(target, value) NDKPI_FETCH(LONG, target, |, value)
#define InterlockedXor(target, value) NDKPI_FETCH(LONG, target, ^, value)
#define InterlockedExchange(target, value) NDKPI_SWAP(LONG, target, value)
#define InterlockedCompareExchange(target, value, expected) NDKPI_COMPARE(LONG, target, value, expected)

#define InterlockedExchangeAdd8(target, value) NDKPI_FETCH(CHAR, target, +, value)
#define InterlockedAnd8(target, value) NDKPI_FETCH(CHAR, target, &, value)
#define InterlockedOr8(target, value) NDKPI_FETCH(CHAR, target, |, value)
#define InterlockedXor8(target, value) NDKPI_FETCH(CHAR, target, ^, value)
#define InterlockedExchange8(target, value) NDKPI_SWAP(CHAR, target, value)
#define InterlockedCompareExchange8(target, value, expected) NDKPI_COMPARE(CHAR, target, value, expected)

#define InterlockedIncrement16(target) NDKPI_ADD(SHORT, target, 1)
#define InterlockedDecrement16(target) NDKPI_ADD(SHORT, target, -1)
#define InterlockedExchangeAdd16(target, value) NDKPI_FETCH(SHORT, target, +, value)
#define InterlockedAnd16(target, value) NDKPI_FETCH(SHORT, target, &, value)
#define InterlockedOr16(target, value) NDKPI_FETCH(SHORT, target, |, value)
#define InterlockedXor16(target, value) NDKPI_FETCH(SHORT, target, ^, value)
#define InterlockedExchange16(target, value) NDKPI_SWAP(SHORT, target, value)
#define InterlockedCompareExchange16(target, value, expected) NDKPI_COMPARE(SHORT, target, value, expected)

#define InterlockedIncrement64(target) NDKPI_ADD(LONG64, target, 1)
#define InterlockedDecrement64(target) NDKPI_ADD(LONG64, target, -1)
#define InterlockedAdd64(target, value) NDKPI_ADD(LONG64, target, value)
#define InterlockedExchangeAdd64(target, value) NDKPI_FETCH(LONG64, target, +, value)
#define InterlockedAnd64(target, value) NDKPI_FETCH(LONG64, target, &, value)
#define InterlockedOr64(target, value) NDKPI_FETCH(LONG64, target, |, value)
#define InterlockedXor64(target, value) NDKPI_FETCH(LONG64, target, ^, value)
#define InterlockedExchange64(target, value) NDKPI_SWAP(LONG64, target, value)
#define InterlockedCompareExchange64(target, value, expected) NDKPI_COMPARE(LONG64, target, value, expected)

#define InterlockedExchangePointer(target, value) NDKPI_SWAP(PVOID, target, value)
#define InterlockedCompareExchangePointer(target, value, expected) NDKPI_COMPARE(PVOID, target, value, expected)
#define _InterlockedCompareExchange128 InterlockedCompareExchange128
#define ExInterlockedCompareExchange64(target, value, expected, lock) InterlockedCompareExchange64(target, *(value), *(expected))
#define RtlInterlockedSetBits InterlockedOr
#define RtlInterlockedAndBits InterlockedAnd
#define RtlInterlockedXorBits InterlockedXor
#define RtlInterlockedClearBits(target, bits) InterlockedAnd(target, ~(bits))
#define InterlockedIncrementSizeTNoFence InterlockedIncrement64
#define InterlockedDecrementSizeTNoFence InterlockedDecrement64
#define InterlockedExchangeAddSizeTNoFence InterlockedExchangeAdd64
#define InterlockedExchangeAddSizeTAcquire InterlockedExchangeAdd64
#define InterlockedIncrementSizeT InterlockedIncrement64
#define InterlockedDecrementSizeT InterlockedDecrement64
#define InterlockedExchangeAddSizeT InterlockedExchangeAdd64

#define BitTest(base, bit) NdkpiBit(base, bit, 0, FALSE)
#define BitTestAndSet(base, bit) NdkpiBit(base, bit, '|', FALSE)
#define InterlockedBitTestAndSet(base, bit) NdkpiBit(base, bit, '|', TRUE)
#define BitTestAndReset(base, bit) NdkpiBit(base, bit, '&', FALSE)
#define InterlockedBitTestAndReset(base, bit) NdkpiBit(base, bit, '&', TRUE)
#define BitTestAndComplement(base, bit) NdkpiBit(base, bit, '^', FALSE)
#define InterlockedBitTestAndComplement(base, bit) NdkpiBit(base, bit, '^', TRUE)
#define _interlockedbittestandset InterlockedBitTestAndSet
#define _interlockedbittestandreset InterlockedBitTestAndReset
#define BitTest64(base, bit) NdkpiBit(base, bit, 0, FALSE)
#define BitTestAndSet64(base, bit) NdkpiBit(base, bit, '|', FALSE)
#define InterlockedBitTestAndSet64(base, bit) NdkpiBit(base, bit, '|', TRUE)
#define BitTestAndReset64(base, bit) NdkpiBit(base, bit, '&', FALSE)
#define InterlockedBitTestAndReset64(base, bit) NdkpiBit(base, bit, '&', TRUE)
#define BitTestAndComplement64(base, bit) NdkpiBit(base, bit, '^', FALSE)
#define InterlockedBitTestAndComplement64(base, bit) NdkpiBit(base, bit, '^', TRUE)
#define _interlockedbittestandset64 InterlockedBitTestAndSet64
#define _interlockedbittestandreset64 InterlockedBitTestAndReset64

// The compiler's own names.
#define _InterlockedIncrement InterlockedIncrement
#define _InterlockedDecrement InterlockedDecrement
#define _InterlockedAdd InterlockedAdd
#define _InterlockedExchangeAdd InterlockedExchangeAdd
#define _InterlockedAnd InterlockedAnd
#define _InterlockedOr InterlockedOr
#define _InterlockedXor InterlockedXor
#define _InterlockedExchange InterlockedExchange
#define _InterlockedCompareExchange InterlockedCompareExchange
#define _InterlockedExchangeAdd8 InterlockedExchangeAdd8
#define _InterlockedAnd8 InterlockedAnd8
#define _InterlockedOr8 InterlockedOr8
#define _InterlockedXor8 InterlockedXor8
#define _InterlockedExchange8 InterlockedExchange8
#define _InterlockedCompareExchange8 InterlockedCompareExchange8
#define _InterlockedIncrement16 InterlockedIncrement16
#define _InterlockedDecrement16 InterlockedDecrement16
#define _InterlockedExchangeAdd16 InterlockedExchangeAdd16
#define _InterlockedAnd16 InterlockedAnd16
#define _InterlockedOr16 InterlockedOr16
#define _InterlockedXor16 InterlockedXor16
#define _InterlockedExchange16 InterlockedExchange16
#define _InterlockedCompareExchange16 InterlockedCompareExchange16
#define _InterlockedIncrement64 InterlockedIncrement64
#define _InterlockedDecrement64 InterlockedDecrement64
#define _InterlockedAdd64 InterlockedAdd64
#define _InterlockedExchangeAdd64 InterlockedExchangeAdd64
#define _InterlockedAnd64 InterlockedAnd64
#define _InterlockedOr64 InterlockedOr64
#define _InterlockedXor64 InterlockedXor64
#define _InterlockedExchange64 InterlockedExchange64
#define _InterlockedCompareExchange64 InterlockedCompareExchange64
#define _InterlockedExchangePointer InterlockedExchangePointer
#define _InterlockedCompareExchangePointer InterlockedCompareExchangePointer

// Memory is sequentially consistent here, so every ordering is the same.
#define InterlockedIncrementAcquire InterlockedIncrement
#define InterlockedIncrementRelease InterlockedIncrement
#define InterlockedIncrementNoFence InterlockedIncrement
#define InterlockedDecrementAcquire InterlockedDecrement
#define InterlockedDecrementRelease InterlockedDecrement
#define InterlockedDecrementNoFence InterlockedDecrement
#define InterlockedAddAcquire InterlockedAdd
#define InterlockedAddRelease InterlockedAdd
#define InterlockedAddNoFence InterlockedAdd
#define InterlockedExchangeAddAcquire InterlockedExchangeAdd
#define InterlockedExchangeAddRelease InterlockedExchangeAdd
#define InterlockedExchangeAddNoFence InterlockedExchangeAdd
#define InterlockedAndAcquire InterlockedAnd
#define InterlockedAndRelease InterlockedAnd
#define InterlockedAndNoFence InterlockedAnd
#define InterlockedOrAcquire InterlockedOr
#define InterlockedOrRelease InterlockedOr
#define InterlockedOrNoFence InterlockedOr
#define InterlockedXorAcquire InterlockedXor
#define InterlockedXorRelease InterlockedXor
#define InterlockedXorNoFence InterlockedXor
#define InterlockedExchangeAcquire InterlockedExchange
#define InterlockedExchangeRelease InterlockedExchange
#define InterlockedExchangeNoFence InterlockedExchange
#define InterlockedCompareExchangeAcquire InterlockedCompareExchange
#define InterlockedCompareExchangeRelease InterlockedCompareExchange
#define InterlockedCompareExchangeNoFence InterlockedCompareExchange
#define InterlockedIncrementAcquire16 InterlockedIncrement16
#define InterlockedIncrementRelease16 InterlockedIncrement16
#define InterlockedIncrementNoFence16 InterlockedIncrement16
#define InterlockedDecrementAcquire16 InterlockedDecrement16
#define InterlockedDecrementRelease16 InterlockedDecrement16
#define InterlockedDecrementNoFence16 InterlockedDecrement16
#define InterlockedCompareExchangeAcquire16 InterlockedCompareExchange16
#define InterlockedCompareExchangeRelease16 InterlockedCompareExchange16
#define InterlockedCompareExchangeNoFence16 InterlockedCompareExchange16
#define InterlockedIncrementAcquire64 InterlockedIncrement64
#define InterlockedIncrementRelease64 InterlockedIncrement64
#define InterlockedIncrementNoFence64 InterlockedIncrement64
#define InterlockedDecrementAcquire64 InterlockedDecrement64
#define InterlockedDecrementRelease64 InterlockedDecrement64
#define InterlockedDecrementNoFence64 InterlockedDecrement64
#define InterlockedAddAcquire64 InterlockedAdd64
#define InterlockedAddRelease64 InterlockedAdd64
#define InterlockedAddNoFence64 InterlockedAdd64
#define InterlockedExchangeAddAcquire64 InterlockedExchangeAdd64
#define InterlockedExchangeAddRelease64 InterlockedExchangeAdd64
#define InterlockedExchangeAddNoFence64 InterlockedExchangeAdd64
#define InterlockedAnd64Acquire InterlockedAnd64
#define InterlockedAnd64Release InterlockedAnd64
#define InterlockedAnd64NoFence InterlockedAnd64
#define InterlockedOr64Acquire InterlockedOr64
#define InterlockedOr64Release InterlockedOr64
#define InterlockedOr64NoFence InterlockedOr64
#define InterlockedXor64Acquire InterlockedXor64
#define InterlockedXor64Release InterlockedXor64
#define InterlockedXor64NoFence InterlockedXor64
#define InterlockedExchangeAcquire64 InterlockedExchange64
#define InterlockedExchangeRelease64 InterlockedExchange64
#define InterlockedExchangeNoFence64 InterlockedExchange64
#define InterlockedCompareExchangeAcquire64 InterlockedCompareExchange64
#define InterlockedCompareExchangeRelease64 InterlockedCompareExchange64
#define InterlockedCompareExchangeNoFence64 InterlockedCompareExchange64
#define InterlockedExchangePointerAcquire InterlockedExchangePointer
#define InterlockedExchangePointerRelease InterlockedExchangePointer
#define InterlockedExchangePointerNoFence InterlockedExchangePointer
#define InterlockedCompareExchangePointerAcquire InterlockedCompareExchangePointer
#define InterlockedCompareExchangePointerRelease InterlockedCompareExchangePointer
#define InterlockedCompareExchangePointerNoFence InterlockedCompareExchangePointer

#define ReadNoFence(source) (*(LONG const volatile *)(source))
#define WriteNoFence(target, value) ((void)(*(LONG volatile *)(target) = (value)))
#define ReadAcquire ReadNoFence
#define WriteRelease WriteNoFence
#define ReadNoFence8(source) (*(CHAR const volatile *)(source))
#define WriteNoFence8(target, value) ((void)(*(CHAR volatile *)(target) = (value)))
#define ReadAcquire8 ReadNoFence8
#define WriteRelease8 WriteNoFence8
#define ReadNoFence16(source) (*(SHORT const volatile *)(source))
#define WriteNoFence16(target, value) ((void)(*(SHORT volatile *)(target) = (value)))
#define ReadAcquire16 ReadNoFence16
#define WriteRelease16 WriteNoFence16
#define ReadNoFence64(source) (*(LONG64 const volatile *)(source))
#define WriteNoFence64(target, value) ((void)(*(LONG64 volatile *)(target) = (value)))
#define ReadAcquire64 ReadNoFence64
#define WriteRelease64 WriteNoFence64
#define ReadUCharNoFence(source) (*(UCHAR const volatile *)(source))
#define WriteUCharNoFence(target, value) ((void)(*(UCHAR volatile *)(target) = (value)))
#define ReadUCharAcquire ReadUCharNoFence
#define WriteUCharRelease WriteUCharNoFence
#define ReadBooleanNoFence(source) (*(BOOLEAN const volatile *)(source))
#define WriteBooleanNoFence(target, value) ((void)(*(BOOLEAN volatile *)(target) = (value)))
#define ReadBooleanAcquire ReadBooleanNoFence
#define WriteBooleanRelease WriteBooleanNoFence
#define ReadUShortNoFence(source) (*(USHORT const volatile *)(source))
#define WriteUShortNoFence(target, value) ((void)(*(USHORT volatile *)(target) = (value)))
#define ReadUShortAcquire ReadUShortNoFence
#define WriteUShortRelease WriteUShortNoFence
#define ReadULongNoFence(source) (*(ULONG const volatile *)(source))
#define WriteULongNoFence(target, value) ((void)(*(ULONG volatile *)(target) = (value)))
#define ReadULongAcquire ReadULongNoFence
#define WriteULongRelease WriteULongNoFence
#define ReadULong64NoFence(source) (*(ULONG64 const volatile *)(source))
#define WriteULong64NoFence(target, value) ((void)(*(ULONG64 volatile *)(target) = (value)))
#define ReadULong64Acquire ReadULong64NoFence
#define WriteULong64Release WriteULong64NoFence
#define ReadULongPtrNoFence(source) (*(ULONG_PTR const volatile *)(source))
#define WriteULongPtrNoFence(target, value) ((void)(*(ULONG_PTR volatile *)(target) = (value)))
#define ReadULongPtrAcquire ReadULongPtrNoFence
#define WriteULongPtrRelease WriteULongPtrNoFence
#define ReadPointerNoFence(source) (*(PVOID const volatile *)(source))
#define WritePointerNoFence(target, value) ((void)(*(PVOID volatile *)(target) = (value)))
#define ReadPointerAcquire ReadPointerNoFence
#define WritePointerRelease WritePointerNoFence

#define KeMemoryBarrier() NdkpiMaySwitch()
#define KeMemoryBarrierWithoutFence() NdkpiMaySwitch()
#define MemoryBarrier() NdkpiMaySwitch()
#define _ReadWriteBarrier() NdkpiMaySwitch()
#define _ReadBarrier() NdkpiMaySwitch()
#define _WriteBarrier() NdkpiMaySwitch()
#define _mm_mfence() NdkpiMaySwitch()
#define _mm_lfence() NdkpiMaySwitch()
#define _mm_sfence() NdkpiMaySwitch()
#define YieldProcessor() NdkpiPolled()
#define _mm_pause YieldProcessor
