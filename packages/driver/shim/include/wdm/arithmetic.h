// Arithmetic and conversions that report an overflow. On one, the result has all its bits set.
#pragma once

#define NDKPI_CHECKED(name, operation, from, to) \
    static NTSTATUS name(from First, from Second, to *Result) { \
        if (!__builtin_##operation##_overflow(First, Second, Result)) return STATUS_SUCCESS; \
        *Result = (to)-1; \
        return STATUS_INTEGER_OVERFLOW; \
    }
#define NDKPI_CONVERSION(name, from, to) \
    static NTSTATUS name(from Value, to *Result) { \
        if (!__builtin_add_overflow(Value, 0, Result)) return STATUS_SUCCESS; \
        *Result = (to)-1; \
        return STATUS_INTEGER_OVERFLOW; \
    }
#define NDKPI_ARITHMETIC(name, type) \
    NDKPI_CHECKED(Rtl##name##Add, add, type, type) \
    NDKPI_CHECKED(Rtl##name##Sub, sub, type, type) \
    NDKPI_CHECKED(Rtl##name##Mult, mul, type, type)

NDKPI_ARITHMETIC(UShort, USHORT)
NDKPI_ARITHMETIC(UInt, UINT)
NDKPI_ARITHMETIC(UInt32, UINT32)
NDKPI_ARITHMETIC(ULong, ULONG)
NDKPI_ARITHMETIC(UInt64, UINT64)
NDKPI_ARITHMETIC(ULong64, ULONG64)
NDKPI_ARITHMETIC(ULongLong, ULONGLONG)
NDKPI_ARITHMETIC(ULongPtr, ULONG_PTR)
NDKPI_ARITHMETIC(SizeT, size_t)
NDKPI_ARITHMETIC(SIZET, SIZE_T)
NDKPI_CONVERSION(RtlSizeTToULong, size_t, ULONG)
NDKPI_CONVERSION(RtlSIZETToULong, SIZE_T, ULONG)
NDKPI_CONVERSION(RtlSizeTToUShort, size_t, USHORT)
NDKPI_CONVERSION(RtlULongLongToULong, ULONGLONG, ULONG)
NDKPI_CONVERSION(RtlULongPtrToULong, ULONG_PTR, ULONG)
NDKPI_CONVERSION(RtlULongToUShort, ULONG, USHORT)
NDKPI_CONVERSION(RtlULongToUChar, ULONG, UCHAR)
NDKPI_CONVERSION(RtlULongToLong, ULONG, LONG)
NDKPI_CONVERSION(RtlLongToULong, LONG, ULONG)
