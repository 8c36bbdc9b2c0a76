import type { Diagnostics } from "../../../diagnostics/diagnostics.ts";
import { NS_PER_SECOND } from "../../../time/timestamp.ts";
import { Packet, type PacketHandler } from "../packets/packet.ts";
import { LINK_TYPE } from "../packets/wrappers.ts";
import { BrokenChain, noteDrops, type RecordFormat } from "./records.ts";

// Endace's record: a time, its type, flags, the record's length, a count of losses, the length on the wire.
const AT = { seconds: 4, type: 8, length: 10, losses: 12, wireLength: 14 } as const;
const HEADER_BYTES: number = 16;
const EXTENSION_BYTES: number = 8;
/** In the type, and in each extension header: another extension header follows. */
const MORE: number = 0x80;

interface RecordType {
  readonly linkType: number;
  readonly padBytes: number;
  /** Other types keep a colour in that field. */
  readonly countsLosses: boolean;
}

const COLOURED_ETHERNET: RecordType = {
  linkType: LINK_TYPE.ethernet,
  padBytes: 2,
  countsLosses: false,
};
const RAW_IP: RecordType = { linkType: LINK_TYPE.rawIp, padBytes: 0, countsLosses: true };
const TYPES: ReadonlyMap<number, RecordType> = new Map([
  [2, { ...COLOURED_ETHERNET, countsLosses: true }],
  [11, COLOURED_ETHERNET],
  [16, COLOURED_ETHERNET],
  [20, COLOURED_ETHERNET],
  [21, { ...RAW_IP, linkType: LINK_TYPE.infiniband }],
  [22, RAW_IP],
  [23, RAW_IP],
]);
/** Such as ATM: a packet with a time, whose link type the filters do not know. */
const OTHER_TYPE: RecordType = { linkType: LINK_TYPE.erf, padBytes: 0, countsLosses: false };
/** Counters, metadata and padding. */
const NO_PACKET: readonly number[] = [13, 14, 27, 48];

const RECORDS_TO_RECOGNIZE: number = 4;
const MOST_SECONDS_APART: number = 100 * 86_400;
/** As a byte, each may well be a character of a text. */
const TEXTUAL_TYPES: readonly number[] = [9, 10, 12, 26, ...NO_PACKET];
const LAST_PUBLIC_TYPE: number = 31;

/** A plain ERF file has no signature. Its first records must form a chain, of known types and close in time. */
export function isErf(head: Buffer): boolean {
  const seconds: number[] = [];
  let at = 0;
  while (seconds.length < RECORDS_TO_RECOGNIZE && at + HEADER_BYTES <= head.length) {
    const type = head.readUInt8(at + AT.type) & ~MORE;
    const size = head.readUInt16BE(at + AT.length);
    const isKnown = (type > 0 && type <= LAST_PUBLIC_TYPE) || NO_PACKET.includes(type);
    if (!isKnown || size < HEADER_BYTES) return false;
    if (!TEXTUAL_TYPES.includes(type)) seconds.push(head.readUInt32LE(at + AT.seconds));
    at += size;
  }
  const isEnough = seconds.length >= (at === head.length ? 1 : 2);
  return isEnough && Math.max(...seconds) - Math.min(...seconds) <= MOST_SECONDS_APART;
}

/** Opens ERF records, whether a file is made of them or a pcap's packets are. */
export class ErfRecords {
  /** Whether any was opened. Their times are finer than a nanosecond. */
  hasPackets: boolean = false;
  readonly #diagnostics: Diagnostics;
  readonly #packet: Packet = new Packet();
  #drops: number = 0;

  constructor(diagnostics: Diagnostics) {
    this.#diagnostics = diagnostics;
  }

  /** The packet in a record, valid until the next. Undefined if the record holds none. */
  open({ view, start, end, offset }: Packet): Packet | undefined {
    let at = start + HEADER_BYTES;
    let more = at <= end ? view.getUint8(start + AT.type) : 0;
    for (; more & MORE; at += EXTENSION_BYTES) more = at < end ? view.getUint8(at) : 0;
    if (at > end) {
      const problem = "This ERF record is shorter than its headers.";
      this.#diagnostics.damaged(problem, offset, "damaged packet");
      return undefined;
    }
    const code = view.getUint8(start + AT.type) & ~MORE;
    if (NO_PACKET.includes(code)) return undefined;
    const { linkType, padBytes, countsLosses } = TYPES.get(code) ?? OTHER_TYPE;
    if (countsLosses) this.#drops += view.getUint16(start + AT.losses);
    this.hasPackets = true;

    const packet = this.#packet;
    packet.time.seconds = view.getUint32(start + AT.seconds, true);
    // A second has 2^32 parts. A double holds this product exactly.
    packet.time.nanoseconds = Math.round(view.getUint32(start, true) * (NS_PER_SECOND / 2 ** 32));
    packet.linkType = linkType;
    packet.view = view;
    packet.wireBytes = view.getUint16(start + AT.wireLength);
    packet.start = Math.min(end, at + padBytes);
    // A record may be padded beyond its packet.
    packet.end = Math.min(end, packet.start + packet.wireBytes);
    packet.offset = offset;
    return packet;
  }

  end(): void {
    noteDrops(this.#drops, this.#diagnostics);
  }
}

/** A plain ERF file. It hands on each record unopened, as a pcap of that link type does. */
export class Erf implements RecordFormat {
  readonly tickNs: number = 1;
  readonly #onPacket: PacketHandler;
  readonly #record: Packet = new Packet();

  constructor(onPacket: PacketHandler) {
    this.#onPacket = onPacket;
    this.#record.linkType = LINK_TYPE.erf;
  }

  sizeAt(view: DataView, at: number): number {
    const size = view.getUint16(at + AT.length);
    if (size >= HEADER_BYTES) return size;
    throw new BrokenChain("the capture is damaged: an ERF record is shorter than its header.");
  }

  take(view: DataView, at: number, size: number, offset: number): void {
    const record = this.#record;
    record.view = view;
    record.start = at;
    record.end = at + size;
    record.offset = offset;
    this.#onPacket(record);
  }
}
