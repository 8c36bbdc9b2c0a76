// Socket addresses.
#pragma once
#include "wdm.h"

#define AF_UNSPEC 0
#define AF_INET 2
#define AF_INET6 23
#define IPPROTO_TCP 6
#define IPPROTO_UDP 17
#define INADDR_ANY 0U
#define INADDR_LOOPBACK 0x7F000001
#define INADDR_BROADCAST 0xFFFFFFFF
#define INADDR_NONE 0xFFFFFFFF
#define INET_ADDRSTRLEN 22
#define INET6_ADDRSTRLEN 65

typedef USHORT ADDRESS_FAMILY;
typedef struct in_addr {
    union {
        struct { UCHAR s_b1, s_b2, s_b3, s_b4; } S_un_b;
        struct { USHORT s_w1, s_w2; } S_un_w;
        ULONG S_addr;
    } S_un;
} IN_ADDR, *PIN_ADDR;
typedef struct in6_addr { union { UCHAR Byte[16]; USHORT Word[8]; } u; } IN6_ADDR, *PIN6_ADDR;
#define s_addr S_un.S_addr
#define s6_addr u.Byte
#define s6_bytes u.Byte
#define s6_words u.Word

typedef struct { union { struct { ULONG Zone : 28, Level : 4; }; ULONG Value; }; } SCOPE_ID;
typedef struct sockaddr { ADDRESS_FAMILY sa_family; CHAR sa_data[14]; } SOCKADDR, *PSOCKADDR, *LPSOCKADDR;
typedef struct sockaddr_in {
    ADDRESS_FAMILY sin_family;
    USHORT sin_port;
    IN_ADDR sin_addr;
    CHAR sin_zero[8];
} SOCKADDR_IN, *PSOCKADDR_IN;
typedef struct sockaddr_in6 {
    ADDRESS_FAMILY sin6_family;
    USHORT sin6_port;
    ULONG sin6_flowinfo;
    IN6_ADDR sin6_addr;
    union { ULONG sin6_scope_id; SCOPE_ID sin6_scope_struct; };
} SOCKADDR_IN6, *PSOCKADDR_IN6;
typedef union _SOCKADDR_INET { SOCKADDR_IN Ipv4; SOCKADDR_IN6 Ipv6; ADDRESS_FAMILY si_family; } SOCKADDR_INET, *PSOCKADDR_INET;
typedef struct sockaddr_storage { ADDRESS_FAMILY ss_family; LONG64 Reserved[15]; } SOCKADDR_STORAGE, *PSOCKADDR_STORAGE;

static const IN_ADDR in4addr_any;
static const IN6_ADDR in6addr_any;

#define SS_PORT(address) (((PSOCKADDR_IN)(address))->sin_port)
#define INETADDR_PORT(address) (+SS_PORT(address))
#define INETADDR_SET_PORT(address, port) ((void)(SS_PORT(address) = (port)))
#define INET_SOCKADDR_LENGTH(family) ((family) == AF_INET ? sizeof(SOCKADDR_IN) : sizeof(SOCKADDR_IN6))
#define INET_ADDR_LENGTH(family) ((family) == AF_INET ? sizeof(IN_ADDR) : sizeof(IN6_ADDR))
#define SOCKADDR_SIZE INET_SOCKADDR_LENGTH
#define IN6_IS_ADDR_UNSPECIFIED(address) IN6_ADDR_EQUAL(address, &in6addr_any)
#define IN4_ADDR_EQUAL(a, b) ((a)->s_addr == (b)->s_addr)
#define IN6_ADDR_EQUAL(a, b) RtlEqualMemory(a, b, sizeof(IN6_ADDR))
#define IN4ADDR_SETSOCKADDR(target, address, port) ((void)(*(target) = (SOCKADDR_IN){ AF_INET, port, *(address) }))
#define IN4ADDR_SETANY(target) ((void)(*(target) = (SOCKADDR_IN){ AF_INET }))
#define IN6ADDR_SETANY(target) ((void)(*(target) = (SOCKADDR_IN6){ AF_INET6 }))

#include "generated/ws2def.h"
