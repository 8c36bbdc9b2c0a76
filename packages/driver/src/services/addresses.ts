import { isIPv6 } from "node:net";
import { canonicalText } from "@ndkpi/provider/internal";
import {
  AF_INET,
  AF_INET6,
  SIZEOF_SOCKADDR_IN,
  SIZEOF_SOCKADDR_IN6,
  type SOCKADDR,
} from "@ndkpi/types";
import type { Routines } from "../kernel/kernel.ts";
import type { Memory } from "../machine/memory.ts";

/** Where a SOCKADDR of each family has its address, how long that is, and how long the whole. */
const LAYOUTS: Readonly<Record<number, { offset: number; length: number; size: number }>> = {
  [AF_INET]: { offset: 4, length: 4, size: SIZEOF_SOCKADDR_IN },
  [AF_INET6]: { offset: 8, length: 16, size: SIZEOF_SOCKADDR_IN6 },
};
const PORT_OFFSET = 2;
const STRICT_IPV4 = /^(?:(?:0|[1-9]\d*)\.){3}(?:0|[1-9]\d*)(?![\d.])/;
/** One to four parts, each decimal, octal or hexadecimal. The last fills the bytes that are left. */
const LOOSE_IPV4 = /^(?:(?:0x[\da-f]+|\d+)\.){0,3}(?:0x[\da-f]+|\d+)(?![\d.])/i;
const IPV6 = /^[\da-f:]*:(?:\d+(?:\.\d+){3}|[\da-f]*)/i;

export function addressRoutines(memory: Memory): Routines {
  return {
    /** Returns how many characters were the address, or 0 if none were. */
    NdkpiParseAddress(source, width, family, isStrict, target) {
      const pattern = family === AF_INET6 ? IPV6 : isStrict ? STRICT_IPV4 : LOOSE_IPV4;
      const [text = ""] = pattern.exec(memory.text(source, width)) ?? [];
      const bytes = text ? bytesOf(family, text) : null;
      if (bytes) memory.view(target, bytes.length, "write").set(bytes);
      return bytes ? text.length : 0;
    },
    NdkpiAddressText(family, source, target) {
      memory.setText(
        target,
        `${textOf(memory.view(source, family === AF_INET ? 4 : 16, "read"))}\0`,
      );
    },
  };
}

/** One that is malformed is read as one that the provider refuses. */
export function readSockaddr(memory: Memory, address: number, length: number): SOCKADDR {
  const Family = memory.uint16(address);
  const layout = LAYOUTS[Family];
  if (!layout || length < layout.size) return { Family, Address: "", Port: 0 };
  const whole = Buffer.from(memory.view(address, layout.size, "read"));
  return {
    Family,
    Address: textOf(whole.subarray(layout.offset, layout.offset + layout.length)),
    Port: whole.readUInt16BE(PORT_OFFSET),
  };
}

export function writeSockaddr(
  memory: Memory,
  address: number,
  { Family, Address, Port }: SOCKADDR,
): void {
  const { offset, size } = LAYOUTS[Family] as { offset: number; size: number };
  const whole = Buffer.alloc(size);
  whole.writeUInt16LE(Family);
  whole.writeUInt16BE(Port, PORT_OFFSET);
  whole.set(bytesOf(Family, Address) as Buffer, offset);
  memory.view(address, size, "write").set(whole);
}

function textOf(bytes: Uint8Array): string {
  if (bytes.length === 4) return bytes.join(".");
  const groups = Buffer.from(bytes).toString("hex").match(/.{4}/g) as string[];
  return canonicalText(groups.join(":"));
}

function bytesOf(family: number, text: string): Buffer | null {
  return family === AF_INET ? ipv4Bytes(text) : ipv6Bytes(text);
}

function ipv4Bytes(text: string): Buffer | null {
  const parts = text.split(".").map((part) => Number(part.replace(/^0(?=\d)/, "0o")));
  const last = parts.pop() as number;
  const left = 4 - parts.length;
  if (!parts.every((part) => part < 256) || !(last < 256 ** left)) return null;
  const bytes = Buffer.from([...parts, ...Array(left).fill(0)]);
  bytes.writeUIntBE(last, parts.length, left);
  return bytes;
}

function ipv6Bytes(text: string): Buffer | null {
  if (!isIPv6(text)) return null;
  const digitsOf = (group: string): string =>
    group.includes(".") ? (ipv4Bytes(group) as Buffer).toString("hex") : group.padStart(4, "0");
  const [head = "", tail = ""] = text
    .split("::")
    .map((half) => half.split(":").filter(Boolean).map(digitsOf).join(""));
  return Buffer.from(head + tail.padStart(32 - head.length, "0"), "hex");
}
