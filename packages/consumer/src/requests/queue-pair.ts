import { type NDK_QP, STATUS_CONNECTION_ACTIVE, STATUS_CONNECTION_INVALID } from "@ndkpi/types";
import type { CompletionQueue } from "../completions/completion-queue.ts";
import type { FastRegion } from "../memory/fast-region.ts";
import type { Mapping } from "../memory/mapping.ts";
import { type MemoryRegion, sliceOf } from "../memory/memory-region.ts";
import { MemoryWindow } from "../memory/memory-window.ts";
import type { RemoteBuffer, Slice } from "../memory/slice.ts";
import { NdkError } from "../resources/ndk-error.ts";
import type { ParentDomain } from "../resources/parents.ts";
import { closed } from "../resources/pending.ts";
import { CLOSING_RANKS, Resource } from "../resources/resource.ts";
import { createNdkQp } from "./create-qp.ts";
import { PlainBytes } from "./plain-bytes.ts";
import { Posting } from "./posting.ts";
import { type CheckedQpOptions, checkQpOptions, type QpOptions } from "./qp-options.ts";
import {
  type Buffers,
  type GrantOptions,
  NO_OPTIONS,
  type ReadOptions,
  type ReceiveOptions,
  type RequestOptions,
  type SendOptions,
  sglOf,
} from "./request-options.ts";
import type { SharedReceiveQueue } from "./shared-receive-queue.ts";

export interface BindOptions extends GrantOptions {
  /** The part of the region to open. Default: all of it. */
  readonly offset?: number;
  readonly byteLength?: number;
}

/**
 * Posts requests. A post that throws gives no completion, and ends a deferred chain. Any other
 * gives one, unless it is silent.
 */
export class QueuePair extends Resource {
  /** @internal */
  protected override readonly kind = "queue pair";
  /** The interface-level object. */
  readonly ndk: NDK_QP;
  /** @internal */
  protected override readonly closingRank: number = CLOSING_RANKS.queuePair;
  /** @internal */
  readonly onClosing = new Set<() => void>();
  readonly #posting: Posting;
  readonly #plainBytes: PlainBytes;
  readonly #srq: SharedReceiveQueue | undefined;
  readonly #cqs: readonly CompletionQueue[];
  readonly #pd: ParentDomain;
  #use: "unused" | "connecting" | "connected" | "disconnected" = "unused";

  private constructor(pd: ParentDomain, ndk: NDK_QP, options: CheckedQpOptions) {
    const { cq, initiatorCq, srq } = options;
    super(pd, cq, initiatorCq, ...(srq ? [srq] : []));
    this.ndk = ndk;
    this.#posting = new Posting(pd.adapter, ndk, options);
    this.#plainBytes = new PlainBytes(pd.adapter.host, options.maxInlineBytes);
    this.#srq = srq;
    this.#cqs = [cq, initiatorCq];
    this.#pd = pd;
    if (!this.closing) srq?.users.add(this);
  }

  /** @internal */
  static async create(pd: ParentDomain, given: QpOptions): Promise<QueuePair> {
    const options = checkQpOptions(given, pd.adapter.info);
    const qp = new QueuePair(pd, await createNdkQp(pd, options), options);
    const needsCopies = given.maxInlineBytes === undefined && qp.#plainBytes.needsCopies;
    if (!needsCopies && !options.srq?.death) return qp;
    return qp.setUp(async () => {
      if (options.srq?.death) throw options.srq.death;
      await qp.#plainBytes.prepareCopies(pd, options.initiatorDepth);
    });
  }

  /** Offers buffers for one message. Post it before the peer sends, or the connection breaks. */
  receive(buffers: Buffers, options: ReceiveOptions = NO_OPTIONS): void {
    try {
      this.checkOpen().#posting.receive(sglOf(buffers), options.context);
    } catch (error) {
      this.#refuse(error);
    }
  }

  /** Sends registered buffers, which stay the adapter's until the completion; or a few plain bytes, which are copied. */
  send(data: Buffers | Uint8Array, options: SendOptions = NO_OPTIONS): void {
    try {
      const posting = this.checkOpen().#posting;
      if (data instanceof Uint8Array)
        this.#plainBytes.post(data, "send", (sgl, flag) => posting.send(sgl, flag, options));
      else posting.send(sglOf(data), 0, options);
    } catch (error) {
      this.#refuse(error);
    }
  }

  /** Writes into the peer's memory, which gives the peer no completion. `data` is as for `send`. */
  write(data: Buffers | Uint8Array, to: RemoteBuffer, options: RequestOptions = NO_OPTIONS): void {
    this.#post([], (posting) => {
      if (data instanceof Uint8Array)
        this.#plainBytes.post(data, "write", (sgl, flag) => posting.write(sgl, flag, to, options));
      else posting.write(sglOf(data), 0, to, options);
    });
  }

  /** Fills `buffers` from the peer's memory. */
  read(buffers: Buffers, from: RemoteBuffer, options: ReadOptions = NO_OPTIONS): void {
    this.#post([], (posting) => posting.read(sglOf(buffers), from, options));
  }

  /** Registers a mapping under `region`. Later requests on this queue pair may use the result at once. */
  fastRegister(region: FastRegion, mapping: Mapping, options: GrantOptions = NO_OPTIONS): Slice {
    this.#post([region, mapping], (posting) => posting.fastRegister(region, mapping, options));
    return sliceOf(region.ndk, mapping.mdl);
  }

  /** Opens `window` onto a region, and returns what the peer needs to use it. */
  bind(
    window: MemoryWindow,
    region: MemoryRegion,
    options: BindOptions = NO_OPTIONS,
  ): RemoteBuffer {
    const { address } = this.#post([window, region], (posting) => {
      const part = region.slice(options.offset ?? 0, options.byteLength);
      posting.bind(window, region, part, options);
      return part.remote;
    });
    window.follow(region);
    return { address, token: window.ndk.Dispatch.NdkGetRemoteTokenFromMw(window.ndk) };
  }

  /** Revokes a fast registration or a window, so that it can be used again. */
  invalidate(target: FastRegion | MemoryWindow, options: RequestOptions = NO_OPTIONS): void {
    this.#post([target], (posting) => posting.invalidate(target, options));
    if (target instanceof MemoryWindow) target.follow(null);
  }

  /** Cancels all outstanding requests. Each still gives a completion. The queue pair may take no more. */
  flush(): void {
    this.checkOpen();
    this.ndk.Dispatch.NdkFlush(this.ndk);
  }

  /**
   * A queue pair has one connection in its life, but may try many times for it.
   * @internal
   */
  async connectBy(handshake: () => Promise<void>, ended: Promise<void>): Promise<void> {
    if (this.#use !== "unused") {
      const status =
        this.#use === "disconnected" ? STATUS_CONNECTION_INVALID : STATUS_CONNECTION_ACTIVE;
      throw new NdkError(
        status,
        `This queue pair is ${this.#use}, and cannot be used again: create a new one`,
      );
    }
    this.#use = "connecting";
    try {
      await handshake();
    } catch (error) {
      this.#use = "unused";
      throw error;
    }
    this.#use = "connected";
    void ended.then(() => {
      this.#use = "disconnected";
    });
  }

  /**
   * Fails the waits on its CQs, until it closes.
   * @internal
   */
  giveUp(error: NdkError): void {
    for (const cq of this.#cqs) this.onClosing.add(cq.giveUp(error));
  }

  /** @internal */
  protected override stop(): void {
    this.#pd.adapter.closingQueues.set(this, this.#pd);
    this.#srq?.users.delete(this);
    this.#posting.endAbandonedChain();
    for (const listener of this.onClosing) listener();
  }

  /** @internal */
  protected async release(): Promise<void> {
    await closed(this.ndk, this.ndk.Dispatch.NdkCloseQp);
    this.#pd.adapter.closingQueues.delete(this);
    await this.#plainBytes.close();
  }

  /** `receive` and `send` spell this out, since they are too frequent for a closure. */
  #post<T>(named: readonly Resource[], post: (posting: Posting) => T): T {
    try {
      for (const resource of [this, ...named]) resource.checkOpen();
      return post(this.#posting);
    } catch (error) {
      this.#refuse(error);
    }
  }

  #refuse(error: unknown): never {
    if (!this.closing) this.#posting.abandonChain();
    throw error;
  }
}
