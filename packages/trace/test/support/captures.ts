/** Writers of small captures, from the formats' specifications. */

export const hex = (text: string): Buffer => Buffer.from(text.replaceAll(" ", ""), "hex");

type Field = [bytes: number, value: number | bigint];

export function pack(bigEndian: boolean, ...fields: Field[]): Buffer {
  return Buffer.concat(
    fields.map(([bytes, value]) => {
      const digits = BigInt.asUintN(8 * bytes, BigInt(value)).toString(16);
      const field = hex(digits.padStart(2 * bytes, "0"));
      return bigEndian ? field : field.reverse();
    }),
  );
}

const words = (bigEndian: boolean, ...values: (number | bigint)[]) =>
  pack(bigEndian, ...values.map((value): Field => [4, value]));
const padded = (bytes: Buffer) => Buffer.concat([bytes, Buffer.alloc(-bytes.length & 3)]);

export const EPOCH_NS = 1_700_000_000_000_000_000n;

export function pcap(
  packets: [timeNs: bigint, bytes: Buffer][],
  { bigEndian = false, nanoseconds = true, linkType = 1, snapBytes = 262_144 } = {},
): Buffer {
  const magic = nanoseconds ? 0xa1b23c4d : 0xa1b2c3d4;
  return Buffer.concat([
    pack(bigEndian, [4, magic], [2, 2], [2, 4], [8, 0], [4, snapBytes], [4, linkType]),
    ...packets.flatMap(([timeNs, bytes]) => {
      const fraction = (timeNs % 10n ** 9n) / (nanoseconds ? 1n : 1000n);
      const kept = bytes.subarray(0, snapBytes);
      return [words(bigEndian, timeNs / 10n ** 9n, fraction, kept.length, bytes.length), kept];
    }),
  ]);
}

/** Packet n comes at n ns, so that the times say which were kept. */
export const numbered = (frames: Buffer[], options = {}) =>
  pcap(
    frames.map((frame, index) => [EPOCH_NS + BigInt(index), frame]),
    options,
  );

/** The blocks of a pcapng section in one byte order. */
export function pcapng(bigEndian = false) {
  const block = (type: number, ...parts: Buffer[]) => {
    const body = Buffer.concat(parts.map(padded));
    const size = body.length + 12;
    return Buffer.concat([words(bigEndian, type, size), body, words(bigEndian, size)]);
  };
  const option = (code: number, bytes: number, value: number | undefined) =>
    value === undefined ? hex("") : pack(bigEndian, [2, code], [2, bytes], [bytes, value]);
  const stamp = (ticks: bigint, bytes: Buffer) =>
    words(bigEndian, ticks >> 32n, ticks, bytes.length, bytes.length);
  return {
    block,
    section: (version = 1) =>
      block(0x0a0d0d0a, pack(bigEndian, [4, 0x1a2b3c4d], [2, version], [2, 0], [8, -1])),
    interface: (resolution?: number, offsetSeconds?: number, linkType = 1) =>
      block(
        1,
        pack(bigEndian, [2, linkType], [2, 0], [4, 0]),
        option(9, 1, resolution),
        option(14, 8, offsetSeconds),
      ),
    packet: (id: number, ticks: bigint, bytes = hex("00")) =>
      block(6, words(bigEndian, id), stamp(ticks, bytes), bytes),
    obsoletePacket: (id: number, ticks: bigint, bytes = hex("00")) =>
      block(2, pack(bigEndian, [2, id], [2, 7]), stamp(ticks, bytes), bytes),
    statistics: (id: number, drops: number) =>
      block(5, words(bigEndian, id, 0, 0), option(5, 8, drops)),
  };
}

export const ethernet = (types: string, payload: Buffer) =>
  Buffer.concat([Buffer.alloc(12, 2), hex(types), payload]);

/** From 10.0.0.`from` to 10.0.0.`to`. */
export const ipv4 = (from: number, to: number, payload: Buffer, protocol = 17, fragment = 0) =>
  Buffer.concat([
    pack(
      true,
      [2, 0x4500],
      [2, 20 + payload.length],
      [4, fragment],
      [1, 64],
      [1, protocol],
      [2, 0],
    ),
    Buffer.from([10, 0, 0, from, 10, 0, 0, to]),
    payload,
  ]);

/** From fd00::`from` to fd00::`to`. */
export const ipv6 = (from: number, to: number, payload: Buffer, next = 17) =>
  Buffer.concat([
    pack(true, [4, 0x60000000], [2, payload.length], [1, next], [1, 64]),
    pack(true, [2, 0xfd00], [14, from], [2, 0xfd00], [14, to]),
    payload,
  ]);

export const udp = (from: number, to: number, payload = hex("")) =>
  Buffer.concat([pack(true, [2, from], [2, to], [2, 8 + payload.length], [2, 0]), payload]);

/** InfiniBand's base transport header, and by default room for any that may follow it. */
export const transportHeader = (opcode: number, psn = 1, queuePair = 17, rest = Buffer.alloc(32)) =>
  Buffer.concat([pack(true, [1, opcode], [3, 0xffff], [4, queuePair], [4, psn % 2 ** 24]), rest]);

export const tcp = (
  [from, to]: [number, number],
  sequence: number,
  payload = hex(""),
  { flags = 0x08, acknowledged = 0 } = {},
) =>
  Buffer.concat([
    pack(
      true,
      [2, from],
      [2, to],
      [4, sequence],
      [4, acknowledged],
      [1, 0x50],
      [1, flags],
      [2, 65_535],
      [4, 0],
    ),
    payload,
  ]);

/** An SMB2 header ([MS-SMB2] 2.2.1), and a body of 8 bytes or more. The command is ECHO by default. */
export function smb2(
  messageId: number | bigint,
  { isResponse = false, isPending = false, command = 13, bodyBytes = 8 } = {},
): Buffer {
  const flags = Number(isResponse) | (isPending ? 2 : 0);
  return Buffer.concat([
    hex("fe534d42"),
    pack(false, [2, 64], [2, 1], [4, isPending ? 0x103 : 0], [2, command], [2, 1], [4, flags]),
    pack(false, [4, 0], [8, messageId], [32, 0], [bodyBytes, isPending ? 9 : 4]),
  ]);
}

/** One message of SMB's TCP transport. Several parts are compounded. */
export function smbMessage(...parts: Buffer[]): Buffer {
  for (const part of parts.slice(0, -1)) part.writeUInt32LE(part.length, 20);
  const body = Buffer.concat(parts);
  return Buffer.concat([words(true, body.length), body]);
}

/** Makes the packets of one connection to port 445, which keep each direction's sequence numbers. */
export function smbConnection(clientPort = 50_000, firstSequence = 1000) {
  const sender = (from: number, to: number, ports: [number, number]) => {
    let sequence = firstSequence;
    return (payload: Buffer) => {
      const segment = tcp(ports, sequence, payload);
      sequence += payload.length;
      return ethernet("0800", ipv4(from, to, segment, 6));
    };
  };
  return { client: sender(1, 2, [clientPort, 445]), server: sender(2, 1, [445, clientPort]) };
}
