// Drivers with one mistake each. "HERE" marks its line. `says` may name other marked lines, as {MARK}.
// `depth` counts the frames of kit.h above that line.
import { expect } from "vitest";

const test = (body, before = "") => `${before}\nstatic VOID Test(VOID) {\n${body}\n}\n`;
const inDpc = (body, before = "", after = "SLEEP(1000);") =>
  test(
    `${before} KeInitializeDpc(&Dpc, OnDpc, NULL); KeInsertQueueDpc(&Dpc, NULL, NULL); ${after}`,
    `static CALL *Shared; static KDPC Dpc; static VOID OnDpc(PKDPC D, PVOID C, PVOID X, PVOID Y) {\n${body}\n}`,
  );
const LOCK = "KSPIN_LOCK lock; KIRQL irql; KeInitializeSpinLock(&lock);";

// biome-ignore format: one driver after another
export const PLANTED = [
  // Memory
  { name: "a field of NULL", rule: "null-access", says: "NULL pointer, at offset 8",
    source: test(`LIST_ENTRY *entry = NULL;
      entry->Blink = entry; /* HERE */`) },
  { name: "an allocation that is not checked", rule: "null-access", faults: true,
    source: test(`for (int i = 0; i < 9; i++) { PVOID p = NEW(8); if (p) ExFreePool(p); }
      PULONG last = NEW(8);
      *last = 1; /* HERE */
      ExFreePool(last);`) },
  { name: "a NULL callback", rule: "null-access", says: "called through a NULL pointer",
    source: test("OnUnload(); /* HERE */") },
  { name: "a pointer in new pool", rule: "wild-access", says: "0xCDCDCDCDCDCDCDCD",
    source: test(`PULONG *p = NEW(8);
      **p = 1; /* HERE */`) },
  { name: "an address above 4 GiB, whose low half is valid", rule: "wild-access",
    source: test(`PUCHAR p = NEW(8);
      p[1LL << 32] = 1; /* HERE */`) },
  { name: "a write to a string literal", rule: "wild-access", says: "constant data",
    source: test(`PCHAR text = "fixed";
      text[0] = 'm'; /* HERE */`) },
  { name: "one byte too far", rule: "pool-overrun", says: 'offset 13, past the end of 13 bytes of pool with the tag "Test". It was allocated at {MADE}',
    source: test(`PUCHAR p = NEW(13); /* MADE */
      for (int i = 0; i <= 13; i++)
        p[i] = 0; /* HERE */`) },
  { name: "one byte before the start", rule: "pool-overrun", says: "1 byte before the start",
    source: test(`PUCHAR p = NEW(4096);
      p[-1] = 0; /* HERE */`) },
  { name: "too long a copy", rule: "pool-overrun", says: "wrote 17 bytes",
    source: test(`UCHAR from[17] = { 0 }; PVOID to = NEW(16);
      RtlCopyMemory(to, from, sizeof(from)); /* HERE */`) },
  { name: "a length that has wrapped round", rule: "pool-overrun",
    source: test(`SIZE_T used = 17;
      RtlZeroMemory(NEW(16), 16 - used); /* HERE */`) },
  { name: "a read after the free", rule: "use-after-free", says: "allocated at {MADE}.*freed at {FREED}",
    source: test(`PULONG p = NEW(8); /* MADE */
      ExFreePoolWithTag(p, TAG); /* FREED */
      EntryStatus = *p; /* HERE */`) },
  { name: "a copy of a freed structure", rule: "use-after-free",
    source: test(`NDK_ADAPTER_INFO *p = NEW(sizeof(*p)), copy; ExFreePool(p);
      copy = *p; /* HERE */`) },
  { name: "an entry after its return to a lookaside list", rule: "use-after-free",
    source: test(`static NPAGED_LOOKASIDE_LIST list; ExInitializeNPagedLookasideList(&list, NULL, NULL, 0, 32, TAG, 0);
      PULONG p = ExAllocateFromNPagedLookasideList(&list); ExFreeToNPagedLookasideList(&list, p);
      *p = 1; /* HERE */`) },
  { name: "a context that is used after its event is set", rule: "use-after-free", needs: ["thread-switch"],
    source: inDpc(`KeSetEvent(&Shared->Done, 0, FALSE);
      Shared->Status = 0; /* HERE */`, "Shared = Begin(NEW(sizeof(CALL)));", "WAIT(&Shared->Done); ExFreePool(Shared);") },
  { name: "an event on a stack that has returned", rule: "use-after-free", says: "function that has returned",
    source: test("HANDLE t; GiveUp(&t); Join(t);", `static VOID Late(PVOID event) { SLEEP(5000);
      KeSetEvent(event, 0, FALSE); /* HERE */
      }
      static VOID GiveUp(HANDLE *t) { CHAR pad[4096]; EVENT(e); *t = Start(Late, &e); KeWaitForSingleObject(&e, Executive, KernelMode, FALSE, MICROSECONDS(1)); }`) },
  { name: "pool that holds a running timer", rule: "use-after-free", says: "timer that was set at {SET}",
    source: test(`PKTIMER timer = NEW(sizeof(*timer)); KeInitializeTimer(timer);
      KeSetTimer(timer, *MICROSECONDS(1000000), NULL); /* SET */
      ExFreePool(timer); /* HERE */`) },
  { name: "the RegistryPath after DriverEntry", rule: "use-after-free", says: "RegistryPath",
    source: test("OnUnload = Later;", "static VOID Later(VOID) { EntryStatus = Registry->Length; } /* HERE */") },
  { name: "a second free", rule: "double-free", says: "allocated at {MADE}.*freed at {FREED}",
    source: test(`PVOID p = NEW(8); /* MADE */
      ExFreePool(p); /* FREED */
      ExFreePool(p); /* HERE */`) },
  { name: "a receive into freed pool", rule: "use-after-free", says: "the adapter wrote 64 bytes.*freed at {FREED}",
    source: test(`Connect();
      NDK(B.Qp, NdkReceive, NULL, &B.Buffer.Sge, 1); /* HERE */
      ExFreePool(B.Buffer.Bytes); /* FREED */
      NDK(A.Qp, NdkSend, NULL, &A.Buffer.Sge, 1, 0); Next(&B);`) },
  { name: "a send from past the end of pool", rule: "pool-overrun", says: "the adapter read 64 bytes",
    source: test(`Connect(); BUFFER big = Lend(&A, NEW(60), 64, 0); NDK(B.Qp, NdkReceive, NULL, &B.Buffer.Sge, 1);
      NDK(A.Qp, NdkSend, NULL, &big.Sge, 1, 0); /* HERE */
      Next(&B);`) },
  { name: "a peer's write into freed pool", rule: "use-after-free", says: "For a peer", depth: 1,
    source: test(`Connect();
      BUFFER open = Lend(&B, NEW(64), 64, NDK_MR_FLAG_ALLOW_REMOTE_WRITE); /* HERE */
      ExFreePool(open.Bytes);
      NDK(A.Qp, NdkWrite, NULL, &A.Buffer.Sge, 1, (UINT64)open.Bytes, NDK(open.Mr, NdkGetRemoteTokenFromMr), 0); Next(&A);`) },
  { name: "recursion without end", rule: "stack-overflow",
    source: test("Deeper(0);", "static int Deeper(int n) { return Deeper(n + 1) + 1; } /* HERE */") },

  // IRQL, and other misuse of the kernel
  { name: "a wait under a spin lock", rule: "irql-too-high", says: "KeWaitForSingleObject was called at DISPATCH_LEVEL, above APC_LEVEL.*{TAKEN}",
    source: test(`${LOCK} EVENT(e);
      KeAcquireSpinLock(&lock, &irql); /* TAKEN */
      WAIT(&e); /* HERE */`) },
  { name: "paged code in a DPC", rule: "irql-too-high", says: "pageable function.*runs in a DPC", source: inDpc("PAGED_CODE(); /* HERE */") },
  { name: "a function of the section PAGE in a DPC", rule: "irql-too-high",
    source: `static VOID Paged(VOID) { /* HERE */\n}\n#pragma alloc_text(PAGE, Other, Paged)\n${inDpc("Paged();")}` },
  { name: "a paged allocation in a DPC", rule: "irql-too-high", source: inDpc("ExAllocatePool2(POOL_FLAG_PAGED, 8, TAG); /* HERE */") },
  { name: "paged pool under a spin lock", rule: "irql-too-high", says: "paged pool",
    source: test(`${LOCK} PULONG p = ExAllocatePoolWithTag(PagedPool, 8, TAG); *p = 1; KeAcquireSpinLock(&lock, &irql);
      *p = 2; /* HERE */`) },
  { name: "a DPC's lock in a thread", rule: "irql-too-low", source: test(`${LOCK}
      KeAcquireSpinLockAtDpcLevel(&lock); /* HERE */`) },
  { name: "a lock that is never released", rule: "invalid-kernel-call", says: "still held when DriverEntry ended",
    source: test(`static KSPIN_LOCK lock; KIRQL irql;
      KeAcquireSpinLock(&lock, &irql); /* HERE */`) },
  { name: "an event that was never initialised", rule: "invalid-kernel-call", says: "KeSetEvent was given an object that is not initialised",
    source: test(`static KEVENT event;
      KeSetEvent(&event, 0, FALSE); /* HERE */`) },
  { name: "a work item that is queued twice", rule: "invalid-kernel-call",
    source: test(`PIO_WORKITEM item = IoAllocateWorkItem(NULL); IoQueueWorkItem(item, Work, DelayedWorkQueue, NULL);
      IoQueueWorkItem(item, Work, DelayedWorkQueue, NULL); /* HERE */
      SLEEP(1000); IoFreeWorkItem(item);`, "static VOID Work(PDEVICE_OBJECT D, PVOID C) {}") },
  { name: "an MDL that is freed while locked", rule: "invalid-kernel-call",
    source: test(`PMDL mdl = IoAllocateMdl(&Driver, 8, FALSE, FALSE, NULL); MmProbeAndLockPages(mdl, KernelMode, IoReadAccess);
      IoFreeMdl(mdl); /* HERE */`) },

  // Hangs
  { name: "a lost wake-up", rule: "hang", says: "interface 1: CQ 1 holds 1 completion, but is not armed",
    source: test(`Connect(); NDK(B.Qp, NdkReceive, NULL, &B.Buffer.Sge, 1); NDK(A.Qp, NdkSend, NULL, &A.Buffer.Sge, 1, 0);
      WAIT(&A.Notified); /* HERE */`) },
  { name: "a count that is never reached", rule: "hang", says: "count-only moderation waits for 16",
    source: test(`Connect(); NDK(B.Cq, NdkControlCqInterruptModeration, MAXULONG, 16); NDK(B.Cq, NdkArmCq, NDK_CQ_NOTIFY_ANY); SLEEP(1000);
      NDK(B.Qp, NdkReceive, NULL, &B.Buffer.Sge, 1); NDK(A.Qp, NdkSend, NULL, &A.Buffer.Sge, 1, 0);
      WAIT(&B.Notified); /* HERE */
      Part();`) },
  { name: "a work item that waits for ever", rule: "hang", says: "A work item waits for an event",
    source: test("static WORK_QUEUE_ITEM item; ExInitializeWorkItem(&item, Work, NULL); ExQueueWorkItem(&item, DelayedWorkQueue);",
      `static VOID Work(PVOID C) { EVENT(never);
      WAIT(&never); /* HERE */
      }`) },
  { name: "a sleep in a loop that nothing ends", rule: "hang", says: "only timers, time-outs or polling still go on",
    source: test("while (!OnUnload) SLEEP(10000); /* HERE */") },
  { name: "a lock that its holder takes again", rule: "deadlock",
    source: test(`${LOCK} KeAcquireSpinLock(&lock, &irql);
      KeAcquireSpinLockAtDpcLevel(&lock); /* HERE */`) },
  { name: "two locks in two orders", rule: "deadlock", says: "Each of these waits for the next.*{OTHER}", needs: ["thread-switch"],
    source: test(`HANDLE t = Start(Forward, NULL); KIRQL irql; KeAcquireSpinLock(&Second, &irql);
      KeAcquireSpinLockAtDpcLevel(&First); /* OTHER */
      KeReleaseSpinLockFromDpcLevel(&First); KeReleaseSpinLock(&Second, irql); Join(t);`,
      `static KSPIN_LOCK First, Second; static VOID Forward(PVOID C) { KIRQL irql; KeAcquireSpinLock(&First, &irql);
      KeAcquireSpinLockAtDpcLevel(&Second); /* HERE */
      KeReleaseSpinLockFromDpcLevel(&Second); KeReleaseSpinLock(&First, irql); }`) },
  { name: "a lost wake-up under a time-out", rule: "driver-entry-failed", says: "timed out, while interface 1 CQ 1 holds 1 completion",
    source: test(`Connect(); NDK(A.Qp, NdkReceive, NULL, NULL, 0); NDK(A.Qp, NdkFlush);
      KeWaitForSingleObject(&A.Notified, Executive, KernelMode, FALSE, MICROSECONDS(5000000)); /* HERE */
      Part(); EntryStatus = STATUS_IO_TIMEOUT;`) },
  { name: "a loop on a flag", rule: "endless-spin", source: test(`static volatile LONG flag;
      while (!flag) {} /* HERE */`) },
  { name: "a DPC that queues itself for ever", rule: "endless-spin", says: "after DriverUnload", runs: 3,
    source: inDpc("KeInsertQueueDpc(D, NULL, NULL); /* HERE */") },
  { name: "an empty loop", rule: "endless-spin", source: test("for (;;) {} /* HERE */") },
  { name: "a loop on an empty CQ", rule: "endless-spin", source: test(`NDK_RESULT result; OpenSide(&A, 1);
      while (!NDK(A.Cq, NdkGetCqResults, &result, 1)) {} /* HERE */`) },

  // What is left
  { name: "pool", rule: "left-at-unload", says: '24 bytes of pool with the tag "Test", and 2 more',
    source: test("for (int i = 0; i < 3; i++) NEW(24); /* HERE */") },
  { name: "an MDL", rule: "left-at-unload", says: "the MDL", source: test("IoAllocateMdl(&Driver, 8, FALSE, FALSE, NULL); /* HERE */") },
  { name: "pool on a path that only a fault takes", rule: "left-at-unload", says: "after DriverEntry had failed", faults: true,
    source: test(`PVOID first = NEW(8); /* HERE */
      PVOID second = first ? NEW(8) : NULL;
      if (!second) { EntryStatus = STATUS_INSUFFICIENT_RESOURCES; return; }
      ExFreePool(first); ExFreePool(second);`) },
  { name: "a periodic timer", rule: "left-at-unload", source: test(`static KTIMER timer; KeInitializeTimer(&timer);
      KeSetTimerEx(&timer, *MICROSECONDS(1), 1, NULL); /* HERE */`) },
  { name: "an adapter", rule: "object-never-closed", depth: 1, source: test("Open(1); /* HERE */") },
  { name: "a domain, under its adapter's close", rule: "object-never-closed", source: test(`NDK_ADAPTER *adapter = Open(1); NDK_PD *pd;
      MAKE(pd, adapter, NdkCreatePd); /* HERE */
      Shut(adapter);`) },

  // Assertions and bug checks
  { name: "a false assertion", rule: "assertion-failed", says: "false: Driver == NULL. It is set", source: test('ASSERTMSG("It is set", Driver == NULL); /* HERE */') },
  { name: "a bug check", rule: "bug-check", says: "0xE2 \\(0x1, 0x2, 0x3, 0x4\\)", source: test("KeBugCheckEx(MANUALLY_INITIATED_CRASH, 1, 2, 3, 4); /* HERE */") },
  { name: "a probe of the kernel's memory, with no handler", rule: "bug-check", says: "ProbeForRead raised STATUS_ACCESS_VIOLATION",
    source: test("ProbeForRead(&Driver, 8, 1); /* HERE */") },
  { name: "a handler that unlocks what was not locked", rule: "invalid-kernel-call", faults: true,
    source: test(`MDL *mdl = IoAllocateMdl(&Driver, 8, FALSE, FALSE, NULL); if (!mdl) return;
      __try { MmProbeAndLockPages(mdl, KernelMode, IoReadAccess); } __except (EXCEPTION_EXECUTE_HANDLER) {}
      MmUnlockPages(mdl); /* HERE */
      IoFreeMdl(mdl);`) },
  { name: "a division by zero", rule: "bug-check", says: "divided by zero", source: test("EntryStatus = 1 / EntryStatus; /* HERE */") },
  { name: "an entry that is removed twice", rule: "bug-check", source: test(`LIST_ENTRY head, entry; InitializeListHead(&head); InsertTailList(&head, &entry); RemoveEntryList(&entry);
      RemoveEntryList(&entry); /* HERE */`) },
  { name: "an interface that is not there", rule: "driver-entry-failed", says: "--interface 9=ADDRESS", depth: 1, source: test("Open(9); /* HERE */") },
  { name: "a DriverEntry that fails by itself, under faults too", rule: "driver-entry-failed", says: "STATUS_UNSUCCESSFUL", faults: true, isUnplaced: true,
    source: test("PVOID p = NEW(8); if (p) ExFreePool(p); EntryStatus = STATUS_UNSUCCESSFUL;") },

  // The verifier's rules
  { name: "a query in a callback", rule: "irql-too-high", says: "NdkQueryAdapterInfo was called at IRQL 2",
    source: inDpc(`NDK_ADAPTER_INFO info; ULONG size = sizeof(info);
      NDK(A.Adapter, NdkQueryAdapterInfo, &info, &size); /* HERE */`, "OpenSide(&A, 1);", "SLEEP(1000); CloseSide(&A);") },
  { name: "a mix of MAXULONG", rule: "invalid-moderation-mix", source: test(`OpenSide(&A, 1);
      NDK(A.Cq, NdkControlCqInterruptModeration, MAXULONG, MAXULONG); /* HERE */`) },
  { name: "moderation without the flag", rule: "moderation-without-flag", adapter: "unmoderated", source: test(`OpenSide(&A, 1);
      NDK(A.Cq, NdkControlCqInterruptModeration, 10, 10); /* HERE */`) },
  { name: "a CQ after its close", rule: "use-after-close", says: "closed at {CLOSED}", source: test(`NDK_ADAPTER *adapter = Open(1); NDK_CQ *cq; MAKE(cq, adapter, NdkCreateCq, 4, Notify, NULL, NULL);
      CLOSE(cq); /* CLOSED */
      NDK(cq, NdkArmCq, NDK_CQ_NOTIFY_ANY); /* HERE */`) },
  { name: "an arm of no type", rule: "invalid-argument", source: test(`OpenSide(&A, 1);
      NDK(A.Cq, NdkArmCq, 7); /* HERE */`) },
  { name: "a CQ in the place of a queue pair", rule: "invalid-argument", says: "another kind of object as its pNdkQp", source: test(`OpenSide(&A, 1);
      A.Qp->Dispatch->NdkFlush((NDK_QP *)A.Cq); /* HERE */`) },
  { name: "an MDL that was never built", rule: "invalid-argument", source: test(`NDK_MR *mr; OpenSide(&A, 1); MAKE(mr, A.Pd, NdkCreateMr, FALSE);
      ASK(mr, NdkRegisterMr, IoAllocateMdl(&Driver, 8, FALSE, FALSE, NULL), 8, 0); /* HERE */`) },
  { name: "the MDL of a region that is registered", rule: "memory-released-in-use", source: test(`OpenSide(&A, 1);
      IoFreeMdl(A.Buffer.Mdl); /* HERE */`) },
  { name: "too deep a CQ", rule: "over-limit", adapter: "mlx5", source: test(`NDK_CQ *cq; NDK_ADAPTER *adapter = Open(1);
      MAKE(cq, adapter, NdkCreateCq, 1 << 30, Notify, NULL, NULL); /* HERE */`) },
  { name: "a confirmation before the connect, whose failure ends in an assertion", rule: "call-out-of-order", source: test(`OpenSide(&A, 1); MAKE(A.Connector, A.Adapter, NdkCreateConnector);
      OK(ASK(A.Connector, NdkCompleteConnect, NULL, NULL)); /* HERE */`) },
  { name: "a buffer that changes under its send", rule: "send-buffer-reused", source: test(`Connect(); NDK(B.Qp, NdkReceive, NULL, &B.Buffer.Sge, 1);
      NDK(A.Qp, NdkSend, NULL, &A.Buffer.Sge, 1, 0); /* HERE */
      A.Buffer.Bytes[0]++; Next(&A); Next(&B); Part();`) },
  { name: "a chain that is not ended", rule: "deferred-chain-not-ended", source: test(`Connect(); NDK(B.Qp, NdkReceive, NULL, &B.Buffer.Sge, 1);
      NDK(A.Qp, NdkSend, NULL, &A.Buffer.Sge, 1, NDK_OP_FLAG_DEFER); /* HERE */
      Part();`) },
  { name: "two threads that post without a lock", rule: "overlapping-calls", needs: ["thread-switch"],
    source: test("OpenSide(&A, 1); HANDLE t = Start(Post, NULL); Post(NULL); Join(t); CloseSide(&A);", `static VOID Post(PVOID C) { for (int i = 0; i < 4; i++)
      NDK(A.Qp, NdkReceive, NULL, &A.Buffer.Sge, 1); /* HERE */
      }`) },
  { name: "an adapter's close in a callback", rule: "adapter-closed-in-callback", depth: 1,
    source: test("Connect(); OnNotified = Bye; NDK(A.Cq, NdkArmCq, NDK_CQ_NOTIFY_ANY); NDK(A.Qp, NdkSend, NULL, NULL, 0, 0); SLEEP(9000000);",
      "static VOID Bye(SIDE *S) { Shut(S->Adapter); } /* HERE */") },
  { name: "a creation that is taken to end inline", rule: "null-access", needs: [expect.stringMatching(/completion/)],
    source: test(`static CALL call; NDK_PD *pd = NULL; NDK_ADAPTER *adapter = Open(1); UINT32 token; NDK(adapter, NdkCreatePd, Created, Begin(&call), &pd);
      NDK(pd, NdkGetPrivilegedMemoryRegionToken, &token); /* HERE */
      CLOSE(pd); Shut(adapter);`) },
  { name: "pages that are taken to be adjacent", rule: "invalid-argument", needs: ["scattered-pages"],
    source: test(`Connect(); PVOID bytes = NEW(8192); PMDL mdl = IoAllocateMdl(bytes, 8192, FALSE, FALSE, NULL); MmBuildMdlForNonPagedPool(mdl);
      ULONG size = 32, offset; NDK_LOGICAL_ADDRESS_MAPPING *lam = NEW(size); CALL call; NDK_SGE sge = { .Length = 8192 };
      OK(End(&call, NDK(A.Adapter, NdkBuildLAM, mdl, 8192, Completed, Begin(&call), lam, &size, &offset)));
      sge.LogicalAddress = lam->AdapterPageArray[0]; NDK(A.Pd, NdkGetPrivilegedMemoryRegionToken, &sge.MemoryRegionToken);
      NDK(A.Qp, NdkReceive, NULL, &sge, 1); /* HERE */
      NDK(A.Qp, NdkFlush); Next(&A); NDK(A.Adapter, NdkReleaseLAM, lam); Part(); IoFreeMdl(mdl); ExFreePool(lam); ExFreePool(bytes);`) },
];
