/** A status code, as an unsigned 32-bit number. */
export type NTSTATUS = number;

/** An out parameter: the callee fills `value`. */
export interface Out<T> {
  value?: T;
}

/** An in-out parameter: the callee reads `value` and may replace it. */
export interface InOut<T> {
  value: T;
}

/** Describes pinned memory. Get one from {@link NdkHost.allocateMdl}. */
export interface MDL {
  /** The address of `Bytes[0]`. */
  readonly VirtualAddress: bigint;
  readonly Bytes: Uint8Array;
  /** The next descriptor of a chain. */
  Next: MDL | null;
}

/** An IP address and a Network Direct port. */
export interface SOCKADDR {
  /** AF_INET or AF_INET6. */
  readonly Family: number;
  /** In text form, such as "10.0.0.1" or "fd00::1". */
  readonly Address: string;
  readonly Port: number;
}

/** A set of CPUs: bit `n` of `Mask` is CPU `64 * Group + n`. */
export interface GROUP_AFFINITY {
  readonly Mask: bigint;
  readonly Group: number;
}

/** The IRQL of a thread, which may block. */
export const PASSIVE_LEVEL = 0;
/** The IRQL of a DPC, which may not block. */
export const DISPATCH_LEVEL = 2;
/** The IPv4 address family. */
export const AF_INET = 2;
/** The IPv6 address family, by Windows' numbering. */
export const AF_INET6 = 23;
/** Bytes in a page of memory. */
export const PAGE_SIZE = 4096;

/** The address length that goes with AF_INET. */
export const SIZEOF_SOCKADDR_IN = 16;
/** The address length that goes with AF_INET6; enough for either family. */
export const SIZEOF_SOCKADDR_IN6 = 28;
