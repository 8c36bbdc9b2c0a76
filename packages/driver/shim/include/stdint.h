// What C's freestanding headers declare. Each of their names leads here.
#pragma once

typedef signed char int8_t;
typedef short int16_t;
typedef int int32_t;
typedef long long int64_t, intptr_t, ptrdiff_t, intmax_t;
typedef unsigned char uint8_t;
typedef unsigned short uint16_t, wchar_t;
typedef unsigned int uint32_t;
typedef unsigned long long uint64_t, uintptr_t, uintmax_t;
// clang has a size_t of its own, which is not the same type as SIZE_T.
#define size_t uint64_t

#define NULL ((void *)0)
#define offsetof(type, field) __builtin_offsetof(type, field)

typedef __builtin_va_list va_list;
#define va_start __builtin_va_start
#define va_arg __builtin_va_arg
#define va_copy __builtin_va_copy
#define va_end __builtin_va_end

#define CHAR_BIT 8
#define CHAR_MIN (-128)
#define CHAR_MAX 127
#define UCHAR_MAX 0xFF
#define SHRT_MIN (-32768)
#define SHRT_MAX 32767
#define USHRT_MAX 0xFFFF
#define INT_MIN (-2147483647 - 1)
#define INT_MAX 2147483647
#define UINT_MAX 0xFFFFFFFFU
#define LONG_MIN INT_MIN
#define LONG_MAX INT_MAX
#define ULONG_MAX UINT_MAX
#define LLONG_MIN (-9223372036854775807LL - 1)
#define LLONG_MAX 9223372036854775807LL
#define ULLONG_MAX 0xFFFFFFFFFFFFFFFFULL
#define SIZE_MAX ULLONG_MAX
#define INT8_MAX CHAR_MAX
#define INT16_MAX SHRT_MAX
#define INT32_MIN INT_MIN
#define INT32_MAX INT_MAX
#define INT64_MIN LLONG_MIN
#define INT64_MAX LLONG_MAX
#define UINT8_MAX UCHAR_MAX
#define UINT16_MAX USHRT_MAX
#define UINT32_MAX UINT_MAX
#define UINT64_MAX ULLONG_MAX
