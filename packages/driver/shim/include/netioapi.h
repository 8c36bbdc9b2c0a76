// The host's network interfaces.
#pragma once
#include "ws2def.h"

#define NETIO_STATUS NTSTATUS
#define NETIO_SUCCESS NT_SUCCESS
#define NETIOAPI_API NTSTATUS
#define NET_IFINDEX_UNSPECIFIED 0
#define IFI_UNSPECIFIED 0
#define IF_MAX_STRING_SIZE 256
#define NDIS_IF_MAX_STRING_SIZE IF_MAX_STRING_SIZE
#define IF_MAX_PHYS_ADDRESS_LENGTH 32
#define IF_TYPE_ETHERNET_CSMACD 6

typedef ULONG NET_IFINDEX, *PNET_IFINDEX, IF_INDEX, *PIF_INDEX, IFTYPE;
typedef union _NET_LUID_LH {
    ULONG64 Value;
    struct { ULONG64 Reserved : 24, NetLuidIndex : 24, IfType : 16; } Info;
} NET_LUID, *PNET_LUID, IF_LUID, *PIF_LUID;

typedef enum { IpDadStateInvalid, IpDadStateTentative, IpDadStateDuplicate, IpDadStateDeprecated, IpDadStatePreferred } NL_DAD_STATE;
typedef struct _MIB_UNICASTIPADDRESS_ROW {
    SOCKADDR_INET Address;
    NET_LUID InterfaceLuid;
    NET_IFINDEX InterfaceIndex;
    ULONG PrefixOrigin, SuffixOrigin, ValidLifetime, PreferredLifetime;
    UINT8 OnLinkPrefixLength;
    BOOLEAN SkipAsSource;
    NL_DAD_STATE DadState;
    SCOPE_ID ScopeId;
    LARGE_INTEGER CreationTimeStamp;
} MIB_UNICASTIPADDRESS_ROW, *PMIB_UNICASTIPADDRESS_ROW;
typedef struct _MIB_UNICASTIPADDRESS_TABLE {
    ULONG NumEntries;
    MIB_UNICASTIPADDRESS_ROW Table[ANYSIZE_ARRAY];
} MIB_UNICASTIPADDRESS_TABLE, *PMIB_UNICASTIPADDRESS_TABLE;

#include "generated/netioapi.h"
