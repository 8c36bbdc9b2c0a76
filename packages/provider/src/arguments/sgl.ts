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

export function describeMalformed(count: number, limit: number): string {
  return count > limit
    ? `it has ${count} SGEs, and the limit is ${limit}`
    : "its SGE list is malformed";
}

export function byteCountOf(sgl: readonly NDK_SGE[], count: number): number {
  let byteCount = 0;
  for (let index = 0; index < count; index++) byteCount += (sgl[index] as NDK_SGE).Length;
  return byteCount;
}

/** Copies an inline request's bytes; null if they are not in pinned memory, or exceed `limit`. */
export function gatherInline(
  machine: Machine,
  sgl: readonly NDK_SGE[],
  count: number,
  limit: number,
): Uint8Array | null {
  const parts = sgl.slice(0, count).filter(({ Length }) => Length > 0);
  const byteCount = byteCountOf(sgl, count);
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
