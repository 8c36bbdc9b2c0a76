import type { Machine } from "@ndkpi/rnic/internal";
import { MAXULONG, type NDK_SGE } from "@ndkpi/types";
import { inRange } from "./in-range.ts";

/** Whether the first `count` SGEs are there, are at most `limit`, and have lengths that are ULONGs. */
export function isWellFormed(sgl: readonly NDK_SGE[], count: number, limit: number): boolean {
  if (count === 0) return true;
  if (!inRange(count, 1, Math.min(limit, sgl.length))) return false;
  for (let index = 0; index < count; index++) {
    if (!inRange((sgl[index] as NDK_SGE).Length, 0, MAXULONG)) return false;
  }
  return true;
}

/** Copies an inline request's bytes; null if they are not in pinned memory, or exceed `limit`. */
export function gatherInline(
  machine: Machine,
  sgl: readonly NDK_SGE[],
  count: number,
  limit: number,
): Uint8Array | null {
  const parts = sgl.slice(0, count).filter(({ Length }) => Length > 0);
  const byteCount = parts.reduce((sum, { Length }) => sum + Length, 0);
  if (byteCount > limit) return null;
  const data = new Uint8Array(byteCount);
  let offset = 0;
  for (const { VirtualAddress = 0n, Length } of parts) {
    const bytes = machine.memory.view(VirtualAddress, Length);
    if (!bytes) return null;
    data.set(bytes, offset);
    offset += Length;
  }
  return data;
}
