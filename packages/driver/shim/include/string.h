// The part of the C library that the Windows kernel exports. Each of its headers leads here.
#pragma once
#include "ntdef.h"
#include "wdm/primitives.h"
#include "generated/c-library.h"

#define _TRUNCATE ((size_t)-1)
