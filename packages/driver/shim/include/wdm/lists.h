#pragma once

typedef struct DECLSPEC_ALIGN(16) _SLIST_ENTRY { struct _SLIST_ENTRY *Next; } SLIST_ENTRY, *PSLIST_ENTRY;
typedef struct DECLSPEC_ALIGN(16) _SLIST_HEADER { ULONG64 Depth; PSLIST_ENTRY First; } SLIST_HEADER, *PSLIST_HEADER;

#define ExInitializeSListHead InitializeSListHead
#define QueryDepthSList ExQueryDepthSList
#define ExInterlockedPushEntrySList(head, entry, lock) InterlockedPushEntrySList(head, entry)
#define ExInterlockedPopEntrySList(head, lock) InterlockedPopEntrySList(head)
#define ExInterlockedFlushSList InterlockedFlushSList
#define RTL_STATIC_LIST_HEAD(name) LIST_ENTRY name = { &name, &name }
