import { type MDL, type NdkHost, PAGE_SIZE } from "@ndkpi/types";
import type { Kernel, Routines } from "../kernel/kernel.ts";
import type { Trace } from "../machine/crash.ts";
import type { Access } from "../machine/memory.ts";
import { READABLE, RESIDENT, WRITABLE } from "../wasm/layout.ts";

/** Of MDL, on x64. */
const OFFSETS = { Next: 0, MdlFlags: 10, StartVa: 32, ByteCount: 40, ByteOffset: 44 };
const [MDL_PAGES_LOCKED, MDL_SOURCE_IS_NONPAGED_POOL, MDL_PARTIAL] = [0x2, 0x4, 0x10];
/** With scattered pages, a gap comes before these of each four: runs of one page and of three. */
const [SCATTER_PERIOD, PAGES_AFTER_A_GAP] = [4, [0, 1]];

/** A driver's MDL, as one call to the provider sees it. */
interface Loan extends MDL {
  readonly address: number;
  readonly host: NdkHost;
  readonly isNonPaged: boolean;
}

/** Lends the driver's MDLs to the provider, and watches what the adapters do with the memory. */
export class Mdls {
  readonly #kernel: Kernel;
  readonly #loans = new Map<number, Set<Loan>>();
  /** The latest call that lent each page. */
  readonly #lenders = new Map<number, Trace>();

  constructor(kernel: Kernel) {
    this.#kernel = kernel;
  }

  get routines(): Routines {
    const { memory, machine } = this.#kernel;
    return {
      NdkpiIsPaged: (address) => memory.rightsAt(address) === (READABLE | WRITABLE),
      NdkpiLockPages(address, length) {
        // Only the pages must exist: to go past the end of a block is a fault once it is done.
        memory.check(address, Math.min(length, 1), "read");
        const block = machine.heap.blockNear(address);
        if (block && !(memory.rightsAt(address) & RESIDENT))
          memory.setRights(
            address,
            Math.min(length, block.address + block.size - address),
            block.rights | RESIDENT,
          );
      },
      NdkpiUnlockPages: (mdl) => this.takeBack(mdl),
    };
  }

  /** `lent` gains each MDL of the chain as the provider reaches it. */
  lend(address: number, host: NdkHost, trace: Trace, lent: Map<number, MDL>): MDL {
    const known = lent.get(address);
    if (known) return known;
    const { memory, machine } = this.#kernel;
    const flags = memory.uint16(address + OFFSETS.MdlFlags);
    if (!(flags & (MDL_PAGES_LOCKED | MDL_SOURCE_IS_NONPAGED_POOL | MDL_PARTIAL)))
      machine.fail(
        "invalid-argument",
        "The MDL describes no pages yet. Call MmBuildMdlForNonPagedPool or MmProbeAndLockPages first.",
        trace,
      );
    const start =
      memory.pointer(address + OFFSETS.StartVa) + memory.uint32(address + OFFSETS.ByteOffset);
    const length = memory.uint32(address + OFFSETS.ByteCount);
    memory.check(start, Math.min(length, 1), "read");
    const next = (): MDL | null => {
      const pointer = memory.uncheckedPointer(address + OFFSETS.Next);
      return pointer === 0 ? null : this.lend(pointer, host, trace, lent);
    };
    const loan: Loan = {
      VirtualAddress: BigInt(start),
      Bytes: memory.bytes.subarray(start, start + length),
      get Next() {
        return next();
      },
      address,
      host,
      isNonPaged: (flags & MDL_SOURCE_IS_NONPAGED_POOL) !== 0,
    };
    lent.set(address, loan);
    this.#loans.set(address, (this.#loans.get(address) ?? new Set()).add(loan));
    for (let page = pageOf(start); page <= pageOf(start + loan.Bytes.length - 1); page++)
      this.#lenders.set(page, trace);
    return loan;
  }

  /** A mapping needs its pages pinned, and non-paged pool stays so without the MDL. */
  onMapped(mdls: Iterable<MDL>): void {
    for (const loan of mdls as Iterable<Loan>)
      if (loan.isNonPaged) this.#loans.get(loan.address)?.delete(loan);
  }

  /** The MDL at this address, if it is one, no longer pins its pages. */
  takeBack(address: number): void {
    for (const loan of this.#loans.get(address) ?? []) loan.host.freeMdl(loan);
    this.#loans.delete(address);
  }

  adjoins({ byteOffset }: Uint8Array): boolean {
    const { machine, dice } = this.#kernel;
    const block = machine.heap.blockNear(byteOffset);
    const page = pageOf(byteOffset) - pageOf(block?.address ?? 0);
    return (
      block?.isContiguous === true ||
      !PAGES_AFTER_A_GAP.includes(page % SCATTER_PERIOD) ||
      !dice.alwaysTakes("scattered-pages")
    );
  }

  /** `post` is the call that made the request, unless that is a peer's. */
  onDma({ buffer, byteOffset, length }: Uint8Array, access: Access, post: Trace | undefined): void {
    const { memory, machine } = this.#kernel;
    const rights = access === "read" ? READABLE : WRITABLE;
    if (buffer !== memory.bytes.buffer || memory.firstDenied(byteOffset, length, rights) === null)
      return;
    const who = post
      ? "For this request, the adapter"
      : "For a peer, in the memory that was lent to it here, the adapter";
    machine.violate(
      who,
      byteOffset,
      length,
      access,
      rights,
      post ?? this.#lenders.get(pageOf(byteOffset)),
    );
  }
}

const pageOf = (address: number): number => Math.floor(address / PAGE_SIZE);
