// The C side of bench/driver.js. Each IOCTL makes the calls of one of its loops.
#include "kit.h"

#define BATCH 8

static VOID Drain(SIDE *Side) {
    NDK_RESULT results[BATCH];
    for (ULONG left = BATCH; (left -= NDK(Side->Cq, NdkGetCqResults, results, BATCH)) > 0;) {
        NDK(Side->Cq, NdkArmCq, NDK_CQ_NOTIFY_ANY);
        WAIT(&Side->Notified);
    }
}

static NTSTATUS OnIrp(PDEVICE_OBJECT Device, PIRP Irp) {
    BOOLEAN isIoctl = IoGetCurrentIrpStackLocation(Irp)->MajorFunction == IRP_MJ_DEVICE_CONTROL;
    for (int round = 0; isIoctl && round < ROUNDS; round++) {
#if TRANSFERS
        for (int i = 0; i < BATCH; i++) NDK(B.Qp, NdkReceive, NULL, &B.Buffer.Sge, 1);
        for (int i = 0; i < BATCH; i++) NDK(A.Qp, NdkSend, NULL, &A.Buffer.Sge, 1, 0);
        Drain(&B);
        Drain(&A);
#else
        NDK(A.Buffer.Mr, NdkGetLocalTokenFromMr);
#endif
    }
    Irp->IoStatus.Status = STATUS_SUCCESS;
    IoCompleteRequest(Irp, IO_NO_INCREMENT);
    return STATUS_SUCCESS;
}

static VOID Test(VOID) {
    PDEVICE_OBJECT device;
    OK(IoCreateDevice(Driver, 0, NULL, FILE_DEVICE_UNKNOWN, 0, FALSE, &device));
    Driver->MajorFunction[IRP_MJ_CREATE] = Driver->MajorFunction[IRP_MJ_DEVICE_CONTROL] = OnIrp;
    Connect();
    OnUnload = Part;
}
