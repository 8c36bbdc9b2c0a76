import { type NDK_SRQ, type NTSTATUS, STATUS_SUCCESS } from "@ndkpi/types";
import { z } from "zod";
import { affinityFor, cpuSchema } from "../resources/affinity.ts";
import { checked, expectPosted } from "../resources/ndk-error.ts";
import type { ParentDomain } from "../resources/parents.ts";
import { closed, created, succeeded } from "../resources/pending.ts";
import { Resource } from "../resources/resource.ts";
import { type Buffers, NO_OPTIONS, type ReceiveOptions, sglOf } from "./request-options.ts";

export interface SrqOptions {
  readonly depth: number;
  /** The most SGEs of one receive. Default: the adapter's limit. */
  readonly maxSge?: number;
  /** `onLow` is called once, when fewer receives than this are left. `modify` asks again. */
  readonly threshold?: number;
  readonly onLow?: () => void;
  /** The queue has died, and its queue pairs with it. */
  readonly onError?: (status: NTSTATUS) => void;
  /** The CPU that should run those callbacks. */
  readonly cpu?: number;
}

const callback = <T>(): z.ZodOptional<z.ZodType<T>> =>
  z.custom<T>((value) => typeof value === "function", "expected a function").optional();

/** Receives that several queue pairs draw on. Make one with `pd.createSrq`. */
export class SharedReceiveQueue extends Resource {
  /** The interface-level object. */
  readonly ndk: NDK_SRQ;
  readonly #maxDepth: number;

  private constructor(pd: ParentDomain, ndk: NDK_SRQ) {
    super(pd);
    this.ndk = ndk;
    this.#maxDepth = pd.adapter.info.MaxSrqDepth;
  }

  /** @internal */
  static async create(pd: ParentDomain, options: SrqOptions): Promise<SharedReceiveQueue> {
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
      if (!srq.closing) status === STATUS_SUCCESS ? onLow?.() : onError?.(status);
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
    const srq: SharedReceiveQueue = new SharedReceiveQueue(pd, ndk);
    return srq;
  }

  receive(buffers: Buffers, options: ReceiveOptions = NO_OPTIONS): void {
    this.checkOpen();
    const sgl = sglOf(buffers);
    expectPosted(
      this.ndk.Dispatch.NdkSrqReceive(this.ndk, options.context, sgl, sgl.length),
      "NdkSrqReceive",
    );
  }

  /** Changes the depth, or sets the threshold again. */
  async modify(options: { readonly depth?: number; readonly threshold?: number }): Promise<void> {
    this.checkOpen();
    const size = z.int().min(1).max(this.#maxDepth).optional();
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
  protected release(): Promise<void> {
    return closed(this.ndk, this.ndk.Dispatch.NdkCloseSrq);
  }
}
