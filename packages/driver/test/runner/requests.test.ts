import { Adapter } from "@ndkpi/consumer";
import { testDriver } from "@ndkpi/driver";
import {
  STATUS_ACCESS_VIOLATION,
  STATUS_BUFFER_TOO_SMALL,
  STATUS_CANCELLED,
  STATUS_SUCCESS,
} from "@ndkpi/types";
import { describe, expect, test } from "vitest";
import { expectClean, FIXTURES, folderWith, lineOf, run, tools } from "../support/rig.ts";

const codeOf = (number, method = 0) => (0x22 << 16) | (number << 2) | method;
const [INCREMENT, HOLD, FORGET, LATE, QUEUE] = [0x800, 0x801, 0x802, 0x803, 0x804];
const STATUS_OBJECT_NAME_NOT_FOUND = 0xc0000034;

const DEVICE = `
static LONG OpenFiles; static UNICODE_STRING Link = RTL_CONSTANT_STRING(L"\\\\DosDevices\\\\Adder");
static NTSTATUS Finish(PIRP Irp, NTSTATUS Status, ULONG Bytes) {
  Irp->IoStatus.Status = Status; Irp->IoStatus.Information = Bytes;
  IoCompleteRequest(Irp, IO_NO_INCREMENT); /* COMPLETED */
  return Status;
}
static VOID OnCancel(PDEVICE_OBJECT Device, PIRP Irp) { IoReleaseCancelSpinLock(Irp->CancelIrql); Finish(Irp, STATUS_CANCELLED, 0); }
static IO_CSQ Csq; static KSPIN_LOCK Lock; static RTL_STATIC_LIST_HEAD(Queue);
static VOID Insert(PIO_CSQ Q, PIRP Irp) { InsertTailList(&Queue, &Irp->Tail.Overlay.ListEntry); }
static VOID Take(PIO_CSQ Q, PIRP Irp) { RemoveEntryList(&Irp->Tail.Overlay.ListEntry); }
static PIRP Peek(PIO_CSQ Q, PIRP Irp, PVOID C) {
  PLIST_ENTRY next = (Irp ? Irp->Tail.Overlay.ListEntry : Queue).Flink;
  return next == &Queue ? NULL : CONTAINING_RECORD(next, IRP, Tail.Overlay.ListEntry);
}
static VOID Acquire(PIO_CSQ Q, PKIRQL Irql) { KeAcquireSpinLock(&Lock, Irql); }
static VOID Release(PIO_CSQ Q, KIRQL Irql) { KeReleaseSpinLock(&Lock, Irql); }
static VOID Cancelled(PIO_CSQ Q, PIRP Irp) { Finish(Irp, STATUS_CANCELLED, 0); }
static NTSTATUS OnOpenOrClose(PDEVICE_OBJECT Device, PIRP Irp) {
  OpenFiles += IoGetCurrentIrpStackLocation(Irp)->MajorFunction == IRP_MJ_CREATE ? 1 : -1;
  return Finish(Irp, STATUS_SUCCESS, 0);
}
static NTSTATUS OnControl(PDEVICE_OBJECT Device, PIRP Irp) {
  __auto_type control = IoGetCurrentIrpStackLocation(Irp)->Parameters.DeviceIoControl;
  ULONG method = METHOD_FROM_CTL_CODE(control.IoControlCode), number = control.IoControlCode >> 2 & 0xFFF;
  PUCHAR in = method == METHOD_NEITHER ? control.Type3InputBuffer : Irp->AssociatedIrp.SystemBuffer;
  PUCHAR out = method == METHOD_NEITHER ? Irp->UserBuffer : Irp->MdlAddress ? MmGetSystemAddressForMdlSafe(Irp->MdlAddress, 0) : in;
  CHECK(OpenFiles == 1);
  if (number == ${LATE}) { Finish(Irp, STATUS_SUCCESS, 0); return Irp->IoStatus.Status; } /* LATE */
  if (number == ${QUEUE}) {
    PIRP earlier = IoCsqRemoveNextIrp(&Csq, NULL);
    if (earlier) Finish(earlier, STATUS_SUCCESS, 0);
    IoCsqInsertIrp(&Csq, Irp, NULL);
    return STATUS_PENDING;
  }
  if (number != ${INCREMENT}) {
    IoMarkIrpPending(Irp); /* PENDING */
    if (number == ${HOLD}) IoSetCancelRoutine(Irp, OnCancel);
    return STATUS_PENDING;
  }
  if (control.OutputBufferLength < control.InputBufferLength) return Finish(Irp, STATUS_BUFFER_TOO_SMALL, 0);
  __try { if (method == METHOD_NEITHER) ProbeForWrite(out, 1, 1); } __except (1) { return Finish(Irp, GetExceptionCode(), 0); }
  for (ULONG i = 0; i < control.InputBufferLength; i++) out[i] = in[i] + 1;
  return Finish(Irp, STATUS_SUCCESS, control.InputBufferLength);
}
static VOID Remove(VOID) { CHECK(OpenFiles == 0); OK(IoDeleteSymbolicLink(&Link)); IoDeleteDevice(Driver->DeviceObject); }
static VOID Test(VOID) {
  UNICODE_STRING name = RTL_CONSTANT_STRING(L"\\\\Device\\\\Adder0"); PDEVICE_OBJECT device;
  if (!NT_SUCCESS(EntryStatus = IoCreateDevice(Driver, 0, &name, FILE_DEVICE_UNKNOWN, 0, FALSE, &device))) return;
  OK(IoCreateSymbolicLink(&Link, &name));
  Driver->MajorFunction[IRP_MJ_CREATE] = Driver->MajorFunction[IRP_MJ_CLOSE] = OnOpenOrClose;
  Driver->MajorFunction[IRP_MJ_DEVICE_CONTROL] = OnControl;
  IoCsqInitialize(&Csq, Insert, Take, Peek, Acquire, Release, Cancelled);
  OnUnload = Remove;
}`;

describe.skipIf(!tools)("a test", () => {
  test("sends IOCTLs by each method, at once, and to a device by any of its names", async () => {
    let loads = 0;
    const input = Uint8Array.of(1, 2, 255);
    const report = await run(DEVICE, { runs: 20, faults: true }, async ({ load }) => {
      const driver = await load();
      loads++;
      const send = (method, more) =>
        driver.ioctl(codeOf(INCREMENT, method), { input, outputLength: 8, ...more });
      const answers = await Promise.all([
        ...[0, 1, 2, 3].map((method) => send(method)),
        ...["\\Device\\Adder0", "\\\\.\\Adder"].map((device) => send(0, { device })),
      ]);
      expect(answers).toEqual(
        Array(6).fill({ status: STATUS_SUCCESS, output: Uint8Array.of(2, 3, 0) }),
      );
      expect(await send(0, { outputLength: 2 })).toEqual({
        status: STATUS_BUFFER_TOO_SMALL,
        output: Uint8Array.of(),
      });
      expect((await driver.ioctl(codeOf(INCREMENT, 3))).status).toBe(STATUS_ACCESS_VIOLATION);
      expect((await send(0, { device: "Other" })).status).toBe(STATUS_OBJECT_NAME_NOT_FOUND);
    });
    expectClean(report);
    // Each seed runs twice, and in two seeds of three the one allocation fails.
    expect(loads).toBe(20 + 6);
  });

  test("has an IRP that is still pending cancelled before the unload", async () => {
    const statuses = [null, null, null];
    const report = await run(DEVICE, {}, async ({ load, simulation }) => {
      const driver = await load();
      for (const [index, number] of [HOLD, QUEUE, QUEUE].entries()) {
        driver.ioctl(codeOf(number)).then(({ status }) => statuses.splice(index, 1, status));
        await simulation.sleep(1e7);
      }
    });
    expectClean(report);
    expect(statuses).toEqual([STATUS_CANCELLED, STATUS_SUCCESS, STATUS_CANCELLED]);
  });

  test.for([
    ["an IRP that is never completed", FORGET, "hang", "PENDING"],
    ["an IRP that is used after its completion", LATE, "use-after-free", "LATE"],
  ])("finds %s", async ([, number, rule, mark]) => {
    const { failures } = await run(DEVICE, {}, async ({ load }) =>
      (await load()).ioctl(codeOf(number)),
    );
    expect(failures).toMatchObject([
      { rule, stack: [{ function: "OnControl", line: lineOf(DEVICE, mark) }] },
    ]);
  });

  test("plays a peer in TypeScript, at an address that the driver's interfaces leave free", async () => {
    const source = `static VOID Test(VOID) {
      OpenSide(&A, 1); MAKE(A.Connector, A.Adapter, NdkCreateConnector);
      OK(NDK(A.Qp, NdkReceive, NULL, &A.Buffer.Sge, 1));
      OK(ASK(A.Connector, NdkConnect, A.Qp, AT("10.0.0.1"), AT("10.0.0.3:9"), 0, 0, NULL, 0));
      OK(ASK(A.Connector, NdkCompleteConnect, NULL, NULL));
      OK(NDK(A.Qp, NdkSend, NULL, &(NDK_SGE){ { "ping" }, 4 }, 1, NDK_OP_FLAG_INLINE));
      OK(Next(&A).Status); OK(Next(&A).Status);
      CHECK(RtlEqualMemory(A.Buffer.Bytes, "gnip", 4));
      CloseSide(&A);
    }`;
    const report = await run(source, { runs: 30 }, async ({ addHost, load }) => {
      await using adapter = await Adapter.open(addHost());
      const [cq, pd] = [await adapter.createCq({ depth: 4096 }), await adapter.createPd()];
      const [qp, inbox] = [await pd.createQp({ cq }), await pd.register(new Uint8Array(4))];
      const listener = await adapter.listen({ port: 9 });
      qp.receive(inbox);
      const loading = load();
      await listener.accept(qp);
      await cq.next();
      qp.send(inbox.bytes.toReversed());
      await loading;
    });
    expectClean(report);
  });

  test("can break one of the driver's adapters", async () => {
    const { failures } = await run(
      "static VOID Test(VOID) { OpenSide(&B, 2); CloseSide(&B); }",
      {},
      ({ interfaces }) => interfaces[2].failNext("NdkCreateCq"),
    );
    expect(failures).toMatchObject([
      { rule: "assertion-failed", message: expect.stringContaining("STATUS_SUCCESS") },
    ]);
  });

  test("that throws is rejected with its error as the cause, and the report as the message", async () => {
    const files = [folderWith({ "a.c": '#include "kit.h"\nstatic VOID Test(VOID) {}' })];
    const cause = new Error("No good.");
    const body = ({ seed }) => (seed < 3 ? null : Promise.reject(cause));
    await expect(testDriver({ files, includes: [FIXTURES], runs: 4 }, body)).rejects.toMatchObject({
      name: "DriverFailure",
      cause,
      message: expect.stringMatching(
        /^error test-failed: The test threw: No good\..*2 of 4 seeds.*\{ seed: 3, runs: 1 \}/s,
      ),
    });
  });
});

test.for([
  [{ files: [] }, /files/],
  [{ files: ["a.c"], interfaces: { 0: "10.0.0.1" } }, /indexes from 1/],
  [{ files: ["a.c"], interfaces: { 1: "10.0.0" } }, /interfaces.1: expected an IP address/],
  [{ files: ["a.c"], seed: Number.MAX_SAFE_INTEGER, runs: 2 }, /past the last seed/],
])("bad options are refused before anything is compiled: %j", async ([options, why]) => {
  await expect(testDriver(options)).rejects.toThrow(why);
});
