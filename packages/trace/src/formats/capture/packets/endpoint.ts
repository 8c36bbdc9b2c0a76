import { isIPv4, isIPv6 } from "node:net";

/** One end of a flow, as far as the user named it. */
export interface Endpoint {
  /** Four 32-bit words. An IPv4 address is in its IPv4-mapped form, as RoCE's GIDs have it. */
  readonly address: readonly number[] | undefined;
  readonly port: number | undefined;
}

export const IPV4_MAPPED: number = 0xffff;

const WITH_PORT: RegExp = /^(?:\[(.+)\]|([^:]*))(?::(\d{1,5}))?$/;
const MAX_PORT: number = 65_535;

/** Reads ADDRESS, ADDRESS:PORT, [IPV6]:PORT or :PORT. Undefined for anything else. */
export function parseEndpoint(text: string): Endpoint | undefined {
  const [, bracketed, bare, digits] = WITH_PORT.exec(text.trim()) ?? [];
  const host = bracketed ?? bare ?? text.trim();
  const port = digits === undefined ? undefined : Number(digits);
  if (port !== undefined && port > MAX_PORT) return undefined;
  if (host === "") return port === undefined ? undefined : { address: undefined, port };
  // A packet does not carry the zone of an address such as fe80::1%eth0.
  const ipv6 = isIPv4(host) ? `::ffff:${host}` : host.replace(/%.*/, "");
  return isIPv6(ipv6) ? { address: toWords(ipv6), port } : undefined;
}

function toWords(ipv6: string): number[] {
  // URL's spelling has only hexadecimal groups, whatever the user's had.
  const canonical = new URL(`http://[${ipv6}]`).hostname.slice(1, -1);
  const [before = [], after = []] = canonical
    .split("::")
    .map((half) => half.split(":").filter(Boolean));
  const zeros = Array<string>(8 - before.length - after.length).fill("0");
  const hex = [...before, ...zeros, ...after].map((group) => group.padStart(4, "0")).join("");
  return [0, 8, 16, 24].map((at) => Number.parseInt(hex.slice(at, at + 8), 16));
}
