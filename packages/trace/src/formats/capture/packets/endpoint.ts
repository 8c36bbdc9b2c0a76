import { isIPv4, isIPv6 } from "node:net";

/** One character for every 16 bits, which makes a quick key: a LID, an IPv4 or IPv6 address, or a GID. */
export type Address = string;

/** One end of a flow, as far as the user named it. */
export interface Endpoint {
  readonly address: Address | undefined;
  readonly port: number | undefined;
}

/** RoCE's GIDs hold an IPv4 address behind this. */
const IPV4_MAPPED: string = "\0\0\0\0\0\uffff";
const WITH_PORT: RegExp = /^(?:\[(.+)\]|([^:]*))(?::(\d{1,5}))?$/;
const LID: RegExp = /^lid:(\d{1,5}|0x[\da-f]{1,4})$/i;
const MAX_WORD: number = 65_535;

/** Making a string, and hashing it for a Map, would take most of the time that a packet needs. */
const RECENT_IPV4 = { numbers: new Int32Array(256), addresses: Array<Address>(256).fill("\0\0") };

function ipv4Address(number: number): Address {
  const { numbers, addresses } = RECENT_IPV4;
  const slot = number & 0xff;
  if (numbers[slot] !== number) {
    numbers[slot] = number;
    addresses[slot] = String.fromCharCode(number >>> 16, number & MAX_WORD);
  }
  return addresses[slot] as Address;
}

export function addressAt(view: DataView, at: number, bytes: number): Address {
  if (bytes === 4) return ipv4Address(view.getInt32(at));
  let address = "";
  for (let word = 0; word < bytes; word += 2)
    address += String.fromCharCode(view.getUint16(at + word));
  return unmapped(address);
}

/** Reads ADDRESS, ADDRESS:PORT, [IPV6]:PORT, :PORT or lid:LID. Undefined for anything else. */
export function parseEndpoint(text: string): Endpoint | undefined {
  const lid = Number(LID.exec(text.trim())?.[1]);
  if (lid <= MAX_WORD) return { address: String.fromCharCode(lid), port: undefined };
  const [, bracketed, bare, digits] = WITH_PORT.exec(text.trim()) ?? [];
  const host = bracketed ?? bare ?? text.trim();
  const port = digits === undefined ? undefined : Number(digits);
  if (port !== undefined && port > MAX_WORD) return undefined;
  if (host === "") return port === undefined ? undefined : { address: undefined, port };
  // A packet does not carry the zone of an address such as fe80::1%eth0.
  const ipv6 = isIPv4(host) ? `::ffff:${host}` : host.replace(/%.*/, "");
  return isIPv6(ipv6) ? { address: unmapped(toWords(ipv6)), port } : undefined;
}

/** What `parseEndpoint` reads back. */
export function endpointText(address: Address, port?: number): string {
  const words = address.split("").map((word) => word.charCodeAt(0));
  if (words.length === 1) return `lid:${words[0]}`;
  const suffix = port === undefined ? "" : `:${port}`;
  if (words.length === 2)
    return words.flatMap((word) => [word >> 8, word & 0xff]).join(".") + suffix;
  const ipv6 = canonical(words.map((word) => word.toString(16)).join(":"));
  return suffix ? `[${ipv6}]${suffix}` : ipv6;
}

/** By an address's length: from which first word on it is for multicast or broadcast. */
const FIRST_GROUP_WORD: Record<number, number> = { 1: 0xc000, 2: 0xe000, 8: 0xff00 };

export function isGroup(address: Address): boolean {
  return address.charCodeAt(0) >= (FIRST_GROUP_WORD[address.length] as number);
}

function unmapped(address: Address): Address {
  return address.startsWith(IPV4_MAPPED) ? address.slice(IPV4_MAPPED.length) : address;
}

/** URL's spelling is the shortest, and has only hexadecimal groups. */
function canonical(ipv6: string): string {
  return new URL(`http://[${ipv6}]`).hostname.slice(1, -1);
}

function toWords(ipv6: string): Address {
  const [before = [], after = []] = canonical(ipv6)
    .split("::")
    .map((half) => half.split(":").filter(Boolean));
  const zeros = Array<string>(8 - before.length - after.length).fill("0");
  const groups = [...before, ...zeros, ...after];
  return String.fromCharCode(...groups.map((group) => Number.parseInt(group, 16)));
}
