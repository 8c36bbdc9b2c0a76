import type { NDK_MW } from "@ndkpi/types";
import type { ParentAdapter, ParentDomain } from "../resources/parents.ts";
import { closed, created } from "../resources/pending.ts";
import { CLOSING_RANKS, Resource } from "../resources/resource.ts";
import type { FormerWindows } from "./former-windows.ts";
import type { MemoryRegion } from "./memory-region.ts";

/** Revocable remote access to part of a region, given by `qp.bind`. */
export class MemoryWindow extends Resource {
  /** @internal */
  protected override readonly kind = "memory window";
  /** The interface-level object. */
  readonly ndk: NDK_MW;
  /** @internal */
  protected override readonly closingRank: number = CLOSING_RANKS.window;
  readonly #formerRegions = new Set<FormerWindows>();
  readonly #revocations: ParentAdapter["revocations"];
  #region: MemoryRegion | null = null;
  #token: number | null = null;

  private constructor(pd: ParentDomain, ndk: NDK_MW) {
    super(pd);
    this.ndk = ndk;
    this.#revocations = pd.adapter.revocations;
  }

  /** @internal */
  static async create(pd: ParentDomain): Promise<MemoryWindow> {
    const ndk = await created<NDK_MW>("NdkCreateMw", (...creation) =>
      pd.ndk.Dispatch.NdkCreateMw(pd.ndk, ...creation),
    );
    return new MemoryWindow(pd, ndk);
  }

  /**
   * A bound window keeps its region from closing, so it must close with it.
   * @internal
   */
  follow(region: MemoryRegion | null): void {
    this.#watchToken(region !== null);
    if (this.#region) this.letGoOf(this.#region);
    if (region) this.dependOn(region);
    this.#region?.formerWindows.add(this);
    if (this.#region) this.#formerRegions.add(this.#region.formerWindows);
    this.#region = region;
  }

  /** @internal */
  get isInUse(): boolean {
    return this.#region !== null;
  }

  /** @internal */
  protected async release(): Promise<void> {
    this.#watchToken(false);
    await closed(this.ndk, this.ndk.Dispatch.NdkCloseMw);
    for (const windows of this.#formerRegions) windows.delete(this);
  }

  #watchToken(isBound: boolean): void {
    if (this.#token !== null) this.#revocations.delete(this.#token);
    this.#token = isBound ? this.ndk.Dispatch.NdkGetRemoteTokenFromMw(this.ndk) : null;
    if (this.#token !== null) this.#revocations.set(this.#token, () => this.follow(null));
  }
}
