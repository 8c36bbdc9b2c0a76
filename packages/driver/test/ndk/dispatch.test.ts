import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { GENERATED } from "../../../../scripts/c-interface/files.js";
import { ROOT } from "../../../../scripts/workspaces.js";
import { ENTRIES } from "../../src/ndk/interface.generated.ts";
import { expectClean, FIXTURES, reportOf, run, tools } from "../support/rig.ts";

test.for(Object.keys(GENERATED))('%s is what "npm run api" would write', (path) => {
  expect(readFileSync(join(ROOT, path), "utf8")).toBe(GENERATED[path]);
});

describe.skipIf(!tools)("a driver", () => {
  test.for(["ideal", "mlx5"])("can call every entry of %s, under any seed", async (adapter) => {
    const text = ["every-entry.c", "kit.h"]
      .map((name) => readFileSync(join(FIXTURES, name)))
      .join();
    const uncalled = ENTRIES.filter(
      ({ name }) => !name.startsWith("NdkClose") && !new RegExp(`\\b${name}\\b`).test(text),
    );
    expect(uncalled).toEqual([]);
    expectClean(await reportOf({ files: [join(FIXTURES, "every-entry.c")], adapter }));
  });

  test("finds its outputs unwritten until the completion routine runs", async () => {
    const source = `static ULONG Offset = 7, Size = 24; static LONG Ended; static CALL Call;
      static VOID OnBuilt(PVOID Context, NTSTATUS Status) { CHECK(Offset == 0); Ended = 1; Completed(Context, Status); }
      static VOID Test(VOID) {
        NDK_ADAPTER *adapter = Open(1); NDK_LOGICAL_ADDRESS_MAPPING lam;
        PVOID page = NEW(PAGE_SIZE); PMDL mdl = NdisAllocateMdl(NULL, page, 8);
        NTSTATUS status = NDK(adapter, NdkBuildLAM, mdl, 8, OnBuilt, Begin(&Call), &lam, &Size, &Offset);
        CHECK(status == STATUS_PENDING && !Ended ? Offset == 7 : Offset == 0);
        OK(End(&Call, status)); NDK(adapter, NdkReleaseLAM, &lam); IoFreeMdl(mdl); ExFreePool(page); Shut(adapter);
      }`;
    expectClean(await run(source, { runs: 60 }));
  });

  test("sees one CQ's callbacks one at a time, and none after its close, though they are held up", async () => {
    const source = `static LONG Inside, IsClosed; static EX_RUNDOWN_REF InUse;
      static VOID Linger(SIDE *Side) {
        NDK_RESULT result;
        CHECK(InterlockedIncrement(&Inside) == 1);
        if (ExAcquireRundownProtection(&InUse)) {
          while (NDK(Side->Cq, NdkGetCqResults, &result, 1)) {}
          NDK(Side->Cq, NdkArmCq, NDK_CQ_NOTIFY_ANY);
          ExReleaseRundownProtection(&InUse);
        }
        KeStallExecutionProcessor(3000);
        CHECK(InterlockedDecrement(&Inside) == 0 && !IsClosed);
      }
      static VOID Test(VOID) {
        Connect(); OnNotified = Linger; NDK(B.Cq, NdkArmCq, NDK_CQ_NOTIFY_ANY);
        for (int i = 0; i < 4; i++) { NDK(B.Qp, NdkReceive, NULL, NULL, 0); NDK(A.Qp, NdkSend, NULL, NULL, 0, 0); Next(&A); SLEEP(1000); }
        ExWaitForRundownProtectionRelease(&InUse);
        CloseSide(&A); CLOSE(B.Connector); CLOSE(B.Qp); CLOSE(B.Cq); IsClosed = 1;
        TakeBack(&B.Buffer); ExFreePool(B.Buffer.Bytes); CLOSE(B.Pd); CLOSE(Listener); Shut(B.Adapter);
      }`;
    expectClean(await run(source, { runs: 60 }));
  });

  test("may post from two threads under a lock", async () => {
    const source = `static KSPIN_LOCK Lock;
      static VOID Post(PVOID C) { KIRQL irql; for (int i = 0; i < 4; i++) {
        KeAcquireSpinLock(&Lock, &irql); OK(NDK(A.Qp, NdkReceive, NULL, &A.Buffer.Sge, 1)); KeReleaseSpinLock(&Lock, irql); } }
      static VOID Test(VOID) { OpenSide(&A, 1); HANDLE t = Start(Post, NULL); Post(NULL); Join(t); CloseSide(&A); }`;
    expectClean(await run(source, { runs: 60 }));
  });
});
