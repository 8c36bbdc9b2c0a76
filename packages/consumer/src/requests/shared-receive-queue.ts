import { type NDK_SRQ, type NTSTATUS, STATUS_NOT_SUPPORTED, STATUS_SUCCESS } from "@ndkpi/types";
import * as z from "zod";
import { affinityFor, cpuSchema } from "../resources/affinity.ts";
import { checked, NdkError, refusedPost } from "../resources/ndk-error.ts";
import type { ParentDomain } from "../resources/parents.ts";
import { closed, created, succeeded } from "../resources/pending.ts";
import { CLOSING_RANKS, Resource } from "../resources/resource.ts";
import { checkSgl } from "./request-limits.ts";
import { type Buffers, NO_OPTIONS, type ReceiveOptions, sglOf } from "./request-options.ts";

export interface SrqOptions {
  readonly depth: number;
  /** The most SGEs of one receive. Default: the adapter's limit. */
  readonly maxSge?: number;
  /** `onLow` is called once, when fewer receives than this are left. `modify` asks again. */
  readonly threshold?: number;
  readonly onLow?: () => void;
  /**
   * The queue has died, and its queue pairs with it: they complete nothing more. Without this,
   * every wait on their CQs rejects until you close those queue pairs.
   */
  readonly onError?: (status: NTSTATUS) => void;
  /** The CPU that should run those callbacks. */
  readonly cpu?: number;
}

const callback = <T>(): z.ZodOptional<z.ZodType<T>> =>
  z.custom<T>((value) => typeof value === "function", "expected a function").optional();

/** Receives that several queue pairs draw on. Make one with `pd.createSrq`. */
export class SharedReceiveQueue extends Resource {
  /** @internal */
  protected override readonly kind = "shared receive queue";
  /** The interface-level object. */
  readonly ndk: NDK_SRQ;
  /**
   * Its open queue pairs.
   * @internal
   */
  readonly users = new Set<{ giveUp(error: NdkError): void }>();
  /** @internal */
  death: NdkError | null = null;
  /** @internal */
  protected override readonly closingRank: number = CLOSING_RANKS.sharedReceiveQueue;
  readonly #pd: ParentDomain;
  readonly #maxSge: number;

  private constructor(pd: ParentDomain, ndk: NDK_SRQ, maxSge: number) {
    super(pd);
    this.ndk = ndk;
    this.#pd = pd;
    this.#maxSge = maxSge;
  }

  /** @internal */
  static async create(pd: ParentDomain, options: SrqOptions): Promise<SharedReceiveQueue> {
    if (!pd.adapter.supportsSrq)
      throw new NdkError(
        STATUS_NOT_SUPPORTED,
        "This adapter has no shared receive queues: check adapter.supportsSrq first",
      );
    const { MaxSrqDepth, MaxReceiveRequestSge } = pd.adapter.info;
    const schema = z.strictObject({
      depth: z.int().min(1).max(MaxSrqDepth),
      maxSge: z.int().min(1).max(MaxReceiveRequestSge).default(MaxReceiveRequestSge),
      threshold: z.int().min(0).max(MaxSrqDepth).default(0),
      onLow: callback<() => void>(),
      onError: callback<(status: NTSTATUS) => void>(),
      cpu: cpuSchema(pd.adapter.host),
    });
    const { depth, maxSge, threshold, onLow, onError, cpu } = checked(schema, options, "createSrq");
    const notify = (_: unknown, status: NTSTATUS): void => {
      if (srq.closing) return;
      if (status === STATUS_SUCCESS) onLow?.();
      else srq.#onDeath(status, onError);
    };
    const ndk = await created<NDK_SRQ>("NdkCreateSrq", (...creation) =>
      pd.ndk.Dispatch.NdkCreateSrq(
        pd.ndk,
        depth,
        maxSge,
        threshold,
        notify,
        null,
        affinityFor(cpu),
        ...creation,
      ),
    );
    const srq: SharedReceiveQueue = new SharedReceiveQueue(pd, ndk, maxSge);
    return srq;
  }

  receive(buffers: Buffers, options: ReceiveOptions = NO_OPTIONS): void {
    this.checkOpen();
    const { host, info } = this.#pd.adapter;
    const sgl = sglOf(buffers);
    checkSgl(sgl, this.#maxSge, info.MaxTransferLength, "receive");
    const status = this.ndk.Dispatch.NdkSrqReceive(this.ndk, options.context, sgl, sgl.length);
    if (status !== STATUS_SUCCESS) throw refusedPost(status, "NdkSrqReceive", host, this.ndk);
  }

  /** Changes the depth, or sets the threshold again. */
  async modify(options: { readonly depth?: number; readonly threshold?: number }): Promise<void> {
    this.checkOpen();
    const size = z.int().min(1).max(this.#pd.adapter.info.MaxSrqDepth).optional();
    const { depth = 0, threshold = 0 } = checked(
      z.strictObject({ depth: size, threshold: size }),
      options,
      "modify",
    );
    await succeeded("NdkModifySrq", (...completion) =>
      this.ndk.Dispatch.NdkModifySrq(this.ndk, depth, threshold, ...completion),
    );
  }

  /** @internal */
  protected override stop(): void {
    this.#pd.adapter.closingQueues.set(this, this.#pd);
  }

  /** @internal */
  protected async release(): Promise<void> {
    await closed(this.ndk, this.ndk.Dispatch.NdkCloseSrq);
    this.#pd.adapter.closingQueues.delete(this);
  }

  #onDeath(status: NTSTATUS, onError: SrqOptions["onError"]): void {
    const error = new NdkError(
      status,
      "A shared receive queue is dead, and so are its queue pairs",
    );
    this.death = error;
    if (onError) onError(status);
    else for (const qp of this.users) qp.giveUp(error);
  }
}
