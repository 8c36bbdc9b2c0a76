import { type Headers, LEAST_TCP_HEADER_BYTES } from "../packets/headers.ts";
import { NONE } from "../packets/layer.ts";
import type { Moment } from "../packets/packet.ts";

export const TCP_FLAG = { syn: 0x02, reset: 0x04, ack: 0x10 } as const;

export interface Segment extends Moment {
  readonly flags: number;
  /** That of its payload's first byte. */
  readonly sequence: number;
  readonly acknowledged: number;
  /** Its payload's length on the wire, of which `bytes` is the captured start. */
  readonly length: number;
  readonly bytes: Buffer;
}

/** Undefined for a packet without a sound TCP header. */
export function segmentOf({ packet, tcpAt, ipEnd, end }: Headers): Segment | undefined {
  if (tcpAt === NONE) return undefined;
  const { view, time, offset } = packet;
  const payloadAt = tcpAt + 4 * (view.getUint8(tcpAt + 12) >> 4);
  if (payloadAt < tcpAt + LEAST_TCP_HEADER_BYTES || payloadAt > ipEnd) return undefined;
  const start = Math.min(payloadAt, end);
  const flags = view.getUint8(tcpAt + 13);
  return {
    flags,
    sequence: view.getUint32(tcpAt + 4) + (flags & TCP_FLAG.syn ? 1 : 0),
    acknowledged: view.getUint32(tcpAt + 8),
    length: ipEnd - payloadAt,
    bytes: Buffer.from(view.buffer, view.byteOffset + start, end - start),
    time,
    offset,
  };
}
