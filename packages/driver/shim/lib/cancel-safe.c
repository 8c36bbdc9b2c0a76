// Cancel-safe queues of IRPs. An IRP's last context names its queue, or a context that leads to it.
enum { CSQ_IRP_CONTEXT = 1, CSQ = 2, CSQ_EX = 3 };
#define LINK_OF(irp) ((irp)->Tail.Overlay.DriverContext[3])

static PIRP Dequeued(PIO_CSQ Csq, PIRP Irp) {
    PIO_CSQ_IRP_CONTEXT context = LINK_OF(Irp);
    Csq->CsqRemoveIrp(Csq, Irp);
    if (context->Type == CSQ_IRP_CONTEXT) context->Irp = NULL;
    return Irp;
}

static VOID NdkpiCancelQueued(PDEVICE_OBJECT Device, PIRP Irp) {
    PIO_CSQ_IRP_CONTEXT context = LINK_OF(Irp);
    PIO_CSQ csq = context->Type == CSQ_IRP_CONTEXT ? context->Csq : LINK_OF(Irp);
    KIRQL irql;
    IoReleaseCancelSpinLock(Irp->CancelIrql);
    csq->CsqAcquireLock(csq, &irql);
    Dequeued(csq, Irp);
    csq->CsqReleaseLock(csq, irql);
    csq->CsqCompleteCanceledIrp(csq, Irp);
}

ROUTINE NTSTATUS IoCsqInitialize(PIO_CSQ Csq, PIO_CSQ_INSERT_IRP Insert, PIO_CSQ_REMOVE_IRP Remove, PIO_CSQ_PEEK_NEXT_IRP Peek,
        PIO_CSQ_ACQUIRE_LOCK Acquire, PIO_CSQ_RELEASE_LOCK Release, PIO_CSQ_COMPLETE_CANCELED_IRP Complete) {
    *Csq = (IO_CSQ){ CSQ, Insert, Remove, Peek, Acquire, Release, Complete };
    return STATUS_SUCCESS;
}

ROUTINE NTSTATUS IoCsqInitializeEx(PIO_CSQ Csq, PIO_CSQ_INSERT_IRP_EX Insert, PIO_CSQ_REMOVE_IRP Remove, PIO_CSQ_PEEK_NEXT_IRP Peek,
        PIO_CSQ_ACQUIRE_LOCK Acquire, PIO_CSQ_RELEASE_LOCK Release, PIO_CSQ_COMPLETE_CANCELED_IRP Complete) {
    *Csq = (IO_CSQ){ CSQ_EX, (PIO_CSQ_INSERT_IRP)Insert, Remove, Peek, Acquire, Release, Complete };
    return STATUS_SUCCESS;
}

ROUTINE NTSTATUS IoCsqInsertIrpEx(PIO_CSQ Csq, PIRP Irp, PIO_CSQ_IRP_CONTEXT Context, PVOID InsertContext) {
    BOOLEAN isCancelled = FALSE;
    KIRQL irql;
    if (Context) *Context = (IO_CSQ_IRP_CONTEXT){ CSQ_IRP_CONTEXT, Irp, Csq };
    LINK_OF(Irp) = Context ? (PVOID)Context : Csq;
    Csq->CsqAcquireLock(Csq, &irql);
    NTSTATUS status = ((PIO_CSQ_INSERT_IRP_EX)Csq->CsqInsertIrp)(Csq, Irp, InsertContext);
    if (Csq->Type == CSQ) status = STATUS_SUCCESS;
    if (NT_SUCCESS(status)) {
        IoMarkIrpPending(Irp);
        if ((isCancelled = Irp->Cancel)) Dequeued(Csq, Irp);
        else Irp->CancelRoutine = NdkpiCancelQueued;
    }
    Csq->CsqReleaseLock(Csq, irql);
    if (isCancelled) Csq->CsqCompleteCanceledIrp(Csq, Irp);
    return status;
}

ROUTINE VOID IoCsqInsertIrp(PIO_CSQ Csq, PIRP Irp, PIO_CSQ_IRP_CONTEXT Context) { IoCsqInsertIrpEx(Csq, Irp, Context, NULL); }

// An IRP without its cancel routine is being cancelled, and stays for that routine to take.
ROUTINE PIRP IoCsqRemoveNextIrp(PIO_CSQ Csq, PVOID PeekContext) {
    PIRP irp = NULL;
    KIRQL irql;
    Csq->CsqAcquireLock(Csq, &irql);
    do irp = Csq->CsqPeekNextIrp(Csq, irp, PeekContext);
    while (irp && !IoSetCancelRoutine(irp, NULL));
    if (irp) Dequeued(Csq, irp);
    Csq->CsqReleaseLock(Csq, irql);
    return irp;
}

ROUTINE PIRP IoCsqRemoveIrp(PIO_CSQ Csq, PIO_CSQ_IRP_CONTEXT Context) {
    KIRQL irql;
    Csq->CsqAcquireLock(Csq, &irql);
    PIRP irp = Context->Irp && IoSetCancelRoutine(Context->Irp, NULL) ? Dequeued(Csq, Context->Irp) : NULL;
    Csq->CsqReleaseLock(Csq, irql);
    return irp;
}
