import type { Diagnostics } from "../../../diagnostics/diagnostics.ts";
import { MAX_CAPTURE_INTERFACES } from "../../../diagnostics/limits.ts";
import { counted } from "../../../diagnostics/wording.ts";
import { Packet, type PacketHandler } from "../packets/packet.ts";
import { InterfaceClock } from "./interface-clock.ts";
import { BrokenChain, noteDrops, type RecordFormat } from "./records.ts";

const BLOCK = {
  section: 0x0a0d0d0a,
  interface: 1,
  obsoletePacket: 2,
  simplePacket: 3,
  statistics: 5,
  packet: 6,
} as const;
/** Name resolution, decryption secrets, and the two custom blocks. */
const METADATA_BLOCKS: ReadonlySet<number> = new Set([4, 10, 0xbad, 0x40000bad]);
/** Where each block's options begin, or a packet's bytes. */
const FIXED_BYTES = { section: 24, interface: 16, statistics: 20, packet: 28 } as const;
const OPTION = { end: 0, interfaceDrops: 5, systemDrops: 7, resolution: 9, offset: 14 } as const;

const BYTE_ORDER_MAGIC: number = 0x1a2b3c4d;
const MAJOR_VERSION: number = 1;
/** A block's length is repeated at its end. */
const TRAILER_BYTES: number = 4;
const EMPTY_BLOCK_BYTES: number = 12;

interface Interface {
  readonly linkType: number;
  readonly clock: InterfaceClock;
  hasPackets: boolean;
  drops: number;
}

export function isPcapng(head: Buffer): boolean {
  // The block type alone is four line endings, with which a text file may begin.
  return /^0a0d0d0a.{8}(1a2b3c4d|4d3c2b1a)/.test(head.toString("hex", 0, 12));
}

/** Sections of blocks. Each section has its own byte order and its own interfaces. */
export class Pcapng implements RecordFormat {
  tickNs: number = Number.POSITIVE_INFINITY;
  readonly #diagnostics: Diagnostics;
  readonly #onPacket: PacketHandler;
  readonly #packet: Packet = new Packet();
  #isLittleEndian: boolean = true;
  #interfaces: Interface[] = [];
  #usedInterfaces: number = 0;
  #drops: number = 0;

  constructor(diagnostics: Diagnostics, onPacket: PacketHandler) {
    this.#diagnostics = diagnostics;
    this.#onPacket = onPacket;
  }

  sizeAt(view: DataView, at: number): number {
    if (view.getUint32(at) === BLOCK.section) {
      this.#isLittleEndian = view.getUint32(at + 8) !== BYTE_ORDER_MAGIC;
    }
    const size = view.getUint32(at + 4, this.#isLittleEndian);
    if (size >= EMPTY_BLOCK_BYTES && size % 4 === 0) return size;
    throw new BrokenChain(`the capture is damaged: no block can be ${counted(size, "byte")} long.`);
  }

  take(view: DataView, at: number, size: number, offset: number): void {
    const end = at + size - TRAILER_BYTES;
    if (view.getUint32(end, this.#isLittleEndian) !== size) {
      throw new BrokenChain("the capture is damaged: a block's two lengths differ.");
    }
    const type = view.getUint32(at, this.#isLittleEndian);
    if (type === BLOCK.packet || type === BLOCK.obsoletePacket) {
      this.#takePacket(view, at, end, type, offset);
    } else if (type === BLOCK.section) this.#takeSection(view, at, end, offset);
    else if (type === BLOCK.interface) this.#takeInterface(view, at, end, offset);
    else if (type === BLOCK.statistics) this.#takeStatistics(view, at, end);
    else if (type === BLOCK.simplePacket) this.#diagnostics.skipped("untimed packet", offset);
    else if (!METADATA_BLOCKS.has(type)) this.#diagnostics.skipped("unknown block", offset);
  }

  end(): void {
    if (this.#usedInterfaces > 1) {
      this.#diagnostics.warn(
        `The packets of ${counted(this.#usedInterfaces, "interface")} were merged into one stream.`,
      );
    }
    noteDrops(this.#drops, this.#diagnostics);
  }

  #takePacket(view: DataView, at: number, end: number, type: number, offset: number): void {
    const isLittleEndian = this.#isLittleEndian;
    const packet = this.#packet;
    packet.start = at + FIXED_BYTES.packet;
    packet.end = packet.start + (packet.start > end ? 0 : view.getUint32(at + 20, isLittleEndian));
    if (packet.end > end) {
      this.#diagnostics.damaged("This packet is longer than its block.", offset, "damaged packet");
      return;
    }
    const id =
      type === BLOCK.packet
        ? view.getUint32(at + 8, isLittleEndian)
        : view.getUint16(at + 8, isLittleEndian);
    const source = this.#interfaces[id];
    if (!source) {
      const problem = `This packet names interface ${id}, which the capture does not describe.`;
      this.#diagnostics.damaged(problem, offset, "damaged packet");
      return;
    }
    if (!source.hasPackets) {
      source.hasPackets = true;
      this.#usedInterfaces++;
      this.tickNs = Math.min(this.tickNs, source.clock.tickNs);
    }
    const high = view.getUint32(at + 12, isLittleEndian);
    source.clock.read(high, view.getUint32(at + 16, isLittleEndian), packet.time);
    packet.linkType = source.linkType;
    packet.view = view;
    packet.wireBytes = view.getUint32(at + 24, isLittleEndian);
    packet.offset = offset;
    this.#onPacket(packet);
  }

  #takeSection(view: DataView, at: number, end: number, offset: number): void {
    const isWhole = at + FIXED_BYTES.section <= end;
    if (!isWhole || view.getUint32(at + 8, this.#isLittleEndian) !== BYTE_ORDER_MAGIC) {
      throw new BrokenChain("the capture is damaged: a section's header cannot be read.");
    }
    const version = view.getUint16(at + 12, this.#isLittleEndian);
    if (version !== MAJOR_VERSION) {
      throw this.#diagnostics.error(
        `This pcapng section has version ${version}, and only version ${MAJOR_VERSION} is known. Convert it with editcap.`,
        offset,
      );
    }
    this.#interfaces = [];
  }

  #takeInterface(view: DataView, at: number, end: number, offset: number): void {
    const options = this.#readOptions(view, at + FIXED_BYTES.interface, end);
    if (!options) {
      throw new BrokenChain("the capture is damaged: an interface's description cannot be read.");
    }
    if (this.#interfaces.length === MAX_CAPTURE_INTERFACES)
      throw this.#diagnostics.tooMany(MAX_CAPTURE_INTERFACES, "interface", offset);
    this.#interfaces.push({
      linkType: view.getUint16(at + 8, this.#isLittleEndian),
      clock: new InterfaceClock(options.get(OPTION.resolution), options.get(OPTION.offset)),
      hasPackets: false,
      drops: 0,
    });
  }

  #takeStatistics(view: DataView, at: number, end: number): void {
    const options = this.#readOptions(view, at + FIXED_BYTES.statistics, end);
    const source = options && this.#interfaces[view.getUint32(at + 8, this.#isLittleEndian)];
    if (!source) return;
    // The counts run from the start of the capture, and all ones means unknown.
    const count = (code: number): number => Math.max(0, options.get(code) ?? 0);
    const drops = count(OPTION.interfaceDrops) + count(OPTION.systemDrops);
    this.#drops += drops - source.drops;
    source.drops = drops;
  }

  /** The options of one byte or of eight, by code. Undefined if they run past the block. */
  #readOptions(view: DataView, start: number, end: number): Map<number, number> | undefined {
    if (start > end) return undefined;
    const options = new Map<number, number>();
    for (let at = start; at < end; ) {
      const code = view.getUint16(at, this.#isLittleEndian);
      const length = view.getUint16(at + 2, this.#isLittleEndian);
      if (code === OPTION.end) break;
      at += 4;
      if (at + length > end) return undefined;
      if (length === 1) options.set(code, view.getUint8(at));
      else if (length === 8 && code !== OPTION.resolution) {
        options.set(code, Number(view.getBigInt64(at, this.#isLittleEndian)));
      }
      at += Math.ceil(length / 4) * 4;
    }
    return options;
  }
}
