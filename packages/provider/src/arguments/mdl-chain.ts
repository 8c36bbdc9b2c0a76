import type { MDL } from "@ndkpi/types";

/** The first `length` bytes of a chain; null unless they are all there, at consecutive addresses. */
export function contiguousBytes(first: MDL, length: number): Uint8Array[] | null {
  if (!Number.isInteger(length) || length < 1) return null;
  const extents: Uint8Array[] = [];
  let taken = 0;
  for (let mdl: MDL | null = first; taken < length; mdl = mdl.Next) {
    if (
      !mdl ||
      mdl.Bytes.length === 0 ||
      mdl.VirtualAddress !== first.VirtualAddress + BigInt(taken)
    )
      return null;
    const extent =
      taken + mdl.Bytes.length <= length ? mdl.Bytes : mdl.Bytes.subarray(0, length - taken);
    extents.push(extent);
    taken += extent.length;
  }
  return extents;
}
