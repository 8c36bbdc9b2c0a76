import type { Diagnostics } from "../../../diagnostics/diagnostics.ts";
import { NS_PER_SECOND } from "../../../time/timestamp.ts";
import { Packet, type PacketHandler } from "../packets/packet.ts";
import { BrokenChain, type RecordFormat } from "./records.ts";

export interface PcapVariant {
  readonly isLittleEndian: boolean;
  readonly tickNs: number;
  readonly recordHeaderBytes: number;
}

const FILE_HEADER_BYTES: number = 24;
const MAJOR_VERSION: number = 2;

const VARIANTS: ReadonlyMap<number, Omit<PcapVariant, "isLittleEndian">> = new Map([
  [0xa1b2c3d4, { tickNs: 1000, recordHeaderBytes: 16 }],
  [0xa1b23c4d, { tickNs: 1, recordHeaderBytes: 16 }],
  // Kuznetzov's patched libpcap, which some routers still use.
  [0xa1b2cd34, { tickNs: 1000, recordHeaderBytes: 24 }],
]);

/** Undefined if the file is no pcap. */
export function pcapVariant(head: Buffer): PcapVariant | undefined {
  if (head.length < 4) return undefined;
  const isLittleEndian = VARIANTS.has(head.readUInt32LE());
  const variant = VARIANTS.get(isLittleEndian ? head.readUInt32LE() : head.readUInt32BE());
  return variant && { ...variant, isLittleEndian };
}

/** A file header, then for each packet: seconds, fraction, captured length, length, bytes. */
export class Pcap implements RecordFormat {
  readonly tickNs: number;
  readonly #isLittleEndian: boolean;
  readonly #recordHeaderBytes: number;
  readonly #diagnostics: Diagnostics;
  readonly #onPacket: PacketHandler;
  readonly #packet: Packet = new Packet();
  #isPastHeader: boolean = false;

  constructor(variant: PcapVariant, diagnostics: Diagnostics, onPacket: PacketHandler) {
    this.tickNs = variant.tickNs;
    this.#isLittleEndian = variant.isLittleEndian;
    this.#recordHeaderBytes = variant.recordHeaderBytes;
    this.#diagnostics = diagnostics;
    this.#onPacket = onPacket;
  }

  sizeAt(view: DataView, at: number): number {
    if (!this.#isPastHeader) return FILE_HEADER_BYTES;
    return this.#recordHeaderBytes + view.getUint32(at + 8, this.#isLittleEndian);
  }

  take(view: DataView, at: number, size: number, offset: number): void {
    if (!this.#isPastHeader) {
      this.#takeFileHeader(view, at);
      return;
    }
    const packet = this.#packet;
    const { time } = packet;
    time.seconds = view.getUint32(at, this.#isLittleEndian);
    time.nanoseconds = view.getUint32(at + 4, this.#isLittleEndian) * this.tickNs;
    // A crash leaves a file's end filled with zeros, which would pass for empty packets.
    if (size === this.#recordHeaderBytes && time.seconds === 0 && view.getUint32(at + 12) === 0) {
      throw new BrokenChain("the capture is damaged: zeros stand where a record should.");
    }
    // Some writers round a fraction up to a whole second without carrying it.
    if (time.nanoseconds > NS_PER_SECOND) {
      const problem = "This packet's time has a fraction of more than a second.";
      this.#diagnostics.damaged(problem, offset, "damaged packet");
      return;
    }
    // Storing an object costs more than comparing it.
    if (packet.view !== view) packet.view = view;
    packet.start = at + this.#recordHeaderBytes;
    packet.end = at + size;
    packet.wireBytes = view.getUint32(at + 12, this.#isLittleEndian);
    packet.offset = offset;
    this.#onPacket(packet);
  }

  #takeFileHeader(view: DataView, at: number): void {
    const version = view.getUint16(at + 4, this.#isLittleEndian);
    if (version !== MAJOR_VERSION) {
      throw this.#diagnostics.error(
        `This pcap file has version ${version}, and only version ${MAJOR_VERSION} is known. Convert it with editcap.`,
      );
    }
    // The upper half describes the frame check sequence.
    this.#packet.linkType = view.getUint32(at + 20, this.#isLittleEndian) & 0xffff;
    this.#isPastHeader = true;
  }
}
