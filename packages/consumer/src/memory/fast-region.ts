import type { NDK_MR } from "@ndkpi/types";
import * as z from "zod";
import { checked } from "../resources/ndk-error.ts";
import type { ParentDomain } from "../resources/parents.ts";
import { closed, succeeded } from "../resources/pending.ts";
import { Resource } from "../resources/resource.ts";
import { createMr } from "./memory-region.ts";

export interface FastRegionOptions {
  /** The most pages of one registration. Default: the adapter's limit. */
  readonly maxPages?: number;
  /** Whether a registration may give a peer access. Default true. */
  readonly remoteAccess?: boolean;
}

/** A region that `qp.fastRegister` points at new memory for each I/O. */
export class FastRegion extends Resource {
  /** @internal */
  protected override readonly kind = "fast region";
  /** The interface-level object. */
  readonly ndk: NDK_MR;
  /** @internal */
  readonly limits: Required<FastRegionOptions>;
  readonly #pd: ParentDomain;

  private constructor(pd: ParentDomain, ndk: NDK_MR, limits: Required<FastRegionOptions>) {
    super(pd);
    this.limits = limits;
    this.ndk = ndk;
    this.#pd = pd;
  }

  /** @internal */
  static async create(pd: ParentDomain, options: FastRegionOptions): Promise<FastRegion> {
    const limit = pd.adapter.info.FRMRPageCount;
    const schema = z.strictObject({
      maxPages: z.int().min(1).max(limit).default(limit),
      remoteAccess: z.boolean().default(true),
    });
    const { maxPages, remoteAccess } = checked(schema, options, "createFastRegion");
    const ndk = await createMr(pd, true);
    return new FastRegion(pd, ndk, { maxPages, remoteAccess }).setUp(() =>
      succeeded("NdkInitializeFastRegisterMr", (...completion) =>
        ndk.Dispatch.NdkInitializeFastRegisterMr(ndk, maxPages, remoteAccess, ...completion),
      ),
    );
  }

  /** @internal */
  protected async release(): Promise<void> {
    await this.#pd.adapter.closingQueues.closed(this.#pd);
    await closed(this.ndk, this.ndk.Dispatch.NdkCloseMr);
  }
}
