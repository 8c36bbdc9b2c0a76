import {
  NDK_ADAPTER_FLAG_RDMA_READ_LOCAL_INVALIDATE_SUPPORTED,
  NDK_ADAPTER_FLAG_RDMA_READ_SINK_NOT_REQUIRED,
  type NDK_ADAPTER_INFO,
  NDK_OP_FLAG_ALLOW_LOCAL_WRITE,
  NDK_OP_FLAG_DEFER,
  NDK_OP_FLAG_RDMA_READ_LOCAL_INVALIDATE,
  NDK_OP_FLAG_RDMA_READ_SINK,
  NDK_OP_FLAG_SEND_AND_SOLICIT_EVENT,
  NDK_OP_FLAG_SILENT_SUCCESS,
  type NDK_QP,
  type NDK_SGE,
  type NdkHost,
  type NTSTATUS,
  STATUS_ACCESS_VIOLATION,
  STATUS_NOT_SUPPORTED,
  STATUS_SUCCESS,
} from "@ndkpi/types";
import { OWN_REQUEST } from "../completions/completion-loop.ts";
import type { CompletionQueue } from "../completions/completion-queue.ts";
import type { FastRegion } from "../memory/fast-region.ts";
import type { Mapping } from "../memory/mapping.ts";
import type { MemoryRegion } from "../memory/memory-region.ts";
import type { MemoryWindow } from "../memory/memory-window.ts";
import type { RemoteBuffer, Slice } from "../memory/slice.ts";
import { NdkError, refusedPost } from "../resources/ndk-error.ts";
import type { ParentAdapter } from "../resources/parents.ts";
import type { CheckedQpOptions } from "./qp-options.ts";
import { checkAtMost, checkSgl } from "./request-limits.ts";
import {
  type GrantOptions,
  grantFlags,
  type ReadOptions,
  type RequestOptions,
  requestFlags,
  type SendOptions,
} from "./request-options.ts";

/** A queue pair's calls, each held to the adapter's limits. A call that is refused throws. */
export class Posting {
  readonly #qp: NDK_QP;
  readonly #host: NdkHost;
  readonly #info: NDK_ADAPTER_INFO;
  readonly #initiatorCq: CompletionQueue;
  readonly #maxReceiveSge: number;
  readonly #maxSge: number;
  /** "abandoned" follows a post that this API refused, until the next one. */
  #chain: "ended" | "open" | "abandoned" = "ended";

  constructor({ host, info }: ParentAdapter, qp: NDK_QP, options: CheckedQpOptions) {
    this.#qp = qp;
    this.#host = host;
    this.#info = info;
    this.#initiatorCq = options.initiatorCq;
    this.#maxReceiveSge = options.maxReceiveSge;
    this.#maxSge = options.maxInitiatorSge;
  }

  receive(sgl: readonly NDK_SGE[], context: unknown): void {
    checkSgl(sgl, this.#maxReceiveSge, this.#info.MaxTransferLength, "receive");
    const status = this.#qp.Dispatch.NdkReceive(this.#qp, context, sgl, sgl.length);
    if (status !== STATUS_SUCCESS) throw refusedPost(status, "NdkReceive", this.#host, this.#qp);
  }

  send(sgl: readonly NDK_SGE[], inlineFlag: number, options: SendOptions): void {
    const qp = this.#qp;
    const { context, invalidateToken, solicited } = options;
    const flags =
      inlineFlag | requestFlags(options) | (solicited ? NDK_OP_FLAG_SEND_AND_SOLICIT_EVENT : 0);
    checkSgl(sgl, inlineFlag ? 1 : this.#maxSge, this.#info.MaxTransferLength, "send");
    if (invalidateToken === undefined)
      this.#expect(qp.Dispatch.NdkSend(qp, context, sgl, sgl.length, flags), flags, "NdkSend");
    else
      this.#expect(
        qp.Dispatch.NdkSendAndInvalidate(qp, context, sgl, sgl.length, flags, invalidateToken),
        flags,
        "NdkSendAndInvalidate",
      );
  }

  write(
    sgl: readonly NDK_SGE[],
    inlineFlag: number,
    to: RemoteBuffer,
    options: RequestOptions,
  ): void {
    const qp = this.#qp;
    const flags = inlineFlag | requestFlags(options);
    checkSgl(sgl, inlineFlag ? 1 : this.#maxSge, this.#info.MaxTransferLength, "write");
    const status = qp.Dispatch.NdkWrite(
      qp,
      options.context,
      sgl,
      sgl.length,
      to.address,
      to.token,
      flags,
    );
    this.#expect(status, flags, "NdkWrite");
  }

  read(sgl: readonly NDK_SGE[], from: RemoteBuffer, options: ReadOptions): void {
    const qp = this.#qp;
    const { AdapterFlags, MaxReadRequestSge, MaxTransferLength } = this.#info;
    // A provider without the flag ignores the request, and the memory would stay open.
    if (
      options.invalidateLocal &&
      !(AdapterFlags & NDK_ADAPTER_FLAG_RDMA_READ_LOCAL_INVALIDATE_SUPPORTED)
    )
      throw new NdkError(
        STATUS_NOT_SUPPORTED,
        "This adapter cannot invalidate with a read: call invalidate instead",
      );
    if (
      !(AdapterFlags & NDK_ADAPTER_FLAG_RDMA_READ_SINK_NOT_REQUIRED) &&
      sgl.some((sge) => "LogicalAddress" in sge)
    )
      throw new NdkError(
        STATUS_NOT_SUPPORTED,
        "This adapter cannot read into a mapping: fast-register it, and read into that",
      );
    checkSgl(sgl, MaxReadRequestSge, MaxTransferLength, "read");
    const flags =
      requestFlags(options) |
      (options.invalidateLocal ? NDK_OP_FLAG_RDMA_READ_LOCAL_INVALIDATE : 0);
    const status = qp.Dispatch.NdkRead(
      qp,
      options.context,
      sgl,
      sgl.length,
      from.address,
      from.token,
      flags,
    );
    this.#expect(status, flags, "NdkRead");
  }

  fastRegister({ ndk: mr, limits }: FastRegion, mapping: Mapping, options: GrantOptions): void {
    const { ndk: lam, mdl, firstOffset } = mapping;
    const flags = grantFlags(options) | NDK_OP_FLAG_ALLOW_LOCAL_WRITE | NDK_OP_FLAG_RDMA_READ_SINK;
    if ((options.remoteRead || options.remoteWrite) && !limits.remoteAccess)
      throw new NdkError(
        STATUS_ACCESS_VIOLATION,
        "This fast region was created without remoteAccess",
      );
    checkAtMost(lam.AdapterPageCount, limits.maxPages, "pages", "fastRegister");
    const status = this.#qp.Dispatch.NdkFastRegister(
      this.#qp,
      options.context,
      mr,
      lam.AdapterPageCount,
      lam.AdapterPageArray,
      firstOffset,
      mdl.Bytes.length,
      mdl.VirtualAddress,
      flags,
    );
    this.#expect(status, flags, "NdkFastRegister");
  }

  bind(
    window: MemoryWindow,
    region: MemoryRegion,
    { bytes, remote }: Slice,
    options: GrantOptions,
  ): void {
    const qp = this.#qp;
    const flags = grantFlags(options);
    checkAtMost(bytes.length, this.#info.MaxWindowSize, "bytes", "bind");
    const status = qp.Dispatch.NdkBind(
      qp,
      options.context,
      region.ndk,
      window.ndk,
      remote.address,
      bytes.length,
      flags,
    );
    this.#expect(status, flags, "NdkBind");
  }

  invalidate({ ndk }: FastRegion | MemoryWindow, options: RequestOptions): void {
    const flags = requestFlags(options);
    this.#expect(
      this.#qp.Dispatch.NdkInvalidate(this.#qp, options.context, ndk, flags),
      flags,
      "NdkInvalidate",
    );
  }

  /**
   * A provider ends a chain when it refuses a post, but knows nothing of one that never reached it.
   * So unless the user posts again at once, this API ends the chain.
   */
  abandonChain(): void {
    if (this.#chain !== "open") return;
    this.#chain = "abandoned";
    this.#host.defer(() => this.endAbandonedChain());
  }

  /** An empty, silent write ends a chain, whether it is taken or refused, and does nothing else. */
  endAbandonedChain(): void {
    if (this.#chain !== "abandoned") return;
    this.#chain = "ended";
    this.#initiatorCq.expectOwnRequests();
    this.#qp.Dispatch.NdkWrite(this.#qp, OWN_REQUEST, [], 0, 0n, 0, NDK_OP_FLAG_SILENT_SUCCESS);
  }

  #expect(status: NTSTATUS, flags: number, call: string): void {
    this.#chain = status === STATUS_SUCCESS && flags & NDK_OP_FLAG_DEFER ? "open" : "ended";
    if (status !== STATUS_SUCCESS) throw refusedPost(status, call, this.#host, this.#qp);
  }
}
