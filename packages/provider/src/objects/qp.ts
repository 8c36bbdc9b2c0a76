import { HardwareQp, type QueueLimits, Timer, type WorkRequest } from "@ndkpi/rnic/internal";
import {
  type NDK_MR,
  type NDK_MW,
  NDK_OP_FLAG_DEFER,
  NDK_OP_FLAG_INLINE,
  type NDK_QP,
  type NDK_QP_DISPATCH,
  type NDK_SGE,
  NdkObjectTypeQp,
  NdkOperationTypeBind,
  NdkOperationTypeFastRegister,
  NdkOperationTypeInvalidate,
  NdkOperationTypeRead,
  NdkOperationTypeSend,
  NdkOperationTypeWrite,
  type NTSTATUS,
  STATUS_CONNECTION_INVALID,
  STATUS_INSUFFICIENT_RESOURCES,
  STATUS_INVALID_DEVICE_REQUEST,
  STATUS_INVALID_PARAMETER,
  STATUS_REMOTE_RESOURCES,
  STATUS_SUCCESS,
} from "@ndkpi/types";
import { byteCountOf, describeMalformed, gatherInline, isWellFormed } from "../arguments/sgl.ts";
import { closeObject, type ProviderObject, queryExtension } from "../driver/provider-object.ts";
import type { Cq } from "./cq.ts";
import { type ActionOrStatus, Mr } from "./mr.ts";
import { Mw } from "./mw.ts";
import { describeFailedAction, describeQpWait, describeUnconnected } from "./qp-explanations.ts";
import { describeFull, QueueOwner } from "./queue-owner.ts";
import { postReceive } from "./receive-posting.ts";
import { Srq } from "./srq.ts";

/** How long chaos may put off a bind, a fast registration or an invalidation. An assumption. */
const LONGEST_REGISTRATION_NS = 5000;

export interface QpSetup {
  readonly context: unknown;
  readonly receiveCq: Cq;
  readonly initiatorCq: Cq;
  readonly receives: QueueLimits | Srq;
  readonly requests: QueueLimits;
  readonly inlineSize: number;
}

/** The remote memory that a read or write names, or the token that a send revokes. */
interface Remote {
  readonly address: bigint;
  readonly token: number;
}

export class Qp extends QueueOwner implements NDK_QP {
  readonly Dispatch: NDK_QP_DISPATCH = QP_DISPATCH;
  readonly hardware: HardwareQp;
  /** Set by the connector that has this queue pair. */
  onFailed: (() => void) | null = null;
  // The setup is spread out, so that a post touches as few objects as it can.
  readonly #srq: Srq | null;
  readonly #depth: number;
  readonly #maxSge: number;
  readonly #inlineSize: number;
  readonly #maxReadSge: number;

  constructor(domain: ProviderObject, setup: QpSetup) {
    const srq = setup.receives instanceof Srq ? setup.receives : null;
    super(domain.driver, NdkObjectTypeQp, "QP", [
      domain,
      setup.receiveCq,
      setup.initiatorCq,
      ...(srq ? [srq] : []),
    ]);
    const { depth, maxSge } = setup.requests;
    this.#srq = srq;
    this.#depth = depth;
    this.#maxSge = maxSge;
    this.#inlineSize = setup.inlineSize;
    // MaxReadRequestSge overrides the adapter's other limit, but not a lower one of the consumer's.
    const { MaxReadRequestSge, MaxInitiatorRequestSge } = this.driver.info;
    this.#maxReadSge =
      maxSge < MaxInitiatorRequestSge ? Math.min(maxSge, MaxReadRequestSge) : MaxReadRequestSge;
    this.hardware = new HardwareQp(this.driver.engine, {
      domain,
      context: setup.context,
      receiveCq: setup.receiveCq.hardware,
      initiatorCq: setup.initiatorCq.hardware,
      receives:
        srq?.queue ?? this.driver.engine.createReceiveQueue(domain, setup.receives as QueueLimits),
      sharesReceives: srq !== null,
      name: this.fullName,
      onFailed: () => this.onFailed?.(),
      onCause: this.driver.onCause,
    });
    srq?.users.add(this.hardware);
  }

  receive(context: unknown, sgl: readonly NDK_SGE[], count: number): NTSTATUS {
    if (this.#srq)
      return this.refuse(
        STATUS_INVALID_DEVICE_REQUEST,
        `its receives come from ${this.#srq.label}`,
      );
    const status = postReceive(this, this.hardware.receives, context, sgl, count);
    if (this.hardware.state === "ended") this.hardware.flush();
    return status;
  }

  /** Posts a send, a read or a write. */
  transfer(
    type: number,
    context: unknown,
    sgl: readonly NDK_SGE[],
    count: number,
    flags: number,
    remote: Remote | null,
  ): NTSTATUS {
    const admitted = this.#admit();
    if (admitted !== STATUS_SUCCESS) return admitted;
    const inlineSize = this.#inlineSize;
    const inline = (flags & NDK_OP_FLAG_INLINE) !== 0 && type !== NdkOperationTypeRead;
    const maxSge =
      type === NdkOperationTypeRead ? this.#maxReadSge : inline ? Infinity : this.#maxSge;
    if (!isWellFormed(sgl, count, maxSge))
      return this.#endChain(STATUS_INVALID_PARAMETER, describeMalformed(count, maxSge));
    const inlineData = inline ? gatherInline(this.machine, sgl, count, inlineSize) : null;
    if (inline && !inlineData)
      return this.#endChain(
        STATUS_INVALID_PARAMETER,
        `its inline data is not pinned, or is longer than ${inlineSize} bytes`,
      );

    if (type === NdkOperationTypeRead && remote && this.#foreseesOverreach(remote, sgl, count))
      return this.#endChain(
        STATUS_REMOTE_RESOURCES,
        "the read reaches outside the peer's region or window",
      );

    const request = this.hardware.requests.add(type, context, flags);
    request.buffers.copy(sgl, count);
    request.inlineData = inlineData;
    if (remote) {
      request.remoteAddress = remote.address;
      request.remoteToken = remote.token;
      request.invalidatesRemote = type === NdkOperationTypeSend;
    }
    return this.#accept(request);
  }

  /** Posts a request that changes this adapter's own registrations. */
  manage(type: number, context: unknown, flags: number, plan: () => ActionOrStatus): NTSTATUS {
    const admitted = this.#admit();
    if (admitted !== STATUS_SUCCESS) return admitted;
    const action = plan();
    if (typeof action === "number") return this.#endChain(action, null);
    const request = this.hardware.requests.add(type, context, flags);
    request.action = () => {
      const status = action();
      if (status !== STATUS_SUCCESS)
        this.hardware.blame(describeFailedAction(this.fullName, type, status));
      return status;
    };
    const { chaos, clock } = this.machine;
    if (flags & NDK_OP_FLAG_DEFER || !chaos?.takes("late-registration"))
      return this.#accept(request);
    const ring = new Timer("placement", () => this.hardware.requests.ring());
    clock.schedule(ring, clock.nowNs + chaos.below("late-registration", LONGEST_REGISTRATION_NS));
    return STATUS_SUCCESS;
  }

  flush(): void {
    const { hardware } = this;
    if (hardware.state === "connected" && this.machine.chaos?.takes("final-flush")) {
      hardware.blame(
        `${this.fullName} was flushed, and a provider may stop a queue pair for good at a flush`,
      );
      hardware.end();
    } else hardware.flush();
  }

  /** Whether `key` is a region or window of this queue pair's protection domain. */
  shares(key: NDK_MR | NDK_MW): key is Mr | Mw {
    return (key instanceof Mr || key instanceof Mw) && key.domain === this.hardware.domain;
  }

  override explain(): string | null {
    return super.explain() ?? this.hardware.cause;
  }

  protected override describeOpenWait(): string | null {
    return describeQpWait(this.label, this.hardware);
  }

  protected override onCloseRequested(): void {
    this.hardware.flush();
  }

  protected override onClosed(): void {
    this.hardware.close();
    this.#srq?.users.delete(this.hardware);
  }

  #foreseesOverreach({ token, address }: Remote, sgl: readonly NDK_SGE[], count: number): boolean {
    const { chaos } = this.machine;
    if (chaos === null) return false;
    const { protection } = this.hardware.peer.machine;
    return (
      protection.isOverreach(token, address, byteCountOf(sgl, count)) &&
      chaos.takes("inline-failure")
    );
  }

  #admit(): NTSTATUS {
    const { state, requests } = this.hardware;
    if (state !== "connected")
      return this.#endChain(STATUS_CONNECTION_INVALID, describeUnconnected(this.hardware));
    const depth = this.#depth;
    const unpolled = requests.heldSlots?.count ?? 0;
    if (requests.size + unpolled < depth) return STATUS_SUCCESS;
    return this.#endChain(
      STATUS_INSUFFICIENT_RESOURCES,
      describeFull("initiator", depth, unpolled),
    );
  }

  #accept({ flags }: WorkRequest): NTSTATUS {
    if (!(flags & NDK_OP_FLAG_DEFER) || this.machine.chaos?.takes("eager-deferred-request"))
      this.hardware.requests.ring();
    return STATUS_SUCCESS;
  }

  /** A failed call ends a deferred chain, because the consumer will post no more of it. */
  #endChain(status: NTSTATUS, why: string | null): NTSTATUS {
    this.hardware.requests.ring();
    return this.refuse(status, why);
  }
}

function invalidation(qp: Qp, key: NDK_MR | NDK_MW): ActionOrStatus {
  if (!qp.shares(key) || !key.revocable) return STATUS_INVALID_PARAMETER;
  return () => {
    if (!key.grant) return STATUS_INVALID_DEVICE_REQUEST;
    qp.machine.protection.revoke(key);
    return STATUS_SUCCESS;
  };
}

const QP_DISPATCH: NDK_QP_DISPATCH = {
  NdkCloseQp: closeObject,
  NdkQueryExtension: queryExtension,
  NdkFlush: (qp) => (qp as Qp).flush(),
  NdkSend: (qp, context, sgl, count, flags) =>
    (qp as Qp).transfer(NdkOperationTypeSend, context, sgl, count, flags, null),
  NdkReceive: (qp, context, sgl, count) => (qp as Qp).receive(context, sgl, count),
  NdkBind: (qp, context, mr, mw, address, length, flags) =>
    (qp as Qp).manage(NdkOperationTypeBind, context, flags, () =>
      mr instanceof Mr && mw instanceof Mw && (qp as Qp).shares(mr) && (qp as Qp).shares(mw)
        ? mw.bind(mr, address, length, flags)
        : STATUS_INVALID_PARAMETER,
    ),
  NdkFastRegister: (qp, context, mr, pageCount, pageArray, firstOffset, length, address, flags) =>
    (qp as Qp).manage(NdkOperationTypeFastRegister, context, flags, () => {
      const pages = pageArray.slice(0, pageCount);
      if (!(mr instanceof Mr) || !(qp as Qp).shares(mr) || pages.length !== pageCount)
        return STATUS_INVALID_PARAMETER;
      return mr.fastRegister({ pages, firstOffset, length, address, flags });
    }),
  NdkInvalidate: (qp, context, key, flags) =>
    (qp as Qp).manage(NdkOperationTypeInvalidate, context, flags, () =>
      invalidation(qp as Qp, key),
    ),
  NdkRead: (qp, context, sgl, count, address, token, flags) =>
    (qp as Qp).transfer(NdkOperationTypeRead, context, sgl, count, flags, { address, token }),
  NdkWrite: (qp, context, sgl, count, address, token, flags) =>
    (qp as Qp).transfer(NdkOperationTypeWrite, context, sgl, count, flags, { address, token }),
  NdkSendAndInvalidate: (qp, context, sgl, count, flags, token) =>
    (qp as Qp).transfer(NdkOperationTypeSend, context, sgl, count, flags, { address: 0n, token }),
};
