import { LogicalPages } from "./logical-pages.ts";
import type { ScatterEntry, ScatterList } from "./scatter-list.ts";
import { Spans } from "./spans.ts";

/** Memory that may be accessed, and how. */
export interface Grant {
  readonly address: bigint;
  readonly length: number;
  /** The bytes, end to end. */
  readonly extents: readonly Uint8Array[];
  /** NDK_MR_FLAG bits. */
  readonly rights: number;
  readonly remoteToken: number;
}

/** A region or a window, as the adapter knows it. */
export interface MemoryKey {
  readonly domain: object;
  /** Null for a window, which only a peer can use. */
  readonly localToken: number | null;
  /** Whether an invalidation may revoke it: fast registrations and windows. */
  readonly revocable: boolean;
  grant: Grant | null;
  onRevoked?(): void;
}

/** Checks the token, the domain, the bounds and the rights of every access. */
export class ProtectionTable {
  readonly pages = new LogicalPages();
  readonly privilegedToken: number;
  readonly newToken: () => number;
  readonly #byLocalToken = new Map<number, MemoryKey>();
  readonly #byRemoteToken = new Map<number, MemoryKey>();

  constructor(newToken: () => number) {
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
    if (key.localToken !== null) this.#byLocalToken.delete(key.localToken);
    key.grant = null;
    key.onRevoked?.();
  }

  /** The key that a token names, if this domain may invalidate it. */
  revocable(token: number, side: "local" | "remote", domain: object): MemoryKey | null {
    const key = (side === "local" ? this.#byLocalToken : this.#byRemoteToken).get(token);
    return key?.revocable && key.domain === domain ? key : null;
  }

  /** Fills `spans` with a request's local buffers. False if any is not allowed. */
  resolveLocal(list: ScatterList, domain: object, rights: number, spans: Spans): boolean {
    spans.clear();
    let entry = list.first;
    for (let index = 0; index < list.count; index++, entry = entry.next as ScatterEntry) {
      const { address, length, token } = entry;
      if (length === 0) continue;
      const allowed =
        token === this.privilegedToken
          ? this.pages.resolve(address, length, spans)
          : resolve(this.#byLocalToken.get(token), domain, rights, address, length, spans);
      if (!allowed) return false;
    }
    return true;
  }

  /** Fills `spans` with the memory that a peer names. False if it is not allowed. */
  resolveRemote(
    token: number,
    address: bigint,
    length: number,
    domain: object,
    rights: number,
    spans: Spans,
  ): boolean {
    spans.clear();
    return (
      length === 0 ||
      resolve(this.#byRemoteToken.get(token), domain, rights, address, length, spans)
    );
  }

  /** A part of a key's memory, for a window. Null if it is not all there. */
  extentsWithin(key: MemoryKey, address: bigint, length: number): Uint8Array[] | null {
    const spans = new Spans();
    return resolve(key, key.domain, 0, address, length, spans) ? spans.views() : null;
  }
}

function resolve(
  key: MemoryKey | undefined,
  domain: object,
  rights: number,
  address: bigint,
  length: number,
  spans: Spans,
): boolean {
  const grant = key?.grant;
  if (!grant || key.domain !== domain || (grant.rights & rights) !== rights) return false;
  // Most buffers start where their region does, and bigint arithmetic allocates.
  const offset = address === grant.address ? 0 : Number(address - grant.address);
  if (offset < 0 || offset + length > grant.length) return false;
  spans.addRange(grant.extents, offset, length);
  return true;
}
