import {
  NDK_ADAPTER_FLAG_RDMA_READ_LOCAL_INVALIDATE_SUPPORTED,
  NDK_OP_FLAG_ALLOW_LOCAL_WRITE,
  NDK_OP_FLAG_INLINE,
  NDK_OP_FLAG_RDMA_READ_LOCAL_INVALIDATE,
  NDK_OP_FLAG_RDMA_READ_SINK,
  NDK_OP_FLAG_SEND_AND_SOLICIT_EVENT,
  type NDK_QP,
  type NDK_SGE,
  STATUS_NOT_SUPPORTED,
} from "@ndkpi/types";
import type { FastRegion } from "../memory/fast-region.ts";
import type { Mapping } from "../memory/mapping.ts";
import { type MemoryRegion, sliceOf } from "../memory/memory-region.ts";
import { MemoryWindow } from "../memory/memory-window.ts";
import type { RemoteBuffer, Slice } from "../memory/slice.ts";
import { expectPosted, NdkError } from "../resources/ndk-error.ts";
import type { ParentAdapter, ParentDomain } from "../resources/parents.ts";
import { closed, created } from "../resources/pending.ts";
import { Resource } from "../resources/resource.ts";
import { type CheckedQpOptions, checkQpOptions, type QpOptions } from "./qp-options.ts";
import {
  type Buffers,
  type GrantOptions,
  grantFlags,
  NO_OPTIONS,
  type ReadOptions,
  type ReceiveOptions,
  type RequestOptions,
  requestFlags,
  type SendOptions,
  sglOf,
} from "./request-options.ts";

export interface BindOptions extends GrantOptions {
  /** The part of the region to open. Default: all of it. */
  readonly offset?: number;
  readonly byteLength?: number;
}

/** Posts requests. A post that throws gives no completion; any other gives one, unless it is silent. */
export class QueuePair extends Resource {
  /** The interface-level object. */
  readonly ndk: NDK_QP;
  /** @internal */
  protected override readonly closesFirst = true;
  readonly #adapter: ParentAdapter;

  private constructor(pd: ParentDomain, ndk: NDK_QP, { cq, initiatorCq, srq }: CheckedQpOptions) {
    super(pd, cq, initiatorCq, ...(srq ? [srq] : []));
    this.ndk = ndk;
    this.#adapter = pd.adapter;
  }

  /** @internal */
  static async create(pd: ParentDomain, given: QpOptions): Promise<QueuePair> {
    const options = checkQpOptions(given, pd.adapter.info);
    const {
      cq,
      initiatorCq,
      srq,
      context,
      receiveDepth,
      initiatorDepth,
      maxReceiveSge,
      maxInitiatorSge,
      maxInlineBytes,
    } = options;
    const objects = [pd.ndk, cq.ndk, initiatorCq.ndk] as const;
    const ndk = await created<NDK_QP>(srq ? "NdkCreateQpWithSrq" : "NdkCreateQp", (...creation) =>
      srq
        ? pd.ndk.Dispatch.NdkCreateQpWithSrq(
            ...objects,
            srq.ndk,
            context,
            initiatorDepth,
            maxInitiatorSge,
            maxInlineBytes,
            ...creation,
          )
        : pd.ndk.Dispatch.NdkCreateQp(
            ...objects,
            context,
            receiveDepth,
            initiatorDepth,
            maxReceiveSge,
            maxInitiatorSge,
            maxInlineBytes,
            ...creation,
          ),
    );
    return new QueuePair(pd, ndk, options);
  }

  /** Offers buffers for one message. Post it before the peer sends, or the connection breaks. */
  receive(buffers: Buffers, options: ReceiveOptions = NO_OPTIONS): void {
    this.checkOpen();
    const sgl = sglOf(buffers);
    expectPosted(
      this.ndk.Dispatch.NdkReceive(this.ndk, options.context, sgl, sgl.length),
      "NdkReceive",
    );
  }

  /** Sends registered buffers, which stay the adapter's until the completion; or a few plain bytes, inline. */
  send(data: Buffers | Uint8Array, options: SendOptions = NO_OPTIONS): void {
    this.checkOpen();
    if (data instanceof Uint8Array)
      this.#inline(data, (sgl) => this.#send(sgl, NDK_OP_FLAG_INLINE, options));
    else this.#send(sglOf(data), 0, options);
  }

  /** Writes into the peer's memory, which gives the peer no completion. `data` is as for `send`. */
  write(data: Buffers | Uint8Array, to: RemoteBuffer, options: RequestOptions = NO_OPTIONS): void {
    this.checkOpen();
    const post = (sgl: readonly NDK_SGE[], flags: number): void =>
      expectPosted(
        this.ndk.Dispatch.NdkWrite(
          this.ndk,
          options.context,
          sgl,
          sgl.length,
          to.address,
          to.token,
          flags | requestFlags(options),
        ),
        "NdkWrite",
      );
    if (data instanceof Uint8Array) this.#inline(data, (sgl) => post(sgl, NDK_OP_FLAG_INLINE));
    else post(sglOf(data), 0);
  }

  /** Fills `buffers` from the peer's memory. */
  read(buffers: Buffers, from: RemoteBuffer, options: ReadOptions = NO_OPTIONS): void {
    this.checkOpen();
    // A provider without the flag ignores the request, and the memory would stay open.
    if (
      options.invalidateLocal &&
      !(this.#adapter.info.AdapterFlags & NDK_ADAPTER_FLAG_RDMA_READ_LOCAL_INVALIDATE_SUPPORTED)
    ) {
      throw new NdkError(
        STATUS_NOT_SUPPORTED,
        "This adapter cannot invalidate with a read: call invalidate instead",
      );
    }
    const sgl = sglOf(buffers);
    const flags =
      requestFlags(options) |
      (options.invalidateLocal ? NDK_OP_FLAG_RDMA_READ_LOCAL_INVALIDATE : 0);
    expectPosted(
      this.ndk.Dispatch.NdkRead(
        this.ndk,
        options.context,
        sgl,
        sgl.length,
        from.address,
        from.token,
        flags,
      ),
      "NdkRead",
    );
  }

  /** Registers a mapping under `region`. Later requests on this queue pair may use the result at once. */
  fastRegister(region: FastRegion, mapping: Mapping, options: GrantOptions = NO_OPTIONS): Slice {
    for (const resource of [this, region, mapping]) resource.checkOpen();
    const { ndk: lam, mdl, firstOffset } = mapping;
    const flags = grantFlags(options) | NDK_OP_FLAG_ALLOW_LOCAL_WRITE | NDK_OP_FLAG_RDMA_READ_SINK;
    const pages = [lam.AdapterPageCount, lam.AdapterPageArray, firstOffset] as const;
    expectPosted(
      this.ndk.Dispatch.NdkFastRegister(
        this.ndk,
        options.context,
        region.ndk,
        ...pages,
        mdl.Bytes.length,
        mdl.VirtualAddress,
        flags,
      ),
      "NdkFastRegister",
    );
    return sliceOf(region.ndk, mdl);
  }

  /** Opens `window` onto a region, and returns what the peer needs to use it. */
  bind(
    window: MemoryWindow,
    region: MemoryRegion,
    options: BindOptions = NO_OPTIONS,
  ): RemoteBuffer {
    for (const resource of [this, window, region]) resource.checkOpen();
    const { bytes, remote } = region.slice(options.offset ?? 0, options.byteLength);
    expectPosted(
      this.ndk.Dispatch.NdkBind(
        this.ndk,
        options.context,
        region.ndk,
        window.ndk,
        remote.address,
        bytes.length,
        grantFlags(options),
      ),
      "NdkBind",
    );
    window.follow(region);
    return {
      address: remote.address,
      token: window.ndk.Dispatch.NdkGetRemoteTokenFromMw(window.ndk),
    };
  }

  /** Revokes a fast registration or a window, so that it can be used again. */
  invalidate(target: FastRegion | MemoryWindow, options: RequestOptions = NO_OPTIONS): void {
    for (const resource of [this, target]) resource.checkOpen();
    expectPosted(
      this.ndk.Dispatch.NdkInvalidate(this.ndk, options.context, target.ndk, requestFlags(options)),
      "NdkInvalidate",
    );
    if (target instanceof MemoryWindow) target.follow(null);
  }

  /** Cancels all outstanding requests. Each still gives a completion. */
  flush(): void {
    this.checkOpen();
    this.ndk.Dispatch.NdkFlush(this.ndk);
  }

  /** @internal */
  protected release(): Promise<void> {
    return closed(this.ndk, this.ndk.Dispatch.NdkCloseQp);
  }

  #send(sgl: readonly NDK_SGE[], inlineFlag: number, options: SendOptions): void {
    const { ndk } = this;
    const { context, invalidateToken } = options;
    const flags =
      inlineFlag |
      requestFlags(options) |
      (options.solicited ? NDK_OP_FLAG_SEND_AND_SOLICIT_EVENT : 0);
    if (invalidateToken === undefined)
      expectPosted(ndk.Dispatch.NdkSend(ndk, context, sgl, sgl.length, flags), "NdkSend");
    else
      expectPosted(
        ndk.Dispatch.NdkSendAndInvalidate(ndk, context, sgl, sgl.length, flags, invalidateToken),
        "NdkSendAndInvalidate",
      );
  }

  #inline(bytes: Uint8Array, post: (sgl: readonly NDK_SGE[]) => void): void {
    const { host } = this.#adapter;
    const mdl = host.allocateMdl(bytes);
    try {
      post([{ VirtualAddress: mdl.VirtualAddress, Length: bytes.length, MemoryRegionToken: 0 }]);
    } finally {
      host.freeMdl(mdl);
    }
  }
}
