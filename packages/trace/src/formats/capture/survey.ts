import { MAX_LISTED_NAMES } from "../../diagnostics/limits.ts";
import type { PacketFilter } from "./packets/filter.ts";
import { Flows } from "./packets/flows.ts";
import { Headers } from "./packets/headers.ts";
import { NONE } from "./packets/layer.ts";
import { Packet } from "./packets/packet.ts";
import { mayHideTraffic } from "./packets/wrappers.ts";
import { isFramed } from "./rdma/iwarp/fpdu.ts";
import { isStartFrame } from "./rdma/iwarp/mpa-stream.ts";
import { mayBeSmb } from "./smb/pairing.ts";
import { type Segment, segmentOf } from "./tcp/segment.ts";

/** Looking into every packet would take several times as long as reading their times does. */
const EXACT_PACKETS: number = 1000;
/** After those, the sample thins out: each stride is this share of the packets so far. */
const STRIDE_SHARE: number = 1 / 64;
/** Enough for the headers of two tunnels and their packet. */
const KEPT_BYTES: number = 256;

/** What a capture's packets are, for advice on the flags. */
export interface Survey {
  readonly flows: Flows;
  readonly hasRdma: boolean;
  readonly mayHoldSmb: boolean;
  readonly hasCutPackets: boolean;
  /** EtherTypes that may hide traffic, the first few. */
  readonly unopenedTypes: readonly number[];
}

interface Sampled extends Pick<Packet, "linkType" | "wireBytes"> {
  readonly start: Buffer;
  readonly isCut: boolean;
  /** How many packets it stands for. */
  readonly weight: number;
}

/** The starts of a capture's packets: all of them, or of a long capture a sample. */
export class PacketSample {
  readonly #packets: Sampled[] = [];
  #covered: number = 0;
  #stride: number = 1;
  #untilNext: number = 1;

  /** Of the whole capture so far. */
  get packetCount(): number {
    return this.#covered + this.#stride - this.#untilNext;
  }

  add(packet: Packet): void {
    if (--this.#untilNext === 0) this.#take(packet);
  }

  survey(filter: PacketFilter | undefined): Survey {
    const [flows, headers, packet] = [new Flows("packet"), new Headers(), new Packet()];
    const unopened = new Set<number>();
    let [hasRdma, mayHoldSmb] = [false, false];
    flows.areEstimates = this.packetCount > EXACT_PACKETS;
    for (const { start, linkType, wireBytes, weight } of this.#packets) {
      packet.view = new DataView(start.buffer, start.byteOffset, start.length);
      packet.end = start.length;
      packet.linkType = linkType;
      packet.wireBytes = wireBytes;
      headers.read(packet);
      const segment = segmentOf(headers);
      hasRdma ||= segment ? isIwarp(segment) : headers.transportAt !== NONE;
      mayHoldSmb ||= segment !== undefined && mayBeSmb(segment, headers);
      if (mayHideTraffic(headers.unopenedType)) unopened.add(headers.unopenedType);
      const isKept = filter?.matches(headers) ?? true;
      // A filter matches any layer of a tunnel, so each has a flow.
      for (let index = 0; index < headers.layerCount; index++)
        flows.of(headers, headers.layers[index]).add(isKept, weight);
    }
    const hasCutPackets = this.#packets.some(({ isCut }) => isCut);
    return {
      flows,
      hasRdma,
      mayHoldSmb,
      hasCutPackets,
      unopenedTypes: [...unopened].slice(0, MAX_LISTED_NAMES),
    };
  }

  #take({ view, start, end, linkType, wireBytes }: Packet): void {
    const length = Math.min(end - start, KEPT_BYTES);
    this.#packets.push({
      start: Buffer.from(new Uint8Array(view.buffer, view.byteOffset + start, length)),
      isCut: end - start < wireBytes,
      linkType,
      wireBytes,
      weight: this.#stride,
    });
    this.#covered += this.#stride;
    const stride = Math.ceil(this.#covered * STRIDE_SHARE);
    this.#stride = this.#covered < EXACT_PACKETS ? 1 : stride;
    this.#untilNext = this.#stride;
  }
}

function isIwarp({ bytes, length }: Segment): boolean {
  return isStartFrame(bytes) || isFramed(bytes, 0, length);
}
