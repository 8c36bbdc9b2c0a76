// The kernel's C part, compiled as one file. "npm run api" declares each ROUTINE in include/generated.
#include <ndis.h>
#include <ntstrsafe.h>
#include <wdmsec.h>
#include <wskndk.h>

// Weak, so that a driver may bring its own.
#define ROUTINE __attribute__((weak))
#define CALLED_BY_RUNNER(name) __attribute__((export_name(#name))) name

#include "layouts.c"
#include "c-library.c"
#include "debugging.c"
#include "processors.c"
#include "time.c"
#include "waiting.c"
#include "locks.c"
#include "lists.c"
#include "pool.c"
#include "lookaside.c"
#include "mdls.c"
#include "objects.c"
#include "strings.c"
#include "safe-strings.c"
#include "bits.c"
#include "registry.c"
#include "registry-queries.c"
#include "devices.c"
#include "irps.c"
#include "cancel-safe.c"
#include "dpcs.c"
#include "work-items.c"
#include "timers.c"
#include "threads.c"
#include "addresses.c"
#include "interfaces.c"
#include "wsk.c"
#include "ndis.c"
#include "dispatch-tables.c"
#include "loader.c"
