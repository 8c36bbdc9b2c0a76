import type { NDK_SGE } from "@ndkpi/types";
import type { MemoryKey } from "./memory-key.ts";

export class ScatterEntry {
  address = 0n;
  length = 0;
  token = 0;
  /** What the token named when this entry was last used, which spares most requests a look-up. */
  key: MemoryKey | undefined = undefined;
  /** Kept for reuse, also past the end of the list. */
  next: ScatterEntry | null = null;
}

/** The adapter's copy of a request's SGEs: the consumer may reuse its own once the call returns. */
export class ScatterList {
  readonly first = new ScatterEntry();
  count = 0;
  byteCount = 0;

  copy(sgl: readonly NDK_SGE[], count: number): void {
    this.count = count;
    this.byteCount = 0;
    let entry = this.first;
    for (let index = 0; index < count; index++) {
      if (index > 0) {
        entry.next ??= new ScatterEntry();
        entry = entry.next;
      }
      const sge = sgl[index] as NDK_SGE;
      entry.address = sge.VirtualAddress ?? sge.LogicalAddress ?? 0n;
      entry.length = sge.Length;
      entry.token = sge.MemoryRegionToken;
      this.byteCount += sge.Length;
    }
  }
}
