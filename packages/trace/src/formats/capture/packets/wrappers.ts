/** A header that has no address of interest. It only says what follows it, and where. */
export interface Wrapper {
  /** How much of it the two functions read. */
  readonly leastBytes: number;
  bytes(view: DataView, at: number): number;
  /** One of `CONTENT`, or some other EtherType. */
  content(view: DataView, at: number): number;
}

/** EtherTypes. What has none is numbered from 0x10000. */
export const CONTENT = {
  ipv4: 0x0800,
  ipv6: 0x86dd,
  roceV1: 0x8915,
  ethernet: 0x6558,
  mpls: 0x8847,
  erspan2: 0x88be,
  erspan3: 0x22eb,
  other: 0x10000,
  ip: 0x10001,
  infiniband: 0x10002,
  gre: 0x10003,
  vxlan: 0x10004,
  vxlanGpe: 0x10005,
  geneve: 0x10006,
} as const;

/** Below this, the field is a length. */
const LEAST_ETHER_TYPE: number = 0x0600;
/** ARP, flow control, link aggregation, LLDP, PTP and loopback tests. */
const HOUSEKEEPING: readonly number[] = [0x0806, 0x8808, 0x8809, 0x88cc, 0x88f7, 0x9000];

export function mayHideTraffic(content: number): boolean {
  return content >= LEAST_ETHER_TYPE && content < CONTENT.other && !HOUSEKEEPING.includes(content);
}

/** Numbers from tcpdump.org's list of link types. */
export const LINK_TYPE = { ethernet: 1, rawIp: 101, erf: 197, infiniband: 247 } as const;

function fixed(bytes: number, content: number): Wrapper {
  return { leastBytes: bytes, bytes: () => bytes, content: () => content };
}

function typed(bytes: number, etherTypeAt: number): Wrapper {
  return {
    leastBytes: bytes,
    bytes: () => bytes,
    content: (view, at) => view.getUint16(at + etherTypeAt),
  };
}

export const LINK_LAYERS: ReadonlyMap<number, Wrapper> = new Map([
  [0, fixed(4, CONTENT.ip)], // BSD and Windows loopback
  [LINK_TYPE.ethernet, typed(14, 12)],
  [12, fixed(0, CONTENT.ip)], // raw IP, as older systems number it
  [14, fixed(0, CONTENT.ip)],
  [LINK_TYPE.rawIp, fixed(0, CONTENT.ip)],
  [108, fixed(4, CONTENT.ip)], // OpenBSD loopback
  [113, typed(16, 14)], // Linux cooked
  [228, fixed(0, CONTENT.ipv4)],
  [229, fixed(0, CONTENT.ipv6)],
  [242, typed(44, 40)], // IPoIB
  [LINK_TYPE.infiniband, fixed(0, CONTENT.infiniband)],
  [276, typed(20, 0)], // Linux cooked, version 2
]);

/** Tunnels, by their IP protocol. */
export const IP_TUNNELS: ReadonlyMap<number, number> = new Map([
  [4, CONTENT.ipv4],
  [41, CONTENT.ipv6],
  [47, CONTENT.gre],
]);

/** The tunnel that a UDP destination port stands for. Every UDP packet asks, so it is no Map. */
export function udpTunnelAt(port: number): number | undefined {
  switch (port) {
    case 4789:
    case 8472: // Linux's default
      return CONTENT.vxlan;
    case 4754:
      return CONTENT.gre;
    case 4790:
      return CONTENT.vxlanGpe;
    case 6081:
      return CONTENT.geneve;
    default:
      return undefined;
  }
}

const GRE_FLAG = { checksum: 0x80, key: 0x20, sequence: 0x10 } as const;

/** RFC 2784 and RFC 2890. Each flag adds a word. */
const GRE: Wrapper = {
  leastBytes: 4,
  bytes(view, at) {
    const flags = view.getUint8(at);
    const word = (flag: number): number => (flags & flag ? 4 : 0);
    return 4 + word(GRE_FLAG.checksum) + word(GRE_FLAG.key) + word(GRE_FLAG.sequence);
  },
  content(view, at) {
    const etherType = view.getUint16(at + 2);
    // ERSPAN I shares ERSPAN II's EtherType, but has neither a sequence number nor a header.
    const isErspan1 = etherType === CONTENT.erspan2 && !(view.getUint8(at) & GRE_FLAG.sequence);
    return isErspan1 ? CONTENT.ethernet : etherType;
  },
};

const ERSPAN_3_FRAMES: readonly number[] = [CONTENT.ethernet, CONTENT.other, CONTENT.ip];
const ERSPAN_3: Wrapper = {
  leastBytes: 12,
  // Its last bit announces a header of the switch's own.
  bytes: (view, at) => (view.getUint8(at + 11) & 1 ? 20 : 12),
  content: (view, at) => ERSPAN_3_FRAMES[(view.getUint8(at + 10) >> 2) & 0x1f] ?? CONTENT.other,
};

const GPE_PROTOCOLS: readonly number[] = [
  CONTENT.ethernet,
  CONTENT.ipv4,
  CONTENT.ipv6,
  CONTENT.ethernet,
];

/** RFC 3032. Nothing says what follows the last label, so only what begins like IP is read. */
const MPLS: Wrapper = {
  leastBytes: 5,
  bytes: () => 4,
  content(view, at) {
    const isLastLabel = (view.getUint8(at + 2) & 1) === 1;
    if (!isLastLabel) return CONTENT.mpls;
    const next = view.getUint8(at + 4);
    return next === 0x45 || next >> 4 === 6 ? CONTENT.ip : CONTENT.other;
  },
};

/** By the content that they begin. */
export const WRAPPERS: ReadonlyMap<number, Wrapper> = new Map([
  [CONTENT.ethernet, typed(14, 12)],
  [0x8100, typed(4, 2)], // VLAN tags
  [0x88a8, typed(4, 2)],
  [0x9100, typed(4, 2)],
  [0x8926, typed(6, 4)], // VN-Tag
  [0x893f, typed(8, 6)], // 802.1BR's E-Tag
  [CONTENT.mpls, MPLS],
  [
    CONTENT.ip,
    {
      leastBytes: 1,
      bytes: () => 0,
      content: (view, at) => (view.getUint8(at) >> 4 === 6 ? CONTENT.ipv6 : CONTENT.ipv4),
    },
  ],
  [CONTENT.gre, GRE],
  [CONTENT.erspan2, fixed(8, CONTENT.ethernet)],
  [CONTENT.erspan3, ERSPAN_3],
  [CONTENT.vxlan, fixed(8, CONTENT.ethernet)],
  [
    CONTENT.vxlanGpe,
    {
      leastBytes: 8,
      bytes: () => 8,
      content: (view, at) => GPE_PROTOCOLS[view.getUint8(at + 3)] ?? CONTENT.other,
    },
  ],
  [CONTENT.geneve, { ...typed(8, 2), bytes: (view, at) => 8 + 4 * (view.getUint8(at) & 0x3f) }],
]);
