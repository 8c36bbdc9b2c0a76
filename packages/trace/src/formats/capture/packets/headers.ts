import type { Packet } from "./packet.ts";

/** The packet has no such field. */
export const NONE: number = -1;
/** The capture cannot tell: its snap length cut the field off, or it is in another fragment. */
export const HIDDEN: number = -2;

interface LinkLayer {
  readonly bytes: number;
  /** Without an EtherType, the IP header's own version field tells. */
  readonly etherTypeAt?: number;
}

/** By their numbers in tcpdump.org's list of link types. */
const LINK_LAYERS: ReadonlyMap<number, LinkLayer> = new Map([
  [0, { bytes: 4 }], // BSD and Windows loopback
  [1, { bytes: 14, etherTypeAt: 12 }], // Ethernet
  [12, { bytes: 0 }], // raw IP, as older systems number it
  [14, { bytes: 0 }],
  [101, { bytes: 0 }], // raw IP
  [108, { bytes: 4 }], // OpenBSD loopback
  [113, { bytes: 16, etherTypeAt: 14 }], // Linux cooked
  [228, { bytes: 0 }], // IPv4
  [229, { bytes: 0 }], // IPv6
  [276, { bytes: 20, etherTypeAt: 0 }], // Linux cooked, version 2
]);

const ETHER_TYPE = { ipv4: 0x0800, ipv6: 0x86dd, roceV1: 0x8915 } as const;
const VLAN_TYPES: readonly number[] = [0x8100, 0x88a8, 0x9100];
const PROTOCOL = { tcp: 6, udp: 17, fragment: 44, authentication: 51, sctp: 132 } as const;
/** Hop-by-hop, routing, fragment, authentication and destination options. */
const IPV6_EXTENSIONS: readonly number[] = [0, 43, 44, 51, 60];
const IPV4_BYTES: number = 20;
const IPV6_BYTES: number = 40;
const UDP_BYTES: number = 8;
const ROCE_V2_PORT: number = 4791;

/** The fields that filters and protocols ask about, of one packet at a time. Each may be NONE or HIDDEN. */
export class Headers {
  /** Where the source address lies in the packet's view. The destination follows it. */
  addressesAt: number = NONE;
  addressBytes: number = 0;
  sourcePort: number = NONE;
  destinationPort: number = NONE;
  /** From InfiniBand's base transport header. */
  roceOpcode: number = NONE;
  /** Where a TCP header begins in the packet's view. */
  tcpAt: number = NONE;
  /** Where the IP packet would end in that view if it were whole. */
  ipEnd: number = 0;

  /** Returns false if the link type is not known. */
  read({ linkType, view, start, end, wireBytes }: Packet): boolean {
    const link = LINK_LAYERS.get(linkType);
    if (!link) return false;
    this.addressesAt = HIDDEN;
    this.ipEnd = Math.max(end, start + wireBytes);
    this.#setTransport(HIDDEN);
    let at = start + link.bytes;
    if (at >= end) return true;
    let etherType: number;
    if (link.etherTypeAt !== undefined) etherType = view.getUint16(start + link.etherTypeAt);
    else etherType = view.getUint8(at) >> 4 === 6 ? ETHER_TYPE.ipv6 : ETHER_TYPE.ipv4;
    for (; VLAN_TYPES.includes(etherType); at += 4) {
      if (at + 4 > end) return true;
      etherType = view.getUint16(at + 2);
    }
    if (etherType === ETHER_TYPE.ipv4) this.#readIpv4(view, at, end);
    else if (etherType === ETHER_TYPE.ipv6) this.#readIpv6(view, at, end);
    else if (etherType === ETHER_TYPE.roceV1) this.#readRoceV1(view, at, end);
    else {
      this.addressesAt = NONE;
      this.#setTransport(NONE);
    }
    return true;
  }

  #readIpv4(view: DataView, at: number, end: number): void {
    if (at + IPV4_BYTES > end) return;
    this.addressesAt = at + 12;
    this.addressBytes = 4;
    this.#setLength(at, view.getUint16(at + 2));
    const isLaterFragment = (view.getUint16(at + 6) & 0x1fff) !== 0;
    if (isLaterFragment) return;
    this.#readTransport(view.getUint8(at + 9), view, at + (view.getUint8(at) & 0xf) * 4, end);
  }

  #readIpv6(view: DataView, start: number, end: number): void {
    if (!this.#findIpv6Addresses(start, end)) return;
    this.#setLength(start + IPV6_BYTES, view.getUint16(start + 4));
    let protocol = view.getUint8(start + 6);
    let at = start + IPV6_BYTES;
    while (IPV6_EXTENSIONS.includes(protocol)) {
      if (at + 4 > end) return;
      if (protocol === PROTOCOL.fragment && view.getUint16(at + 2) >> 3 !== 0) return;
      const unit = protocol === PROTOCOL.authentication ? 4 : 8;
      protocol = view.getUint8(at);
      at += 8 + view.getUint8(at + 1) * unit;
    }
    this.#readTransport(protocol, view, at, end);
  }

  /** Its global route header has the layout of IPv6's, with GIDs for addresses. */
  #readRoceV1(view: DataView, at: number, end: number): void {
    if (!this.#findIpv6Addresses(at, end)) return;
    this.#setTransport(NONE);
    this.roceOpcode = at + IPV6_BYTES < end ? view.getUint8(at + IPV6_BYTES) : HIDDEN;
  }

  #findIpv6Addresses(at: number, end: number): boolean {
    if (at + IPV6_BYTES > end) return false;
    this.addressesAt = at + 8;
    this.addressBytes = 16;
    return true;
  }

  #readTransport(protocol: number, view: DataView, at: number, end: number): void {
    if (protocol !== PROTOCOL.tcp && protocol !== PROTOCOL.udp && protocol !== PROTOCOL.sctp) {
      this.#setTransport(NONE);
    } else if (at + 4 <= end) {
      this.tcpAt = protocol === PROTOCOL.tcp ? at : NONE;
      this.sourcePort = view.getUint16(at);
      this.destinationPort = view.getUint16(at + 2);
      if (protocol !== PROTOCOL.udp || this.destinationPort !== ROCE_V2_PORT)
        this.roceOpcode = NONE;
      else if (at + UDP_BYTES < end) this.roceOpcode = view.getUint8(at + UDP_BYTES);
    }
  }

  /** A sender that leaves segmentation to its adapter writes a length of 0. */
  #setLength(from: number, bytes: number): void {
    if (bytes > 0) this.ipEnd = from + bytes;
  }

  #setTransport(value: number): void {
    this.tcpAt = value;
    this.sourcePort = value;
    this.destinationPort = value;
    this.roceOpcode = value;
  }
}
