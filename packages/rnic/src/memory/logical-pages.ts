import { PAGE_SIZE } from "@ndkpi/types";
import type { AddressSpace } from "./address-space.ts";
import { Spans } from "./spans.ts";

const PAGE = BigInt(PAGE_SIZE);

/** The part of a page that was mapped. The rest belongs to someone else, and cannot be reached. */
interface Page {
  readonly firstOffset: number;
  readonly length: number;
  readonly extents: readonly Uint8Array[];
}

/** Memory as the adapter addresses it without a registration. */
export class LogicalPages {
  readonly #pages = new Map<bigint, Page>();
  readonly #memory: AddressSpace;
  #lastAddress: bigint;

  /** Each adapter of a host has other addresses, so that one's mapping is of no use to another. */
  constructor(memory: AddressSpace, adapterIndex: number) {
    this.#memory = memory;
    this.#lastAddress = (1n << 40n) + (BigInt(adapterIndex) << 48n) - 2n * PAGE;
  }

  /** Maps `length` bytes that begin `firstOffset` into a page, and returns the pages' addresses. */
  map(extents: readonly Uint8Array[], firstOffset: number, length: number): bigint[] {
    const addresses: bigint[] = [];
    for (let mapped = 0; mapped < length; ) {
      const offset = mapped === 0 ? firstOffset : 0;
      const part = Math.min(PAGE_SIZE - offset, length - mapped);
      const spans = new Spans();
      spans.addRange(extents, mapped, part);
      const views = spans.views();
      // A gap before a page exposes a consumer that takes the pages for consecutive.
      const adjoins = mapped > 0 && this.#memory.manager?.adjoins(views[0] as Uint8Array);
      this.#lastAddress += adjoins ? PAGE : 2n * PAGE;
      this.#pages.set(this.#lastAddress, { firstOffset: offset, length: part, extents: views });
      addresses.push(this.#lastAddress);
      mapped += part;
    }
    return addresses;
  }

  unmap(addresses: readonly bigint[]): void {
    for (const address of addresses) this.#pages.delete(address);
  }

  areMapped(addresses: readonly bigint[]): boolean {
    return addresses.every((address) => this.#pages.has(address));
  }

  /** Adds a range to `spans`, if all of it is mapped. */
  resolve(address: bigint, length: number, spans: Spans): boolean {
    let inPage = Number(address % PAGE);
    for (let start = address - BigInt(inPage), left = length; left > 0; start += PAGE) {
      const page = this.#pages.get(start);
      const offset = inPage - (page?.firstOffset ?? 0);
      const part = Math.min(left, PAGE_SIZE - inPage);
      if (!page || offset < 0 || offset + part > page.length) return false;
      spans.addRange(page.extents, offset, part);
      left -= part;
      inPage = 0;
    }
    return true;
  }

  /** The bytes that a fast registration names, if all are mapped. */
  extentsOf(
    addresses: readonly bigint[],
    firstOffset: number,
    length: number,
  ): Uint8Array[] | null {
    const spans = new Spans();
    let offset = firstOffset;
    let left = length;
    for (const address of addresses) {
      const part = Math.min(PAGE_SIZE - offset, left);
      if (part > 0 && !this.resolve(address + BigInt(offset), part, spans)) return null;
      left -= part;
      offset = 0;
    }
    return spans.views();
  }
}
