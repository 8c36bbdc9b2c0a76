/** Memory that may be accessed, and how. */
export interface Grant {
  readonly address: bigint;
  readonly length: number;
  /** The bytes, end to end. */
  readonly extents: readonly Uint8Array[];
  /** NDK_MR_FLAG bits. */
  readonly rights: number;
  readonly remoteToken: number;
  /** The logical pages under a fast registration, which is of no use once they are released. */
  readonly pages?: readonly bigint[];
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
