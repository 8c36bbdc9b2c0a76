import type { NDK_PD } from "@ndkpi/types";
import { FastRegion, type FastRegionOptions } from "../memory/fast-region.ts";
import { Mapping } from "../memory/mapping.ts";
import { MemoryRegion, type RegisterOptions } from "../memory/memory-region.ts";
import { MemoryWindow } from "../memory/memory-window.ts";
import type { QpOptions } from "../requests/qp-options.ts";
import { QueuePair } from "../requests/queue-pair.ts";
import { SharedReceiveQueue, type SrqOptions } from "../requests/shared-receive-queue.ts";
import { closed, created } from "../resources/pending.ts";
import { Resource } from "../resources/resource.ts";
import type { Adapter } from "./adapter.ts";

/** Queue pairs, and the memory that they may reach. Make one with `adapter.createPd`. */
export class ProtectionDomain extends Resource {
  /** @internal */
  protected override readonly kind = "protection domain";
  readonly adapter: Adapter;
  /** The interface-level object. */
  readonly ndk: NDK_PD;

  private constructor(adapter: Adapter, ndk: NDK_PD) {
    super(adapter);
    this.adapter = adapter;
    this.ndk = ndk;
  }

  /** @internal */
  static async create(adapter: Adapter): Promise<ProtectionDomain> {
    const ndk = await created<NDK_PD>("NdkCreatePd", (...creation) =>
      adapter.ndk.Dispatch.NdkCreatePd(adapter.ndk, ...creation),
    );
    return new ProtectionDomain(adapter, ndk);
  }

  async register(bytes: Uint8Array, options: RegisterOptions = {}): Promise<MemoryRegion> {
    return MemoryRegion.create(this.checkOpen(), bytes, options);
  }

  /** Builds a logical address mapping. */
  async map(bytes: Uint8Array): Promise<Mapping> {
    return Mapping.create(this.checkOpen(), bytes);
  }

  async createFastRegion(options: FastRegionOptions = {}): Promise<FastRegion> {
    return FastRegion.create(this.checkOpen(), options);
  }

  async createWindow(): Promise<MemoryWindow> {
    return MemoryWindow.create(this.checkOpen());
  }

  async createQp(options: QpOptions): Promise<QueuePair> {
    return QueuePair.create(this.checkOpen(), options);
  }

  async createSrq(options: SrqOptions): Promise<SharedReceiveQueue> {
    return SharedReceiveQueue.create(this.checkOpen(), options);
  }

  /** @internal */
  protected release(): Promise<void> {
    return closed(this.ndk, this.ndk.Dispatch.NdkClosePd);
  }
}
