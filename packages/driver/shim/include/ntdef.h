// The basic types and macros of x64 Windows.
#pragma once
#include "sal.h"
#include "stdint.h"

#define NTDDI_WIN7 0x06010000
#define NTDDI_WIN8 0x06020000
#define NTDDI_WINBLUE 0x06030000
#define NTDDI_WIN10 0x0A000000
#define NTDDI_WIN10_RS1 0x0A000002
#define NTDDI_WIN10_RS2 0x0A000003
#define NTDDI_WIN10_RS3 0x0A000004
#define NTDDI_WIN10_RS4 0x0A000005
#define NTDDI_WIN10_RS5 0x0A000006
#define NTDDI_WIN10_19H1 0x0A000007
#define NTDDI_WIN10_VB 0x0A000008
#define NTDDI_WIN10_FE 0x0A00000A
#define _WIN32_WINNT_WIN7 0x0601
#define _WIN32_WINNT_WIN8 0x0602
#define _WIN32_WINNT_WINBLUE 0x0603
#define _WIN32_WINNT_WIN10 0x0A00
#ifndef NTDDI_VERSION
#define NTDDI_VERSION NTDDI_WIN10_FE
#endif
#ifndef _WIN32_WINNT
#define _WIN32_WINNT 0x0A00
#endif

#define IN
#define OUT
#define OPTIONAL
#define NOTHING
#define UNALIGNED
#define NTAPI
#define FASTCALL
#define NTSYSAPI
#define NTKERNELAPI
#define DECLSPEC_IMPORT
#define EXTERN_C extern
#define EXTERN_C_START
#define EXTERN_C_END
#define CONST const
#define VOID void
#define FORCEINLINE __forceinline
#define DECLSPEC_NOINLINE
#define DECLSPEC_NORETURN __attribute__((noreturn))
#define DECLSPEC_SELECTANY __attribute__((weak))
#define DECLSPEC_ALIGN(bytes) __attribute__((aligned(bytes)))
#define SYSTEM_CACHE_ALIGNMENT_SIZE 64
#define MEMORY_ALLOCATION_ALIGNMENT 16
#define DECLSPEC_CACHEALIGN DECLSPEC_ALIGN(SYSTEM_CACHE_ALIGNMENT_SIZE)
#define POINTER_ALIGNMENT DECLSPEC_ALIGN(8)
#define DUMMYSTRUCTNAME
#define DUMMYUNIONNAME
#define ANYSIZE_ARRAY 1

typedef void *PVOID, *PVOID64, *LPVOID, *HANDLE, **PHANDLE;
typedef char CHAR, CCHAR, *PCHAR, *PCH, *PSTR, *PSZ, *LPSTR;
typedef const char *PCCH, *PCSTR, *PCSZ, *LPCSTR;
typedef wchar_t WCHAR, *PWCHAR, *PWCH, *PWSTR, *LPWSTR, *PZZWSTR;
typedef const wchar_t *PCWCH, *PCWSTR, *LPCWSTR;
typedef signed char INT8, *PINT8;
typedef unsigned char UCHAR, *PUCHAR, UINT8, *PUINT8, BYTE, *PBYTE, BOOLEAN, *PBOOLEAN, KIRQL, *PKIRQL;
typedef const unsigned char *PCUCHAR;
typedef short SHORT, *PSHORT, CSHORT, INT16, *PINT16;
typedef unsigned short USHORT, *PUSHORT, UINT16, *PUINT16, WORD;
typedef int INT, *PINT, INT32, *PINT32, LONG, *PLONG, LONG32, BOOL, NTSTATUS, *PNTSTATUS, HRESULT;
typedef unsigned int UINT, *PUINT, UINT32, *PUINT32, ULONG, *PULONG, ULONG32, *PULONG32, DWORD, *PDWORD, CLONG, LOGICAL, ACCESS_MASK;
typedef long long LONGLONG, *PLONGLONG, LONG64, *PLONG64, INT64, *PINT64, LONG_PTR, *PLONG_PTR, INT_PTR, SSIZE_T;
typedef unsigned long long ULONGLONG, *PULONGLONG, ULONG64, *PULONG64, UINT64, *PUINT64, DWORD64, DWORDLONG;
typedef ULONG64 ULONG_PTR, *PULONG_PTR, UINT_PTR, DWORD_PTR, SIZE_T, *PSIZE_T, KAFFINITY, *PKAFFINITY;
typedef double DOUBLE;

typedef union _LARGE_INTEGER {
    struct { ULONG LowPart; LONG HighPart; };
    struct { ULONG LowPart; LONG HighPart; } u;
    LONGLONG QuadPart;
} LARGE_INTEGER, *PLARGE_INTEGER, PHYSICAL_ADDRESS, *PPHYSICAL_ADDRESS;
typedef union _ULARGE_INTEGER {
    struct { ULONG LowPart, HighPart; };
    struct { ULONG LowPart, HighPart; } u;
    ULONGLONG QuadPart;
} ULARGE_INTEGER, *PULARGE_INTEGER;
typedef struct _LUID { ULONG LowPart; LONG HighPart; } LUID, *PLUID;
typedef struct _GUID { ULONG Data1; USHORT Data2, Data3; UCHAR Data4[8]; } GUID, *PGUID, *LPGUID, UUID;
typedef const GUID *LPCGUID, *REFGUID;
typedef struct _LIST_ENTRY { struct _LIST_ENTRY *Flink, *Blink; } LIST_ENTRY, *PLIST_ENTRY;
typedef struct _SINGLE_LIST_ENTRY { struct _SINGLE_LIST_ENTRY *Next; } SINGLE_LIST_ENTRY, *PSINGLE_LIST_ENTRY;
typedef struct _STRING { USHORT Length, MaximumLength; PCHAR Buffer; } STRING, *PSTRING, ANSI_STRING, *PANSI_STRING;
typedef struct _UNICODE_STRING { USHORT Length, MaximumLength; PWCH Buffer; } UNICODE_STRING, *PUNICODE_STRING;
typedef const ANSI_STRING *PCANSI_STRING;
typedef const UNICODE_STRING *PCUNICODE_STRING;
typedef struct _GROUP_AFFINITY { KAFFINITY Mask; USHORT Group, Reserved[3]; } GROUP_AFFINITY, *PGROUP_AFFINITY;
typedef struct _PROCESSOR_NUMBER { USHORT Group; UCHAR Number, Reserved; } PROCESSOR_NUMBER, *PPROCESSOR_NUMBER;
typedef struct _OBJECT_ATTRIBUTES {
    ULONG Length;
    HANDLE RootDirectory;
    PUNICODE_STRING ObjectName;
    ULONG Attributes;
    PVOID SecurityDescriptor, SecurityQualityOfService;
} OBJECT_ATTRIBUTES, *POBJECT_ATTRIBUTES;
typedef enum _EVENT_TYPE { NotificationEvent, SynchronizationEvent } EVENT_TYPE;
typedef enum _TIMER_TYPE { NotificationTimer, SynchronizationTimer } TIMER_TYPE;
typedef enum _WAIT_TYPE { WaitAll, WaitAny } WAIT_TYPE;

#define FALSE 0
#define TRUE 1
#define ANSI_NULL ((CHAR)0)
#define UNICODE_NULL ((WCHAR)0)
#define MAXCHAR 0x7F
#define MAXUCHAR 0xFF
#define MAXSHORT 0x7FFF
#define MAXUSHORT 0xFFFF
#define MINLONG 0x80000000
#define USHORT_MAX 0xFFFF
#define ULONGLONG_MAX ULLONG_MAX
#define SIZE_T_MAX ULLONG_MAX
#define MAXLONG 0x7FFFFFFF
#define MAXULONG 0xFFFFFFFF
#define MAXLONGLONG LLONG_MAX
#define MAXULONGLONG ULLONG_MAX
#define MAXLONG64 LLONG_MAX
#define MAXULONG64 ULLONG_MAX
#define MAXULONG_PTR ULLONG_MAX
#define MAXSIZE_T ULLONG_MAX
#define MAXUINT8 ((UINT8)0xFF)
#define MAXUINT16 ((UINT16)0xFFFF)
#define MAXUINT32 UINT_MAX
#define MAXUINT64 ULLONG_MAX
#define MAXINT32 INT_MAX
#define MAXUINT UINT_MAX
#define MAXINT INT_MAX
#define ALL_PROCESSOR_GROUPS 0xFFFF
#define UNICODE_STRING_MAX_BYTES ((USHORT)65534)
#define UNICODE_STRING_MAX_CHARS 32767

#define NT_SUCCESS(status) ((NTSTATUS)(status) >= 0)
#define NT_INFORMATION(status) ((ULONG)(status) >> 30 == 1)
#define NT_WARNING(status) ((ULONG)(status) >> 30 == 2)
#define NT_ERROR(status) ((ULONG)(status) >> 30 == 3)

#define C_ASSERT(condition) _Static_assert(condition, #condition)
#define FIELD_OFFSET(type, field) ((LONG)offsetof(type, field))
#define UFIELD_OFFSET(type, field) ((ULONG)offsetof(type, field))
#define RTL_FIELD_SIZE(type, field) sizeof(((type *)0)->field)
#define RTL_SIZEOF_THROUGH_FIELD(type, field) (FIELD_OFFSET(type, field) + RTL_FIELD_SIZE(type, field))
#define TYPE_ALIGNMENT(type) _Alignof(type)
#define CONTAINING_RECORD(address, type, field) ((type *)((PCHAR)(address) - offsetof(type, field)))
#define RTL_NUMBER_OF(array) (sizeof(array) / sizeof((array)[0]))
#define RTL_NUMBER_OF_FIELD(type, field) RTL_NUMBER_OF(((type *)0)->field)
#define ARRAYSIZE RTL_NUMBER_OF
#define _countof RTL_NUMBER_OF
#define RTL_BITS_OF(thing) (8 * sizeof(thing))
#define ARGUMENT_PRESENT(pointer) ((ULONG_PTR)(pointer) != 0)
#define UNREFERENCED_PARAMETER(name) ((void)(name))
#define DBG_UNREFERENCED_PARAMETER UNREFERENCED_PARAMETER
#define DBG_UNREFERENCED_LOCAL_VARIABLE UNREFERENCED_PARAMETER
#define min(a, b) (((a) < (b)) ? (a) : (b))
#define max(a, b) (((a) > (b)) ? (a) : (b))
#define FlagOn(flags, flag) ((flags) & (flag))
#define BooleanFlagOn(flags, flag) ((BOOLEAN)(FlagOn(flags, flag) != 0))
#define SetFlag(flags, flag) ((flags) |= (flag))
#define ClearFlag(flags, flag) ((flags) &= ~(flag))
#define Add2Ptr(pointer, bytes) ((PVOID)((PUCHAR)(pointer) + (bytes)))
#define LOWORD(value) ((USHORT)(ULONG_PTR)(value))
#define HIWORD(value) ((USHORT)((ULONG_PTR)(value) >> 16))
#define MAKELONG(low, high) ((LONG)(LOWORD(low) | (ULONG)LOWORD(high) << 16))
#define TEXT(text) L##text
#define DEFINE_ENUM_FLAG_OPERATORS(type)
#define Int32x32To64(a, b) ((LONGLONG)(LONG)(a) * (LONG)(b))
#define UInt32x32To64(a, b) ((ULONGLONG)(ULONG)(a) * (ULONG)(b))
#define PtrToUlong(pointer) ((ULONG)(ULONG_PTR)(pointer))
#define PtrToLong(pointer) ((LONG)(LONG_PTR)(pointer))
#define PtrToUshort(pointer) ((USHORT)(ULONG_PTR)(pointer))
#define ULongToPtr(value) ((PVOID)(ULONG_PTR)(ULONG)(value))
#define LongToPtr(value) ((PVOID)(LONG_PTR)(LONG)(value))
#define PtrToUint PtrToUlong
#define PtrToInt PtrToLong
#define HandleToULong PtrToUlong
#define HandleToUlong PtrToUlong
#define UlongToPtr ULongToPtr
#define UIntToPtr ULongToPtr
#define IntToPtr LongToPtr
#define ULongToHandle ULongToPtr

#define RTL_CONSTANT_STRING(text) { sizeof(text) - sizeof((text)[0]), sizeof(text), (PVOID)(text) }
#define DECLARE_CONST_UNICODE_STRING(name, text) const UNICODE_STRING name = RTL_CONSTANT_STRING(text)
#define DECLARE_UNICODE_STRING_SIZE(name, count) \
    WCHAR name##_buffer[count]; \
    UNICODE_STRING name = { 0, (count) * sizeof(WCHAR), name##_buffer }
#define DEFINE_GUID(name, a, b, c, ...) DECLSPEC_SELECTANY const GUID name = { a, b, c, { __VA_ARGS__ } }
#define IsEqualGUID(a, b) (memcmp(a, b, sizeof(GUID)) == 0)
#define InlineIsEqualGUID IsEqualGUID

#define OBJ_CASE_INSENSITIVE 0x40
#define OBJ_OPENIF 0x80
#define OBJ_KERNEL_HANDLE 0x200
#define InitializeObjectAttributes(attributes, name, flags, root, security) \
    { *(attributes) = (OBJECT_ATTRIBUTES){ sizeof(OBJECT_ATTRIBUTES), root, name, flags, security, NULL }; }

// NdkpiCause is declared by the translation of each __try.
#define try __try
#define except __except
#define finally __finally
#define leave __leave
#define EXCEPTION_EXECUTE_HANDLER 1
#define EXCEPTION_CONTINUE_SEARCH 0
#define GetExceptionCode() ((NTSTATUS)NdkpiCause)
#define AbnormalTermination() (NdkpiCause == 2)
