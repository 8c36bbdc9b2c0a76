/** Writers of RDMA packets, from InfiniBand's layouts and from RFCs 5040, 5041, 5044 and 6581. */
import { ethernet, hex, ipv4, pack, tcp, transportHeader, udp } from "./captures.ts";

export const roce = (from: number, to: number, ...header: Parameters<typeof transportHeader>) =>
  ethernet("0800", ipv4(from, to, udp(50_000, 4791, transportHeader(...header))));

/** A local route header, what follows it, and two CRCs. */
export function infiniBand(from: number, to: number, payload: Buffer, hasGlobalRoute = false) {
  const words = (8 + payload.length + 4) / 4;
  const header = pack(true, [2, hasGlobalRoute ? 3 : 2], [2, to], [2, words], [2, from]);
  return Buffer.concat([header, payload, Buffer.alloc(6)]);
}

/** A connection request's datagram, in which the sender names its queue pair. */
export function connectionRequest(queuePair: number): Buffer {
  const datagram = Buffer.alloc(8 + 256 + 4);
  datagram.set([1, 7, 2, 3], 8);
  datagram.writeUInt16BE(0x10, 8 + 16);
  datagram.writeUIntBE(queuePair, 8 + 24 + 32, 3);
  return datagram;
}

/** `time` has 32 bits of seconds and 32 of their fraction. */
export function erf(type: number, time: bigint, packet: Buffer, { extensions = 0, lost = 0 } = {}) {
  const more = Array.from({ length: extensions }, (_, index) =>
    pack(true, [1, index + 1 < extensions ? 0x91 : 0x11], [7, 1]),
  );
  const body = Buffer.concat([...more, Buffer.alloc(type === 2 ? 2 : 0), packet]);
  const size = 16 + body.length + (-body.length & 7);
  const typeByte = extensions > 0 ? type | 0x80 : type;
  const header = pack(true, [1, typeByte], [1, 4], [2, size], [2, lost], [2, packet.length]);
  return Buffer.concat([pack(false, [8, time]), header, body], size);
}

function fpdu(segment: Buffer): Buffer {
  const framed = Buffer.concat([pack(true, [2, segment.length]), segment]);
  return Buffer.concat([framed, Buffer.alloc((-framed.length & 3) + 4)]);
}

export const untagged = (opcode: number, payload: Buffer, { isLast = true, queue = 0 } = {}) =>
  fpdu(
    Buffer.concat([
      pack(true, [1, isLast ? 0x41 : 0x01], [1, 0x40 | opcode], [4, 0], [4, queue], [4, 1], [4, 0]),
      payload,
    ]),
  );

export const tagged = (
  opcode: number,
  stag: number,
  bytes: number,
  { isLast = true, offset = 0 } = {},
) =>
  fpdu(
    Buffer.concat([
      pack(true, [1, isLast ? 0xc1 : 0x81], [1, 0x40 | opcode], [4, stag], [8, offset]),
      Buffer.alloc(bytes, 0xee),
    ]),
  );

export const send = (bytes = 8) => untagged(3, Buffer.alloc(bytes, 0xee));
export const readRequest = (stag: number, bytes: number) =>
  untagged(1, pack(true, [4, stag], [8, 0], [4, bytes], [4, 9], [8, 0]), { queue: 1 });
export const readResponse = (stag: number, bytes: number, options = {}) =>
  tagged(2, stag, bytes, options);

/** One connection from 10.0.0.1 to 10.0.0.2. `start` holds its two MPA frames. */
export function iwarpConnection({
  hasMarkers = false,
  isPeerToPeer = false,
  firstSequence = 1000,
  port = 4210,
} = {}) {
  const side = (from: number, to: number, ports: [number, number], key: string) => {
    let sequence = firstSequence;
    let position = 0;
    /** The next packet, with any bytes of the stream. */
    const segment = (payload: Buffer) => {
      const packet = ethernet("0800", ipv4(from, to, tcp(ports, sequence, payload), 6));
      sequence += payload.length;
      return packet;
    };
    /** An FPDU as it stands next in the stream. */
    const marked = (plain: Buffer) => {
      const start = position;
      const bytes: number[] = [];
      for (const byte of plain) {
        if (hasMarkers && position % 512 === 0) {
          bytes.push(...pack(true, [4, position - start]));
          position += 4;
        }
        bytes.push(byte);
        position++;
      }
      return Buffer.from(bytes);
    };
    const flags = (hasMarkers ? 0x80 : 0) | (isPeerToPeer ? 0x10 : 0);
    const privateData = hex(isPeerToPeer ? "8010 4010" : "616263");
    const header = pack(true, [1, flags], [1, isPeerToPeer ? 2 : 1], [2, privateData.length]);
    return {
      frame: Buffer.concat([Buffer.from(`MPA ID ${key} Frame`), header, privateData]),
      segment,
      marked,
      send: (...fpdus: Buffer[]) => segment(Buffer.concat(fpdus.map(marked))),
    };
  };
  const [client, server] = [side(1, 2, [40_000, port], "Req"), side(2, 1, [port, 40_000], "Rep")];
  return {
    client,
    server,
    get start() {
      return [client.segment(client.frame), server.segment(server.frame)];
    },
  };
}
