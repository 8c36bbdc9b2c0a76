import type { MDL } from "@ndkpi/types";
import type { Spans } from "./spans.ts";

// Kernel addresses lie above 2^53, as on Windows, so code that squeezes one into a number fails.
const KERNEL_BASE = 0xffff_8000_0000_0000n;
const SLOT_BYTES = 1n << 32n;
const MAX_SLOTS = 1n << 15n;

interface Pinned {
  readonly slot: bigint;
  readonly mdls: Set<MDL>;
}

/** A kernel that knows more about a host's memory than the adapters do. */
export interface MemoryManager {
  /** Whether the page of these bytes lies physically right after the page before it. */
  adjoins(bytes: Uint8Array): boolean;
  /** An adapter is about to touch `bytes`: for the request with this context, or else for a peer. */
  onDma(bytes: Uint8Array, access: "read" | "write", context?: unknown): void;
}

/** A host's virtual addresses. Each pinned buffer has a range to itself. */
export class AddressSpace {
  manager: MemoryManager | null = null;
  readonly #byBuffer = new Map<ArrayBufferLike, Pinned>();
  readonly #bySlot = new Map<bigint, Pinned>();
  #nextSlot = 0n;

  allocateMdl(bytes: Uint8Array): MDL {
    const pinned = this.#byBuffer.get(bytes.buffer) ?? this.#pin(bytes.buffer);
    const VirtualAddress = KERNEL_BASE + pinned.slot * SLOT_BYTES + BigInt(bytes.byteOffset);
    const mdl: MDL = { VirtualAddress, Bytes: bytes, Next: null };
    pinned.mdls.add(mdl);
    return mdl;
  }

  freeMdl(mdl: MDL): void {
    const pinned = this.#byBuffer.get(mdl.Bytes.buffer);
    if (!pinned?.mdls.delete(mdl) || pinned.mdls.size > 0) return;
    this.#byBuffer.delete(mdl.Bytes.buffer);
    this.#bySlot.delete(pinned.slot);
  }

  /** The bytes at an address, if one MDL holds them all. */
  view(address: bigint, length: number): Uint8Array | null {
    for (const mdl of this.#bySlot.get((address - KERNEL_BASE) / SLOT_BYTES)?.mdls ?? []) {
      const offset = Number(address - mdl.VirtualAddress);
      if (offset >= 0 && offset + length <= mdl.Bytes.length) {
        return mdl.Bytes.subarray(offset, offset + length);
      }
    }
    return null;
  }

  /** Tells the manager of an adapter's access to the first `length` bytes of `spans`. */
  announce(spans: Spans, access: "read" | "write", context?: unknown, length = Infinity): void {
    if (!this.manager) return;
    let left = length;
    for (const bytes of spans.views()) {
      if (left > 0) this.manager.onDma(bytes.subarray(0, left), access, context);
      left -= bytes.length;
    }
  }

  #pin(buffer: ArrayBufferLike): Pinned {
    if (this.#bySlot.size >= MAX_SLOTS) {
      throw new RangeError(
        `A host can pin ${MAX_SLOTS} buffers. Free some MDLs, or share buffers.`,
      );
    }
    // Slots go round, so that a stale address stays invalid for as long as possible.
    while (this.#bySlot.has(this.#nextSlot)) this.#nextSlot = (this.#nextSlot + 1n) % MAX_SLOTS;
    const pinned: Pinned = { slot: this.#nextSlot, mdls: new Set() };
    this.#nextSlot = (this.#nextSlot + 1n) % MAX_SLOTS;
    this.#byBuffer.set(buffer, pinned);
    this.#bySlot.set(pinned.slot, pinned);
    return pinned;
  }
}
