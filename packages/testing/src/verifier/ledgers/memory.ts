import {
  type MDL,
  type NDK_LOGICAL_ADDRESS_MAPPING,
  NDK_MR_FLAG_ALLOW_REMOTE_WRITE,
  NDK_MR_FLAG_RDMA_READ_SINK,
  NDK_OP_FLAG_ALLOW_REMOTE_WRITE,
  NDK_OP_FLAG_RDMA_READ_SINK,
  type NDK_SGE,
  type Out,
  PAGE_SIZE,
  STATUS_SUCCESS,
} from "@ndkpi/types";
import {
  type Call,
  type CallSite,
  type Check,
  hasBits,
  type Tracked,
  type Watch,
} from "../rules/check.ts";

const PAGE = BigInt(PAGE_SIZE);

/** The latest registration of a region, ordinary or fast. */
interface Registration {
  readonly address: bigint;
  readonly length: number;
  readonly isReadSink: boolean;
  /** Only for an ordinary one that no peer may write. */
  watchedBytes: Uint8Array | null;
}

export interface Region {
  readonly object: Tracked;
  readonly isFast: boolean;
  /** Calls that register or initialise it, and have not ended. */
  pendingSetups: number;
  hasTokens: boolean;
  registration: Registration | null;
  /** The most that any initialisation for fast registration has allowed. */
  pageCount: number;
  remoteAccess: boolean;
  /** The number of the latest call that deregistered it, or that closed it while it was registered. */
  withdrawnAt: number;
}

export interface Mapping {
  readonly label: string;
  readonly site?: CallSite;
  state: "pending" | "built" | "failed" | "released";
  context: unknown;
  pages: readonly bigint[];
}

export const addressOf = (sge: NDK_SGE): bigint => sge.VirtualAddress ?? sge.LogicalAddress ?? 0n;

/** Follows each region and each mapping through its life. It reports nothing. */
export class Memory implements Check {
  readonly mappings = new Set<Mapping>();
  readonly #watch: Watch;
  readonly #regions = new WeakMap<object, Region>();
  readonly #byLocalToken = new Map<unknown, Region>();
  readonly #privilegedTokens = new Set<unknown>();
  readonly #byStructure = new WeakMap<object, Mapping>();
  readonly #byBuild = new WeakMap<Call, Mapping>();
  /** A provider may give two mappings the same page. Released ones stay until a new one has it. */
  readonly #byPage = new Map<bigint, Mapping[]>();
  readonly #holders = new WeakMap<MDL, Set<Region | Mapping>>();
  readonly #chains = new WeakMap<Region | Mapping, MDL[]>();
  #mappingCount = 0;

  constructor(watch: Watch) {
    this.#watch = watch;
  }

  regionOf(ndk: unknown): Region | undefined {
    return this.#regions.get(ndk as object);
  }

  regionFor({ MemoryRegionToken }: NDK_SGE): Region | undefined {
    return this.#byLocalToken.get(MemoryRegionToken);
  }

  isPrivileged({ MemoryRegionToken }: NDK_SGE): boolean {
    return this.#privilegedTokens.has(MemoryRegionToken);
  }

  /** The mapping in a structure, which may be a copy of the one that NdkBuildLAM filled. */
  mappingIn(lam: NDK_LOGICAL_ADDRESS_MAPPING): Mapping | undefined {
    const isIt = (each: Mapping): boolean =>
      each.state === "built" && each.context === lam.AdapterContext;
    const own = this.#byStructure.get(lam);
    return own && isIt(own)
      ? own
      : (this.mappingsAt(lam.AdapterPageArray[0] ?? -1n).find(isIt) ?? own);
  }

  /** The mappings that hold a page; if none does, the last that did. */
  mappingsAt(page: bigint): Mapping[] {
    const all = this.#byPage.get(page) ?? [];
    const built = all.filter(({ state }) => state === "built");
    return built.length > 0 ? built : all.slice(-1);
  }

  /** The logical pages that a request names. */
  pagesOf({ name, args }: Call, sgl: readonly NDK_SGE[]): bigint[] {
    if (name === "NdkFastRegister") {
      const used = Math.ceil(((args[5] as number) + (args[6] as number)) / PAGE_SIZE);
      return (args[4] as bigint[]).slice(0, Math.min(args[3] as number, used));
    }
    return sgl.flatMap((sge) => (this.isPrivileged(sge) ? this.#pagesUnder(sge) : []));
  }

  /** The regions and mappings that were made from an MDL. */
  holdersOf(mdl: MDL): (Region | Mapping)[] {
    return [...(this.#holders.get(mdl) ?? [])];
  }

  before(call: Call): void {
    const { name, object, args } = call;
    const region = this.#regions.get(object.ndk);
    if (region && isSetup(name)) region.pendingSetups++;
    if (region && name === "NdkRegisterMr") this.#hold(args[1] as MDL, args[2] as number, region);
    if (region?.registration && (name === "NdkDeregisterMr" || name === "NdkCloseMr"))
      region.withdrawnAt = this.#watch.calls.latest;
    if (name === "NdkBuildLAM") this.#beginMapping(call);
    if (name !== "NdkReleaseLAM") return;
    const mapping = this.mappingIn(args[1] as NDK_LOGICAL_ADDRESS_MAPPING);
    if (mapping?.state !== "built") return;
    mapping.state = "released";
    this.mappings.delete(mapping);
  }

  after({ name, object, args }: Call, returned: unknown): void {
    const region = this.#regions.get(object.ndk);
    const named =
      name === "NdkBind" || name === "NdkFastRegister" ? this.regionOf(args[2]) : undefined;
    if (region && name === "NdkGetLocalTokenFromMr") this.#byLocalToken.set(returned, region);
    if (name === "NdkGetPrivilegedMemoryRegionToken")
      this.#privilegedTokens.add((args[1] as Out<number>).value);
    if (!named || returned !== STATUS_SUCCESS) return;
    if (name === "NdkFastRegister") {
      const isReadSink = hasBits(args[8], NDK_OP_FLAG_RDMA_READ_SINK);
      named.registration = {
        address: args[7] as bigint,
        length: args[6] as number,
        isReadSink,
        watchedBytes: null,
      };
    } else if (named.registration && hasBits(args[6], NDK_OP_FLAG_ALLOW_REMOTE_WRITE))
      named.registration.watchedBytes = null;
  }

  ended(call: Call, status: number, made: Tracked | undefined): void {
    const { name, object, args } = call;
    const region = this.#regions.get(object.ndk);
    if (made && name === "NdkCreateMr")
      this.#regions.set(made.ndk, newRegion(made, Boolean(args[1])));
    if (name === "NdkBuildLAM") this.#endMapping(call, status);
    if (region && isSetup(name)) region.pendingSetups--;
    if (!region || status !== STATUS_SUCCESS) return;
    region.hasTokens ||= isSetup(name);
    if (name === "NdkRegisterMr") region.registration = registrationOf(call);
    if (name === "NdkDeregisterMr" || name === "NdkCloseMr") region.registration = null;
    if (name !== "NdkInitializeFastRegisterMr") return;
    region.pageCount = Math.max(region.pageCount, args[1] as number);
    region.remoteAccess ||= Boolean(args[2]);
  }

  #beginMapping(call: Call): void {
    const label = `${this.#watch.name} mapping ${++this.#mappingCount}`;
    const mapping: Mapping = { label, site: call.site, state: "pending", context: null, pages: [] };
    this.#byBuild.set(call, mapping);
    this.#byStructure.set(call.args[5] as object, mapping);
    this.#hold(call.args[1] as MDL, call.args[2] as number, mapping);
  }

  #endMapping(call: Call, status: number): void {
    const mapping = this.#byBuild.get(call) as Mapping;
    const lam = call.args[5] as NDK_LOGICAL_ADDRESS_MAPPING;
    mapping.state = status === STATUS_SUCCESS ? "built" : "failed";
    if (mapping.state === "failed") return;
    mapping.context = lam.AdapterContext;
    mapping.pages = lam.AdapterPageArray.slice(0, lam.AdapterPageCount);
    this.mappings.add(mapping);
    for (const page of mapping.pages)
      this.#byPage.set(page, [
        ...this.mappingsAt(page).filter(({ state }) => state === "built"),
        mapping,
      ]);
  }

  #hold(first: MDL, length: number, holder: Region | Mapping): void {
    // A region holds only the MDLs of its latest registration.
    for (const mdl of this.#chains.get(holder) ?? []) this.#holders.get(mdl)?.delete(holder);
    const chain = chainOf(first, length);
    this.#chains.set(holder, chain);
    for (const mdl of chain)
      this.#holders.set(mdl, (this.#holders.get(mdl) ?? new Set()).add(holder));
  }

  /** It stops after the first page that no mapping has, so a wild length costs nothing. */
  #pagesUnder(sge: NDK_SGE): bigint[] {
    const start = addressOf(sge);
    const pages: bigint[] = [];
    for (
      let page = start - (start % PAGE);
      sge.Length > 0 && page - start < sge.Length;
      page += PAGE
    ) {
      pages.push(page);
      if (!this.#byPage.has(page)) break;
    }
    return pages;
  }
}

/** The MDLs that hold the first `length` bytes of a chain, or all if it is shorter. */
export function chainOf(first: MDL, length: number): MDL[] {
  const chain = new Set<MDL>();
  for (
    let mdl: MDL | null = first, left = length;
    mdl && left > 0 && !chain.has(mdl);
    mdl = mdl.Next
  ) {
    chain.add(mdl);
    left -= mdl.Bytes.length;
  }
  return [...chain];
}

function isSetup(name: string): boolean {
  return name === "NdkRegisterMr" || name === "NdkInitializeFastRegisterMr";
}

function newRegion(object: Tracked, isFast: boolean): Region {
  return {
    object,
    isFast,
    pendingSetups: 0,
    hasTokens: false,
    registration: null,
    pageCount: 0,
    remoteAccess: false,
    withdrawnAt: 0,
  };
}

function registrationOf({ args: [, mdl, length, flags] }: Call): Registration {
  const { VirtualAddress, Bytes } = mdl as MDL;
  return {
    address: VirtualAddress,
    length: length as number,
    isReadSink: hasBits(flags, NDK_MR_FLAG_RDMA_READ_SINK),
    watchedBytes: hasBits(flags, NDK_MR_FLAG_ALLOW_REMOTE_WRITE) ? null : Bytes,
  };
}

export function isWithin(
  { address, length }: Registration,
  start: bigint,
  byteCount: number,
): boolean {
  return start >= address && Number(start - address) + byteCount <= length;
}
