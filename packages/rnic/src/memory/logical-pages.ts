import { PAGE_SIZE } from "@ndkpi/types";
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
  #nextAddress: bigint;

  /** Each adapter of a host has other addresses, so that one's mapping is of no use to another. */
  constructor(adapterIndex: number) {
    this.#nextAddress = (1n << 40n) + (BigInt(adapterIndex) << 48n);
  }

  /** Maps `length` bytes that begin `firstOffset` into a page, and returns the pages' addresses. */
  map(extents: readonly Uint8Array[], firstOffset: number, length: number): bigint[] {
    const addresses: bigint[] = [];
    for (let mapped = 0; mapped < length; ) {
      const offset = mapped === 0 ? firstOffset : 0;
      const part = Math.min(PAGE_SIZE - offset, length - mapped);
      const spans = new Spans();
      spans.addRange(extents, mapped, part);
      this.#pages.set(this.#nextAddress, {
        firstOffset: offset,
        length: part,
        extents: spans.views(),
      });
      addresses.push(this.#nextAddress);
      // A gap after every page exposes a consumer that takes them for consecutive.
      this.#nextAddress += 2n * PAGE;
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

  /** Adds a range within one page to `spans`, if it is mapped. */
  resolve(address: bigint, length: number, spans: Spans): boolean {
    const inPage = address % PAGE;
    const page = this.#pages.get(address - inPage);
    const offset = Number(inPage) - (page?.firstOffset ?? 0);
    if (!page || offset < 0 || offset + length > page.length) return false;
    spans.addRange(page.extents, offset, length);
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
