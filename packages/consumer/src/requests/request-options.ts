import {
  NDK_OP_FLAG_ALLOW_REMOTE_READ,
  NDK_OP_FLAG_ALLOW_REMOTE_WRITE,
  NDK_OP_FLAG_DEFER,
  NDK_OP_FLAG_READ_FENCE,
  NDK_OP_FLAG_SILENT_SUCCESS,
  type NDK_SGE,
} from "@ndkpi/types";
import type { LocalBuffer, RemoteAccess } from "../memory/slice.ts";

// These options come with every request, so the compiler checks them and zod does not.

export interface ReceiveOptions {
  /** Comes back in the completion. */
  readonly context?: unknown;
}

export interface RequestOptions extends ReceiveOptions {
  /** Give a completion only on failure. */
  readonly silent?: boolean;
  /** Start only when earlier reads have finished. */
  readonly fence?: boolean;
  /** Another request follows at once. The last of a chain must not have this, unless a post throws. */
  readonly defer?: boolean;
}

export interface SendOptions extends RequestOptions {
  /** Wake a peer that waits for solicited events. */
  readonly solicited?: boolean;
  /** A token of the peer's to revoke on arrival. */
  readonly invalidateToken?: number;
}

export interface ReadOptions extends RequestOptions {
  /** Revoke the fast registration of the first local buffer once the data has landed. */
  readonly invalidateLocal?: boolean;
}

export interface GrantOptions extends RequestOptions, RemoteAccess {}

/** One buffer, or several that are gathered or scattered in order. */
export type Buffers = LocalBuffer | readonly LocalBuffer[];

export const NO_OPTIONS = Object.freeze({});

export function requestFlags({ silent, fence, defer }: RequestOptions): number {
  return (
    (silent ? NDK_OP_FLAG_SILENT_SUCCESS : 0) |
    (fence ? NDK_OP_FLAG_READ_FENCE : 0) |
    (defer ? NDK_OP_FLAG_DEFER : 0)
  );
}

export function grantFlags(options: GrantOptions): number {
  return (
    requestFlags(options) |
    (options.remoteRead ? NDK_OP_FLAG_ALLOW_REMOTE_READ : 0) |
    (options.remoteWrite ? NDK_OP_FLAG_ALLOW_REMOTE_WRITE : 0)
  );
}

export function sglOf(buffers: Buffers): readonly NDK_SGE[] {
  return "sgl" in buffers ? buffers.sgl : buffers.flatMap(({ sgl }) => sgl);
}
