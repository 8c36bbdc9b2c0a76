import * as ndk from "@ndkpi/types";
import { Handshake } from "./handshake.ts";
import type { Mapping, Region, Remote } from "./memory.ts";
import { Queue, type QueueOptions } from "./queue.ts";
import type { Side } from "./side.ts";
import { assertFailure, assertStatus } from "./statuses.ts";

type Sgl = readonly ndk.NDK_SGE[];

export interface EndOptions {
  readonly depth?: number;
  readonly receiveCq?: QueueOptions;
  readonly srq?: ndk.NDK_SRQ;
}

/**
 * A queue pair with a CQ for each queue. Its context is its initiator CQ's `Queue`, and the
 * requests on each queue have the contexts 1, 2, 3 and so on, whether or not they are accepted.
 */
export class End {
  readonly side: Side;
  readonly qp: ndk.NDK_QP;
  readonly requests: Queue;
  readonly receives: Queue;
  readonly handshake: Handshake;
  #requestCount = 0;
  #receiveCount = 0;

  private constructor(side: Side, qp: ndk.NDK_QP, requests: Queue, receives: Queue) {
    this.side = side;
    this.qp = qp;
    this.requests = requests;
    this.receives = receives;
    this.handshake = new Handshake(side, qp);
  }

  static async create(side: Side, { depth = 16, receiveCq, srq }: EndOptions = {}): Promise<End> {
    const { MaxReceiveRequestSge, MaxInitiatorRequestSge, MaxInlineDataSize } = side.info;
    const pd = await side.pd();
    const requests = await Queue.create(side);
    const receives = await Queue.create(side, receiveCq);
    const qp = await side.create<ndk.NDK_QP>((...done) =>
      srq
        ? pd.Dispatch.NdkCreateQpWithSrq(
            pd,
            receives.cq,
            requests.cq,
            srq,
            requests,
            depth,
            MaxInitiatorRequestSge,
            MaxInlineDataSize,
            ...done,
          )
        : pd.Dispatch.NdkCreateQp(
            pd,
            receives.cq,
            requests.cq,
            requests,
            depth,
            depth,
            MaxReceiveRequestSge,
            MaxInitiatorRequestSge,
            MaxInlineDataSize,
            ...done,
          ),
    );
    return new End(side, qp, requests, receives);
  }

  receive(sgl: Sgl = []): ndk.NTSTATUS {
    return this.qp.Dispatch.NdkReceive(this.qp, ++this.#receiveCount, sgl, sgl.length);
  }

  send(sgl: Sgl = [], flags = 0): ndk.NTSTATUS {
    return this.qp.Dispatch.NdkSend(this.qp, ++this.#requestCount, sgl, sgl.length, flags);
  }

  sendAndInvalidate(token: number, flags = 0, sgl: Sgl = []): ndk.NTSTATUS {
    return this.qp.Dispatch.NdkSendAndInvalidate(
      this.qp,
      ++this.#requestCount,
      sgl,
      sgl.length,
      flags,
      token,
    );
  }

  read(sgl: Sgl, { address, token }: Remote, flags = 0): ndk.NTSTATUS {
    return this.qp.Dispatch.NdkRead(
      this.qp,
      ++this.#requestCount,
      sgl,
      sgl.length,
      address,
      token,
      flags,
    );
  }

  write(sgl: Sgl, { address, token }: Remote, flags = 0): ndk.NTSTATUS {
    return this.qp.Dispatch.NdkWrite(
      this.qp,
      ++this.#requestCount,
      sgl,
      sgl.length,
      address,
      token,
      flags,
    );
  }

  bind(
    mw: ndk.NDK_MW,
    region: Region,
    offset: number,
    length: number,
    flags: number,
  ): ndk.NTSTATUS {
    return this.qp.Dispatch.NdkBind(
      this.qp,
      ++this.#requestCount,
      region.mr,
      mw,
      region.addressAt(offset),
      length,
      flags,
    );
  }

  fastRegister(
    mapping: Mapping,
    flags: number,
    address: bigint = mapping.addressAt(0),
  ): ndk.NTSTATUS {
    const { mr, lam, firstOffset, bytes } = mapping;
    return this.qp.Dispatch.NdkFastRegister(
      this.qp,
      ++this.#requestCount,
      mr,
      lam.AdapterPageCount,
      lam.AdapterPageArray,
      firstOffset.value,
      bytes.length,
      address,
      flags,
    );
  }

  invalidate(key: ndk.NDK_MR | ndk.NDK_MW, flags = 0): ndk.NTSTATUS {
    return this.qp.Dispatch.NdkInvalidate(this.qp, ++this.#requestCount, key, flags);
  }

  flush(): void {
    this.qp.Dispatch.NdkFlush(this.qp);
  }

  /** How the initiator request that was just posted ends. */
  outcome(posted: ndk.NTSTATUS): Promise<ndk.NTSTATUS> {
    return this.requests.outcome(posted);
  }

  /** The pages name a status for a post that fails, but none for a completion that does. */
  async assertFails(posted: ndk.NTSTATUS, statusOfPost: ndk.NTSTATUS): Promise<void> {
    if (posted === ndk.STATUS_SUCCESS) assertFailure(await this.outcome(posted));
    else assertStatus(posted, statusOfPost);
  }

  /** A send or write may succeed before the peer sees it; then the refusal breaks the connection. */
  async assertRefused(posted: ndk.NTSTATUS): Promise<void> {
    if ((await this.outcome(posted)) === ndk.STATUS_SUCCESS) await this.handshake.peerLeaves();
    await this.side.waiting.quiet();
  }
}
