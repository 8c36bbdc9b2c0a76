// The kernel. Types and macros are in wdm/, and the functions' declarations in generated/.
#pragma once
#include "ntdef.h"
#include "ntstatus.h"
#include "string.h"

#include "wdm/debugging.h"
#include "wdm/interlocked.h"
#include "wdm/lists.h"
#include "wdm/waiting.h"
#include "wdm/deferred.h"
#include "wdm/topology.h"
#include "wdm/memory.h"
#include "wdm/io.h"
#include "wdm/registry.h"
#include "wdm/rtl.h"
#include "wdm/arithmetic.h"

#include "generated/wdm.h"
