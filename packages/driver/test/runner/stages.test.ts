import { describe, expect, test } from "vitest";
import { faultyPlan } from "../../src/runner/plans.ts";
import { expectClean, run, tools } from "../support/rig.ts";

describe.skipIf(!tools)("a run", () => {
  test("unloads only when the work is done, and does so under timers and threads that never are", async () => {
    const source = `static KTIMER Watchdog; static volatile LONG Stops, Steps; static HANDLE Spinner; static WORK_QUEUE_ITEM Item;
      static VOID Spin(PVOID C) { while (!Stops) YieldProcessor(); }
      static VOID Step(PVOID C) { SLEEP(100); if (++Steps < 50) ExQueueWorkItem(&Item, DelayedWorkQueue); }
      static VOID Stop(VOID) { CHECK(Steps == 50); Stops = 1; Join(Spinner); KeCancelTimer(&Watchdog); }
      static VOID Test(VOID) {
        KeInitializeTimer(&Watchdog); KeSetTimerEx(&Watchdog, *MICROSECONDS(1), 1, NULL);
        ExInitializeWorkItem(&Item, Step, NULL); ExQueueWorkItem(&Item, DelayedWorkQueue);
        Spinner = Start(Spin, NULL); OnUnload = Stop;
      }`;
    expectClean(await run(source, { runs: 20 }));
  });

  test("lets time pass for a work item that polls by queueing itself again", async () => {
    const source = `static WORK_QUEUE_ITEM Item; static KEVENT Done;
      static VOID Poll(PVOID C) {
        NDK_RESULT result;
        if (NDK(A.Cq, NdkGetCqResults, &result, 1)) KeSetEvent(&Done, 0, FALSE); else ExQueueWorkItem(&Item, DelayedWorkQueue);
      }
      static VOID Test(VOID) {
        Connect(); KeInitializeEvent(&Done, NotificationEvent, FALSE);
        ExInitializeWorkItem(&Item, Poll, NULL); ExQueueWorkItem(&Item, DelayedWorkQueue);
        SLEEP(20000); NDK(B.Qp, NdkReceive, NULL, NULL, 0); NDK(A.Qp, NdkSend, NULL, NULL, 0, 0); WAIT(&Done); Part();
      }`;
    expectClean(await run(source, { runs: 8, adapter: "mlx5" }));
  });

  test("injects no fault unless asked", async () => {
    const source = "static VOID Test(VOID) { Connect(); Part(); }";
    expectClean(await run(source, { runs: 60 }));
    expect((await run(source, { runs: 3, faults: true })).failures).not.toEqual([]);
  });

  test("lets the opening of an adapter run short of resources", async () => {
    const source =
      "static VOID Test(VOID) { NDK_ADAPTER *adapter = Open(1); if (adapter->Header.ObjectType) Shut(adapter); }";
    const { failures } = await run(source, { runs: 12, faults: true });
    expect(failures.find(({ rule }) => rule === "null-access").faults).toEqual([
      expect.stringMatching(/^WskOpenNdkAdapter ran short of resources/),
    ]);
  });

  test("repeats byte for byte, alone or after other seeds", async () => {
    const source = `static VOID Test(VOID) {
      Connect(); PULONG p = NEW(4); DbgPrint("%p %I64u %x\\n", p, KeQueryInterruptTime(), A.Buffer.Sge.MemoryRegionToken);
      CHECK(KeQueryInterruptTime() < 3000); ExFreePool(p); Part();
    }`;
    const anywhere = ({ seedCount, stack, ...rest }) =>
      JSON.stringify([rest, stack.map(({ line }) => line)]);
    const [among] = (await run(source, { runs: 30, seed: 3 })).failures;
    const [alone] = (await run(source, { seed: among.seed })).failures;
    expect(among.seed).toBeGreaterThan(3);
    expect(anywhere(alone)).toBe(anywhere(among));
  });

  test("lists different mistakes apart, also those made through one wrapper", async () => {
    const source = `static PVOID Make(VOID) { return NEW(1); }
      static VOID Test(VOID) {
        Make();
        Make();
      }`;
    const { failures } = await run(source, { runs: 5 });
    expect(failures.map(({ stack, seedCount }) => [stack[1].line, seedCount])).toEqual([
      [4, 5],
      [5, 5],
    ]);
  });

  test("goes on past a wrong call that the provider carried out", async () => {
    const { failures } = await run(`static VOID Test(VOID) {
      ULONG length = 0; Connect(); OK(NDK(A.Connector, NdkGetConnectionData, NULL, NULL, NULL, &length)); CHECK(FALSE);
    }`);
    expect(failures.map(({ rule }) => rule)).toEqual(["call-out-of-order", "assertion-failed"]);
  });

  test.for([
    [
      "no-ndk-call",
      "Open(9); EntryStatus = 0; WskReleaseProviderNPI(&Registration); WskDeregister(&Registration);",
    ],
    ["no-ndk-call", "NET_LUID luid; CHECK(!NT_SUCCESS(ConvertInterfaceIndexToLuid(3, &luid)));"],
    ["request-failed", "Connect(); NDK(A.Qp, NdkSend, NULL, NULL, 0, 0); Next(&A); Part();"],
    ["thread-outlives-driver", "ZwClose(Start(Linger, NULL)); OnUnload = Signal;"],
    ["no-unload-routine", "Driver->DriverUnload = NULL; NEW(1);"],
    ["left-at-unload", "PDEVICE_OBJECT d; IoCreateDevice(Driver, 0, NULL, 0, 0, FALSE, &d);"],
    [
      "completions-unpolled",
      "Connect(); NDK(A.Qp, NdkReceive, NULL, NULL, 0); NDK(A.Qp, NdkFlush); OnUnload = Part;",
    ],
    [
      "cq-too-shallow",
      "NDK_QP *qp; OpenSide(&A, 1); MAKE(qp, A.Pd, NdkCreateQp, A.Cq, A.Cq, NULL, 99, 1, 1, 1, 0); CLOSE(qp); CloseSide(&A);",
    ],
    ["never-idle", "Connect(); NDK(A.Qp, NdkFlush); Beater = Start(Beat, NULL); OnUnload = Stop;"],
  ])("passes with the warning %s", async ([rule, body]) => {
    const report =
      await run(`static HANDLE Beater; static LONG Stops; static VOID Stop(VOID) { Stops = 1; Join(Beater); Part(); }
      static VOID Signal(VOID) { Stops = 1; } static VOID Linger(PVOID C) { while (!Stops) SLEEP(1000); }
      static VOID Beat(PVOID C) { while (!Stops) { SLEEP(1000); NDK(A.Qp, NdkReceive, NULL, NULL, 0); NDK(A.Qp, NdkFlush); Next(&A); } }
      static VOID Test(VOID) { ${body} }`);
    expect(report).toMatchObject({ failures: [], warnings: [{ rule }] });
  });
});

test("seeds fail each call once before any twice, and then each of its occurrences", () => {
  const counts = new Map([
    ["a", 1],
    ["b", 3],
    ["c", 2],
  ]);
  const plans = Array.from({ length: 18 }, (_, seed) => faultyPlan(seed + 1, counts));
  const shortages = plans.flatMap(({ shortage }) =>
    shortage ? `${shortage.stack}${shortage.occurrence}` : [],
  );
  expect(shortages.slice(0, 3)).toEqual(["a1", "b1", "c1"]);
  expect(new Set(shortages)).toEqual(new Set(["a1", "b1", "b2", "b3", "c1", "c2"]));
  expect(plans.filter(({ shortage }) => !shortage).map(({ breaks }) => breaks)).toEqual(
    Array(6).fill(true),
  );
});
