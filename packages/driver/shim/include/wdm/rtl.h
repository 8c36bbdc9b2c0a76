#pragma once

#define RtlCopyMemory(target, source, bytes) memcpy(target, source, bytes)
#define RtlMoveMemory(target, source, bytes) memmove(target, source, bytes)
#define RtlFillMemory(target, bytes, value) memset(target, value, bytes)
#define RtlZeroMemory(target, bytes) memset(target, 0, bytes)
#define RtlEqualMemory(first, second, bytes) (memcmp(first, second, bytes) == 0)
#define RtlCopyBytes RtlCopyMemory
#define RtlCopyMemoryNonTemporal RtlCopyMemory
#define RtlCopyVolatileMemory RtlCopyMemory
#define RtlFillBytes RtlFillMemory
#define RtlZeroBytes RtlZeroMemory
#define RtlSecureZeroMemory RtlZeroMemory

#define RtlUshortByteSwap(value) __builtin_bswap16(value)
#define RtlUlongByteSwap(value) __builtin_bswap32(value)
#define RtlUlonglongByteSwap(value) __builtin_bswap64(value)
#define _byteswap_ushort RtlUshortByteSwap
#define _byteswap_ulong RtlUlongByteSwap
#define _byteswap_uint64 RtlUlonglongByteSwap
#define RtlConvertLongToLargeInteger(value) ((LARGE_INTEGER){ .QuadPart = (LONG)(value) })
#define RtlConvertUlongToLargeInteger(value) ((LARGE_INTEGER){ .QuadPart = (ULONG)(value) })

#define BitScanForward(index, mask) BitScanForward64(index, (ULONG)(mask))
#define BitScanReverse(index, mask) BitScanReverse64(index, (ULONG)(mask))
#define _BitScanForward BitScanForward
#define _BitScanReverse BitScanReverse
#define _BitScanForward64 BitScanForward64
#define _BitScanReverse64 BitScanReverse64

#define RtlPrefetchMemoryNonTemporal(source, bytes) ((void)(source))
#define PreFetchCacheLine(level, address) ((void)(address))
#define RtlIntPtrToUnicodeString RtlInt64ToUnicodeString
#define RtlInitStringEx RtlInitAnsiStringEx
#define RtlInitString RtlInitAnsiString
#define RtlInitEmptyAnsiString(string, buffer, bytes) ((void)(*(string) = (ANSI_STRING){ 0, bytes, buffer }))
#define RtlInitEmptyUnicodeString(string, buffer, bytes) ((void)(*(string) = (UNICODE_STRING){ 0, bytes, buffer }))
#define RtlAnsiStringToUnicodeSize(string) (((string)->Length + 1) * sizeof(WCHAR))
#define RtlUnicodeStringToAnsiSize(string) ((string)->Length / sizeof(WCHAR) + 1)

#define HASH_STRING_ALGORITHM_DEFAULT 0
#define HASH_STRING_ALGORITHM_X65599 1

typedef struct _RTL_BITMAP { ULONG SizeOfBitMap; PULONG Buffer; } RTL_BITMAP, *PRTL_BITMAP;
#define RtlCheckBit RtlTestBit

typedef struct _TIME_FIELDS { CSHORT Year, Month, Day, Hour, Minute, Second, Milliseconds, Weekday; } TIME_FIELDS, *PTIME_FIELDS;
typedef struct _OSVERSIONINFOW {
    ULONG dwOSVersionInfoSize, dwMajorVersion, dwMinorVersion, dwBuildNumber, dwPlatformId;
    WCHAR szCSDVersion[128];
} RTL_OSVERSIONINFOW, *PRTL_OSVERSIONINFOW, OSVERSIONINFOW;
