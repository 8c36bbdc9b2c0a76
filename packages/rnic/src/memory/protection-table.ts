import { NDK_MR_FLAG_ALLOW_LOCAL_WRITE, NDK_MR_FLAG_RDMA_READ_SINK } from "@ndkpi/types";
import type { LogicalPages } from "./logical-pages.ts";
import type { Grant, MemoryKey } from "./memory-key.ts";
import type { ScatterEntry, ScatterList } from "./scatter-list.ts";
import { Spans } from "./spans.ts";

/** What is wrong with some memory, as the end of a sentence about it. Null if nothing is. */
export type Denial = string | null;

const UNMAPPED = "is not within adjacent pages of a mapping, or that mapping was released";
const OUTSIDE = "reaches outside its region or window";
const RELEASED = "lies in a mapping that was released";

/** Checks the token, the domain, the bounds and the rights of every access. */
export class ProtectionTable {
  readonly pages: LogicalPages;
  readonly privilegedToken: number;
  readonly newToken: () => number;
  /** Counts the times that memory was taken away, so that most requests need no second check. */
  withdrawals = 0;
  readonly #byLocalToken = new Map<number, MemoryKey>();
  readonly #byRemoteToken = new Map<number, MemoryKey>();

  constructor(newToken: () => number, pages: LogicalPages) {
    this.pages = pages;
    this.newToken = newToken;
    this.privilegedToken = newToken();
  }

  activate(key: MemoryKey, grant: Grant): void {
    key.grant = grant;
    this.#byRemoteToken.set(grant.remoteToken, key);
    if (key.localToken !== null) this.#byLocalToken.set(key.localToken, key);
  }

  revoke(key: MemoryKey): void {
    if (!key.grant) return;
    this.#byRemoteToken.delete(key.grant.remoteToken);
    key.grant = null;
    key.onRevoked?.();
  }

  /** As `revoke`, for a deregistration or a close: requests that are under way lose the memory too. */
  withdraw(key: MemoryKey): void {
    this.revoke(key);
    if (key.localToken !== null) this.#byLocalToken.delete(key.localToken);
    this.withdrawals++;
  }

  unmap(addresses: readonly bigint[]): void {
    this.pages.unmap(addresses);
    this.withdrawals++;
  }

  /** The key that a token names, if this domain may invalidate it. */
  revocable(token: number, side: "local" | "remote", domain: object): MemoryKey | null {
    const key = (side === "local" ? this.#byLocalToken : this.#byRemoteToken).get(token);
    return key?.revocable && key.grant && key.domain === domain ? key : null;
  }

  /** Fills `spans` with a request's local buffers, unless one is not allowed. */
  resolveLocal(list: ScatterList, domain: object, rights: number, spans: Spans): Denial {
    spans.clear();
    let entry = list.first;
    for (let index = 0; index < list.count; index++, entry = entry.next as ScatterEntry) {
      const { address, length, token } = entry;
      if (length === 0) continue;
      if (entry.key?.localToken !== token) entry.key = this.#byLocalToken.get(token);
      const denial =
        token === this.privilegedToken
          ? this.#resolvePage(rights, address, length, spans)
          : this.#resolve(entry.key, domain, rights, address, length, spans);
      if (denial !== null) return denial;
    }
    return null;
  }

  /** Whether buffers that were allowed have been withdrawn since. A later invalidation does no harm. */
  checkStillThere(list: ScatterList): Denial {
    let entry = list.first;
    for (let index = 0; index < list.count; index++, entry = entry.next as ScatterEntry) {
      const { address, length, token } = entry;
      if (length === 0) continue;
      if (token === this.privilegedToken) {
        if (!this.pages.resolve(address, length, new Spans())) return RELEASED;
        continue;
      }
      const key = this.#byLocalToken.get(token);
      if (!key) return "was deregistered while the request was outstanding";
      if (!this.pages.areMapped(key.grant?.pages ?? [])) return RELEASED;
    }
    return null;
  }

  /** Fills `spans` with the memory that a peer names, unless it is not allowed. */
  resolveRemote(
    token: number,
    address: bigint,
    length: number,
    domain: object,
    rights: number,
    spans: Spans,
  ): Denial {
    spans.clear();
    if (length === 0) return null;
    return this.#resolve(this.#byRemoteToken.get(token), domain, rights, address, length, spans);
  }

  /** Whether a peer names a valid token, but bytes that are not all behind it. */
  isOverreach(token: number, address: bigint, length: number): boolean {
    const key = this.#byRemoteToken.get(token);
    return (
      key !== undefined &&
      length > 0 &&
      this.#resolve(key, key.domain, 0, address, length, new Spans()) === OUTSIDE
    );
  }

  /** A part of a key's memory, for a window. Null if it is not all there. */
  extentsWithin(key: MemoryKey, address: bigint, length: number): Uint8Array[] | null {
    const spans = new Spans();
    return this.#resolve(key, key.domain, 0, address, length, spans) ? null : spans.views();
  }

  #resolvePage(rights: number, address: bigint, length: number, spans: Spans): Denial {
    if (rights & NDK_MR_FLAG_RDMA_READ_SINK)
      return "is a mapping, which this adapter does not take as the sink of a read";
    return this.pages.resolve(address, length, spans) ? null : UNMAPPED;
  }

  #resolve(
    key: MemoryKey | undefined,
    domain: object,
    rights: number,
    address: bigint,
    length: number,
    spans: Spans,
  ): Denial {
    const grant = key?.grant;
    if (!grant) return "has a token that is not valid, or no longer is";
    if (key.domain !== domain) return "belongs to another protection domain";
    if ((grant.rights & rights) !== rights)
      return `lacks the right ${nameOf(rights & ~grant.rights)}`;
    if (grant.pages && !this.pages.areMapped(grant.pages)) return RELEASED;
    // Most buffers start where their region does, and bigint arithmetic allocates.
    const offset = address === grant.address ? 0 : Number(address - grant.address);
    if (offset < 0 || offset + length > grant.length) return OUTSIDE;
    spans.addRange(grant.extents, offset, length);
    return null;
  }
}

function nameOf(missingRights: number): string {
  if (missingRights === NDK_MR_FLAG_RDMA_READ_SINK) return "to be the sink of a read";
  const remote = missingRights & ~(NDK_MR_FLAG_ALLOW_LOCAL_WRITE | NDK_MR_FLAG_RDMA_READ_SINK);
  return remote ? "for this remote access" : "of local write";
}
