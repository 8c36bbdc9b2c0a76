#pragma once

#define PASSIVE_LEVEL 0
#define LOW_LEVEL 0
#define APC_LEVEL 1
#define DISPATCH_LEVEL 2
#define HIGH_LEVEL 15
#define KeRaiseIrql(irql, old) (*(old) = KfRaiseIrql(irql))
#define KeRaiseIrqlToDpcLevel() KfRaiseIrql(DISPATCH_LEVEL)

#define NDKPI_CHECK(condition, text, message) \
    ((condition) ? TRUE : (NdkpiAssertionFailed(text, message, sizeof((message)[0])), FALSE))
#define NT_FRE_ASSERT(condition) ((void)NDKPI_CHECK(condition, #condition, ""))
#define NT_FRE_ASSERTMSG(message, condition) ((void)NDKPI_CHECK(condition, #condition, message))

#if DBG
#define NT_VERIFY(condition) NDKPI_CHECK(condition, #condition, "")
#define NT_VERIFYMSG(message, condition) NDKPI_CHECK(condition, #condition, message)
#define NT_ASSERT(condition) ((void)NDKPI_CHECK(condition, #condition, ""))
#define NT_ASSERTMSG(message, condition) ((void)NDKPI_CHECK(condition, #condition, message))
#define KdPrint(arguments) DbgPrint arguments
#define KdPrintEx(arguments) DbgPrintEx arguments
#define KdBreakPoint() DbgBreakPoint()
#else
#define NT_VERIFY(condition) ((condition) ? TRUE : FALSE)
#define NT_VERIFYMSG(message, condition) NT_VERIFY(condition)
#define NT_ASSERT(condition) ((void)0)
#define NT_ASSERTMSG(message, condition) ((void)0)
#define KdPrint(arguments) ((void)0)
#define KdPrintEx(arguments) ((void)0)
#define KdBreakPoint() ((void)0)
#endif

#define ASSERT NT_ASSERT
#define ASSERTMSG NT_ASSERTMSG
#define NT_ASSERTMSGW NT_ASSERTMSG
#define NT_VERIFYMSGW NT_VERIFYMSG
#define NT_ASSERT_ASSUME NT_ASSERT
#define RTL_VERIFY NT_VERIFY
#define RTL_VERIFYMSG NT_VERIFYMSG
#define RTL_SOFT_ASSERT NT_ASSERT
#define RTL_SOFT_ASSERTMSG NT_ASSERTMSG

// With a semicolon of its own, as some drivers write none after it.
#define PAGED_CODE() NdkpiPagedCode();
#define PAGED_CODE_LOCKED() NOTHING;
#define KD_DEBUGGER_ENABLED FALSE
#define KD_DEBUGGER_NOT_PRESENT TRUE
#define _ReturnAddress() NULL
#define __debugbreak DbgBreakPoint
#define __fastfail RtlFailFast

#define DPFLTR_ERROR_LEVEL 0
#define DPFLTR_WARNING_LEVEL 1
#define DPFLTR_TRACE_LEVEL 2
#define DPFLTR_INFO_LEVEL 3
#define DPFLTR_MASK 0x80000000
enum { DPFLTR_IHVDRIVER_ID = 77, DPFLTR_IHVNETWORK_ID = 80, DPFLTR_IHVBUS_ID = 82, DPFLTR_DEFAULT_ID = 101 };

#define FAST_FAIL_CORRUPT_LIST_ENTRY 3
#define FAST_FAIL_INVALID_ARG 5
#define FAST_FAIL_FATAL_APP_EXIT 7
#define FAST_FAIL_INVALID_REFERENCE_COUNT 14
#define IRQL_NOT_LESS_OR_EQUAL 0xA
#define BAD_POOL_CALLER 0xC2
#define DRIVER_VERIFIER_DETECTED_VIOLATION 0xC4
#define MANUALLY_INITIATED_CRASH 0xE2
#define DRIVER_VIOLATION 0x121
#define KERNEL_SECURITY_CHECK_FAILURE 0x139
#define BUGCODE_NDIS_DRIVER 0x7C
