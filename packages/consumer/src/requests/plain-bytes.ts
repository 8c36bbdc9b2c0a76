import { NDK_OP_FLAG_INLINE, type NDK_SGE, type NdkHost } from "@ndkpi/types";
import { MemoryRegion } from "../memory/memory-region.ts";
import type { ParentDomain } from "../resources/parents.ts";
import { checkAtMost } from "./request-limits.ts";

/** What `send` and `write` take without a registration, on any adapter. */
const PLAIN_BYTES = 256;

/** Posts a request with these buffers, and with these flags besides its own. */
type Post = (sgl: readonly NDK_SGE[], flags: number) => void;

/** Gives unregistered bytes to the adapter: inline, or as a copy where it takes too few inline. */
export class PlainBytes {
  readonly #host: NdkHost;
  readonly #inlineLimit: number;
  #copies: MemoryRegion | null = null;
  #nextOffset = 0;

  constructor(host: NdkHost, inlineLimit: number) {
    this.#host = host;
    this.#inlineLimit = inlineLimit;
  }

  get needsCopies(): boolean {
    return this.#inlineLimit < PLAIN_BYTES;
  }

  /** A queue holds at most `depth` requests and ends them in order, so the next slot is always free. */
  async prepareCopies(pd: ParentDomain, depth: number): Promise<void> {
    const byteCount = (depth + 1) * PLAIN_BYTES;
    if (byteCount > pd.adapter.info.MaxRegistrationSize) return;
    this.#copies = await MemoryRegion.create(
      pd,
      new Uint8Array(byteCount),
      { localWrite: false },
      "queue pair",
    );
  }

  post(bytes: Uint8Array, call: string, post: Post): void {
    const copies = this.#copies;
    checkAtMost(
      bytes.length,
      copies ? PLAIN_BYTES : this.#inlineLimit,
      "bytes that are not registered",
      call,
    );
    if (copies && bytes.length > this.#inlineLimit) {
      const copy = copies.slice(this.#nextOffset, bytes.length);
      copy.bytes.set(bytes);
      post(copy.sgl, 0);
      this.#nextOffset = (this.#nextOffset + PLAIN_BYTES) % copies.bytes.length;
      return;
    }
    const mdl = this.#host.allocateMdl(bytes);
    try {
      post(
        [{ VirtualAddress: mdl.VirtualAddress, Length: bytes.length, MemoryRegionToken: 0 }],
        NDK_OP_FLAG_INLINE,
      );
    } finally {
      this.#host.freeMdl(mdl);
    }
  }

  async close(): Promise<void> {
    await this.#copies?.close();
  }
}
