import { DRIVER_BYTES, READABLE, REGISTER, SHADOW, WRITABLE } from "../wasm/layout.ts";
import type { Ram } from "../wasm/runtime.ts";

export type Access = "read" | "write";

const FOUR_TIMES = 0x0101_0101;

/** The driver's memory as the kernel uses it. Every access is checked, as the driver's own are. */
export class Memory {
  /** Unchecked, like `data`. */
  readonly bytes: Uint8Array;
  readonly data: DataView;
  readonly #onViolation: (address: number, length: number, access: Access) => never;

  constructor(ram: Ram, onViolation: (address: number, length: number, access: Access) => never) {
    this.bytes = new Uint8Array(ram.buffer);
    this.data = new DataView(ram.buffer);
    this.#onViolation = onViolation;
  }

  rightsAt(address: number): number {
    return address >= 0 && address < DRIVER_BYTES ? (this.bytes[SHADOW + address] as number) : 0;
  }

  setRights(address: number, length: number, rights: number): void {
    this.bytes.fill(rights, SHADOW + address, SHADOW + address + length);
  }

  /** The first address of the range that lacks one of the rights, or null. */
  firstDenied(address: number, length: number, rights: number): number | null {
    // A SIZE_T that has wrapped round arrives as a number below zero.
    const end = length < 0 ? Infinity : address + length;
    const [word, lastWord] = [rights * FOUR_TIMES, Math.min(end, DRIVER_BYTES) - 4];
    let at = address;
    while (at >= 0 && at <= lastWord && (this.data.getInt32(SHADOW + at) & word) === word) at += 4;
    for (; at < end || (at === address && length !== 0); at++)
      if ((this.rightsAt(at) & rights) !== rights) return at;
    return null;
  }

  /** What the running code needs for an access, which depends on its IRQL. */
  rightsFor(access: Access): number {
    return (access === "read" ? READABLE : WRITABLE) | (this.bytes[REGISTER.extraRights] as number);
  }

  /** Returns the address. */
  check(address: number, length: number, access: Access): number {
    if (this.firstDenied(address, length, this.rightsFor(access)) !== null)
      this.#onViolation(address, length, access);
    return address;
  }

  view(address: number, length: number, access: Access): Uint8Array {
    return this.bytes.subarray(this.check(address, length, access), address + length);
  }

  uint8(address: number): number {
    return this.data.getUint8(this.check(address, 1, "read"));
  }

  uint16(address: number): number {
    return this.data.getUint16(this.check(address, 2, "read"), true);
  }

  uint32(address: number): number {
    return this.data.getUint32(this.check(address, 4, "read"), true);
  }

  uint64(address: number): bigint {
    return this.data.getBigUint64(this.check(address, 8, "read"), true);
  }

  /** Exact for every valid address, and invalid for every other. */
  pointer(address: number): number {
    return this.uncheckedPointer(this.check(address, 8, "read"));
  }

  uncheckedPointer(address: number): number {
    return this.data.getUint32(address, true) + this.data.getInt32(address + 4, true) * 2 ** 32;
  }

  setUint16(address: number, value: number): void {
    this.data.setUint16(this.check(address, 2, "write"), value, true);
  }

  setUint32(address: number, value: number): void {
    this.data.setUint32(this.check(address, 4, "write"), value, true);
  }

  setUint64(address: number, value: bigint | number): void {
    this.data.setBigUint64(this.check(address, 8, "write"), BigInt(value), true);
  }

  /** Reads up to a zero, or `most` characters of `width` bytes each. */
  text(address: number, width = 1, most = Infinity): string {
    let count = 0;
    while (
      count < most &&
      (width === 1 ? this.uint8(address + count) : this.uint16(address + 2 * count)) !== 0
    )
      count++;
    return count === 0
      ? ""
      : Buffer.from(this.bytes.buffer, address, count * width).toString(
          width === 1 ? "latin1" : "utf16le",
        );
  }

  /** Writes no zero after it. */
  setText(address: number, text: string, width = 1): void {
    this.view(address, text.length * width, "write").set(
      Buffer.from(text, width === 1 ? "latin1" : "utf16le"),
    );
  }

  /** Leaves the memory as new, for the next run. */
  wipe(usedBytes: number): void {
    this.bytes.fill(0, 0, usedBytes);
    this.setRights(0, usedBytes, 0);
  }
}
