// String functions that keep within their buffer, and always end it with a zero.
#pragma once
#include "wdm.h"
#include "generated/ntstrsafe.h"

#define NTSTRSAFE_MAX_CCH 2147483647
#define NTSTRSAFE_MAX_LENGTH (NTSTRSAFE_MAX_CCH - 1)
#define NTSTRSAFE_UNICODE_STRING_MAX_CCH 32767
#define STRSAFE_IGNORE_NULLS 0x100
#define STRSAFE_FILL_BEHIND_NULL 0x200
#define STRSAFE_FILL_ON_FAILURE 0x400
#define STRSAFE_NULL_ON_FAILURE 0x800
#define STRSAFE_NO_TRUNCATION 0x1000
#define STRSAFE_FILL_BYTE(value) (((value) & 0xFF) | STRSAFE_FILL_BEHIND_NULL)
#define STRSAFE_FAILURE_BYTE(value) (((value) & 0xFF) | STRSAFE_FILL_ON_FAILURE)
typedef PSTR NTSTRSAFE_PSTR;
typedef PCSTR NTSTRSAFE_PCSTR;
typedef PWSTR NTSTRSAFE_PWSTR;
typedef PCWSTR NTSTRSAFE_PCWSTR;

// Each family below is made four times: sizes in characters (Cch) or bytes (Cb), for CHAR (A) or
// WCHAR (W). `unit` is how much of a size one character takes.
#define NDKPI_PUT(verb, sizes, suffix, type, unit, appends) \
    static NTSTATUS RtlString##sizes##verb##NEx##suffix(type *Target, size_t Size, const type *Source, size_t Most, type **End, size_t *Left, ULONG Flags) { \
        return NdkpiPutString(Target, Size, sizeof(type), unit, appends, Source, Most / unit, NULL, End, Left, Flags); \
    } \
    static NTSTATUS RtlString##sizes##verb##Ex##suffix(type *Target, size_t Size, const type *Source, type **End, size_t *Left, ULONG Flags) { \
        return RtlString##sizes##verb##NEx##suffix(Target, Size, Source, SIZE_MAX, End, Left, Flags); \
    } \
    static NTSTATUS RtlString##sizes##verb##N##suffix(type *Target, size_t Size, const type *Source, size_t Most) { \
        return RtlString##sizes##verb##NEx##suffix(Target, Size, Source, Most, NULL, NULL, 0); \
    } \
    static NTSTATUS RtlString##sizes##verb##suffix(type *Target, size_t Size, const type *Source) { \
        return RtlString##sizes##verb##N##suffix(Target, Size, Source, SIZE_MAX); \
    }

#define NDKPI_STRINGS(sizes, suffix, type, unit) \
    NDKPI_PUT(Copy, sizes, suffix, type, unit, FALSE) \
    NDKPI_PUT(Cat, sizes, suffix, type, unit, TRUE) \
    static NTSTATUS RtlString##sizes##VPrintfEx##suffix(type *Target, size_t Size, type **End, size_t *Left, ULONG Flags, const type *Format, va_list Arguments) { \
        return NdkpiPutString(Target, Size, sizeof(type), unit, FALSE, Format, 0, &Arguments, End, Left, Flags); \
    } \
    static NTSTATUS RtlString##sizes##VPrintf##suffix(type *Target, size_t Size, const type *Format, va_list Arguments) { \
        return RtlString##sizes##VPrintfEx##suffix(Target, Size, NULL, NULL, 0, Format, Arguments); \
    } \
    static NTSTATUS RtlString##sizes##PrintfEx##suffix(type *Target, size_t Size, type **End, size_t *Left, ULONG Flags, const type *Format, ...) { \
        return RtlString##sizes##VPrintfEx##suffix(Target, Size, End, Left, Flags, Format, NDKPI_ARGUMENTS_AFTER(Format)); \
    } \
    static NTSTATUS RtlString##sizes##Printf##suffix(type *Target, size_t Size, const type *Format, ...) { \
        return RtlString##sizes##VPrintf##suffix(Target, Size, Format, NDKPI_ARGUMENTS_AFTER(Format)); \
    } \
    static NTSTATUS RtlString##sizes##Length##suffix(const type *Text, size_t Most, size_t *Length) { \
        return NdkpiMeasureString(Text, Most, sizeof(type), unit, Length); \
    }

NDKPI_STRINGS(Cch, A, CHAR, 1)
NDKPI_STRINGS(Cch, W, WCHAR, 1)
NDKPI_STRINGS(Cb, A, CHAR, 1)
NDKPI_STRINGS(Cb, W, WCHAR, 2)
