import { PAGE_SIZE } from "@ndkpi/types";
import { countUpTo } from "../wasm/count-up-to.ts";
import { DRIVER_BYTES } from "../wasm/layout.ts";
import type { Trace } from "./crash.ts";
import type { Memory } from "./memory.ts";

export interface BlockRequest {
  readonly size: number;
  /** Such as "pool" or "MDL". */
  readonly kind: string;
  readonly rights: number;
  readonly madeAt: Trace;
  readonly tag?: number;
  /** How bad it is to leave it at unload. Absent if it is not the driver's to free. */
  readonly leak?: "error" | "warning";
  readonly isContiguous?: boolean;
}

export interface Block extends BlockRequest {
  readonly address: number;
  freedAt: Trace | null;
}

/** A range of addresses, and the latest block in it. */
interface Slot {
  readonly capacity: number;
  block: Block;
}

const CACHE_LINE = 64;
const roundUp = (value: number, step: number): number => Math.ceil(value / step) * step;

/** Hands out memory with a gap around each block. An address is used again only when no new one is left. */
export class Heap {
  readonly #memory: Memory;
  /** By rising address. */
  readonly #slots: Slot[] = [];
  /** By capacity, and oldest first. */
  readonly #free = new Map<number, Set<Slot>>();
  #top: number;

  constructor(memory: Memory, start: number) {
    this.#memory = memory;
    this.#top = roundUp(start, PAGE_SIZE) + 16 * PAGE_SIZE;
  }

  /** The end of all that was ever used. */
  get top(): number {
    return this.#top;
  }

  get liveBlocks(): Block[] {
    return this.#slots.map(({ block }) => block).filter(({ freedAt }) => !freedAt);
  }

  /** Null if there is no room. */
  allocate(request: BlockRequest): Block | null {
    const { size, rights } = request;
    if (size < 0) return null;
    const capacity = roundUp(size || 1, size < PAGE_SIZE ? CACHE_LINE : PAGE_SIZE);
    const block = this.#fromTop(request, capacity) ?? this.#fromFreed(request, capacity);
    if (block && rights !== 0) this.#memory.setRights(block.address, size, rights);
    return block;
  }

  free(block: Block, freedAt: Trace): void {
    const slot = this.#slots[this.#indexAt(block.address)] as Slot;
    block.freedAt = freedAt;
    this.#memory.setRights(block.address, block.size, 0);
    this.#free.set(slot.capacity, (this.#free.get(slot.capacity) ?? new Set()).add(slot));
  }

  /** The block that holds an address, or else the nearest within a page of it. */
  blockNear(address: number): Block | undefined {
    const index = this.#indexAt(address);
    const [before, after] = [this.#slots[index]?.block, this.#slots[index + 1]?.block];
    const past = before ? address - before.address - before.size : Infinity;
    const short = after ? after.address - address : Infinity;
    if (Math.min(past, short) > PAGE_SIZE) return undefined;
    // Code runs off the end far more often than off the start.
    return past <= 4 * short ? before : after;
  }

  #fromTop(request: BlockRequest, capacity: number): Block | null {
    // As on Windows, a block of a page or more begins one, and a smaller block lies within one.
    const fits = (this.#top % PAGE_SIZE) + capacity <= PAGE_SIZE;
    const address = fits ? this.#top : roundUp(this.#top, PAGE_SIZE);
    const end = address + capacity + Math.min(capacity + CACHE_LINE, PAGE_SIZE);
    if (end > DRIVER_BYTES) return null;
    const block = blockAt(address, request);
    this.#slots.push({ capacity, block });
    this.#top = end;
    return block;
  }

  #fromFreed(request: BlockRequest, capacity: number): Block | null {
    const large = [...this.#free].filter(([each, slots]) => each >= capacity && slots.size > 0);
    const slots = large.sort(([a], [b]) => a - b)[0]?.[1];
    const [slot] = slots ?? [];
    if (!slot) return null;
    slots?.delete(slot);
    slot.block = blockAt(slot.block.address, request);
    return slot.block;
  }

  /** Of the last slot that begins at or before the address; -1 if there is none. */
  #indexAt(address: number): number {
    return countUpTo(this.#slots, ({ block }) => block.address, address) - 1;
  }
}

function blockAt(
  address: number,
  { size, kind, rights, madeAt, tag, leak, isContiguous }: BlockRequest,
): Block {
  return { address, size, kind, rights, madeAt, tag, leak, isContiguous, freedAt: null };
}
