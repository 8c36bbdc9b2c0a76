import {
  type MDL,
  type NDK_LOGICAL_ADDRESS_MAPPING,
  type NDK_SGE,
  type Out,
  PAGE_SIZE,
  sizeofLam,
} from "@ndkpi/types";
import { checked } from "../resources/ndk-error.ts";
import type { ParentDomain } from "../resources/parents.ts";
import { succeeded } from "../resources/pending.ts";
import { Resource } from "../resources/resource.ts";
import { bytesSchema } from "./memory-region.ts";
import type { LocalBuffer } from "./slice.ts";

/** Memory in the adapter's own addresses: for `qp.fastRegister`, or as a buffer of one SGE a page. */
export class Mapping extends Resource implements LocalBuffer {
  /** @internal */
  protected override readonly kind = "mapping";
  /** The interface-level mapping. */
  readonly ndk: NDK_LOGICAL_ADDRESS_MAPPING = {
    AdapterContext: null,
    AdapterPageCount: 0,
    AdapterPageArray: [],
  };
  readonly bytes: Uint8Array;
  /** @internal */
  readonly mdl: MDL;
  /** @internal */
  firstOffset = 0;
  readonly #pd: ParentDomain;
  #sgl: NDK_SGE[] = [];

  private constructor(pd: ParentDomain, bytes: Uint8Array) {
    super(pd);
    this.bytes = bytes;
    this.mdl = pd.adapter.host.allocateMdl(bytes);
    this.#pd = pd;
  }

  /** @internal */
  static create(pd: ParentDomain, bytes: Uint8Array): Promise<Mapping> {
    checked(bytesSchema(pd.adapter.info), bytes, "map");
    const mapping = new Mapping(pd, bytes);
    return mapping.setUp(() => mapping.#build());
  }

  get sgl(): readonly NDK_SGE[] {
    return this.#sgl;
  }

  /** @internal */
  protected async release(): Promise<void> {
    const { ndk: adapter, host, closingQueues } = this.#pd.adapter;
    // A mapping can serve every protection domain of its adapter.
    await closingQueues.closed();
    if (this.#sgl.length > 0) adapter.Dispatch.NdkReleaseLAM(adapter, this.ndk);
    host.freeMdl(this.mdl);
  }

  async #build(): Promise<void> {
    const { ndk: pd, adapter } = this.#pd;
    const { length } = this.bytes;
    const size = { value: sizeofLam(Math.ceil(length / PAGE_SIZE) + 1) };
    const firstOffset: Out<number> = {};
    await succeeded("NdkBuildLAM", (...completion) =>
      adapter.ndk.Dispatch.NdkBuildLAM(
        adapter.ndk,
        this.mdl,
        length,
        ...completion,
        this.ndk,
        size,
        firstOffset,
      ),
    );
    this.firstOffset = firstOffset.value as number;

    const token: Out<number> = {};
    pd.Dispatch.NdkGetPrivilegedMemoryRegionToken(pd, token);
    this.#sgl = this.ndk.AdapterPageArray.map((page, index) => {
      const start = index === 0 ? this.firstOffset : 0;
      const end = Math.min(PAGE_SIZE, this.firstOffset + length - index * PAGE_SIZE);
      return {
        LogicalAddress: page + BigInt(start),
        Length: end - start,
        MemoryRegionToken: token.value as number,
      };
    });
  }
}
