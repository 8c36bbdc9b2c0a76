// An FPDU (RFC 5044) is a length, a DDP segment (RFC 5041), padding to a word, and a CRC. The CRC's
// four bytes are there even when it is switched off. RDMAP (RFC 5040) has one byte of DDP's header.

export type Message = "write" | "read request" | "read response" | "send" | "other";

/** The length, and the control bytes of DDP and RDMAP. */
export const CONTROL_BYTES: number = 4;
/** Up to the end of a read request's size, the last field that matters here. */
export const NEEDED_BYTES: number = 36;

const LENGTH_BYTES: number = 2;
const CRC_BYTES: number = 4;
const DDP = { tagged: 0x80, last: 0x40, taggedBytes: 14, untaggedBytes: 18 } as const;
const AT = {
  ddp: 2,
  rdmap: 3,
  stag: 4,
  queue: 8,
  sequence: 12,
  offset: 16,
  sink: 20,
  size: 32,
} as const;
/** Version 1 of each, and no reserved bit. */
const CURRENT = { ddpMask: 0x3f, ddp: 0x01, rdmapMask: 0xf0, rdmap: 0x40 } as const;

/** By RDMAP's opcode. An untagged message has a DDP queue. */
const OPCODES: readonly (readonly [message: Message, queue?: number])[] = [
  ["write"],
  ["read request", 1],
  ["read response"],
  ["send", 0],
  ["send", 0], // with invalidate
  ["send", 0], // with solicited event
  ["send", 0], // with both
  ["other", 2], // terminate
  ["send", 0], // RFC 7306's immediate data, which takes a receive as a send does
  ["send", 0], // the same, with solicited event
  ["other", 1], // atomic request
  ["other", 3], // atomic response
];

function opcodeAt(bytes: Buffer, at: number): (typeof OPCODES)[number] | undefined {
  return OPCODES[(bytes[at + AT.rdmap] as number) & 0xf];
}

function isTagged(bytes: Buffer, at: number): boolean {
  return ((bytes[at + AT.ddp] as number) & DDP.tagged) !== 0;
}

function payloadBytes(bytes: Buffer, at: number): number {
  return bytes.readUInt16BE(at) - (isTagged(bytes, at) ? DDP.taggedBytes : DDP.untaggedBytes);
}

export function fpduBytes(bytes: Buffer, at: number): number {
  return ((LENGTH_BYTES + bytes.readUInt16BE(at) + 3) & ~3) + CRC_BYTES;
}

/** Whether the control bytes make sense, where an FPDU is expected. */
export function isControl(bytes: Buffer, at: number): boolean {
  const opcode = opcodeAt(bytes, at);
  return (
    opcode !== undefined &&
    // Early adapters wrote version 0.
    ((bytes[at + AT.ddp] as number) & CURRENT.ddpMask) <= CURRENT.ddp &&
    ((bytes[at + AT.rdmap] as number) & CURRENT.rdmapMask & ~CURRENT.rdmap) === 0 &&
    isTagged(bytes, at) === (opcode[1] === undefined) &&
    payloadBytes(bytes, at) >= 0
  );
}

/** The stricter test, for bytes that may be anything. */
function isHeader(bytes: Buffer, at: number): boolean {
  const isCurrent =
    at + CONTROL_BYTES <= bytes.length &&
    ((bytes[at + AT.ddp] as number) & CURRENT.ddpMask) === CURRENT.ddp &&
    ((bytes[at + AT.rdmap] as number) & CURRENT.rdmapMask) === CURRENT.rdmap;
  if (!isCurrent || !isControl(bytes, at)) return false;
  if (isTagged(bytes, at)) return true;
  return (
    at + AT.sequence + 4 <= bytes.length &&
    bytes.readUInt32BE(at + AT.queue) === opcodeAt(bytes, at)?.[1] &&
    bytes.readUInt32BE(at + AT.sequence) > 0
  );
}

/** Whether a header stands here, and its FPDU ends with the segment or at another header. */
export function isFramed(bytes: Buffer, at: number, segmentBytes: number): boolean {
  if (!isHeader(bytes, at)) return false;
  const end = at + fpduBytes(bytes, at);
  return end === segmentBytes || isHeader(bytes, end);
}

/** An untagged message's first header has a dozen known bytes, so that it is evidence by itself. */
function beginsUntaggedMessage(bytes: Buffer, at: number): boolean {
  return (
    !isTagged(bytes, at) && bytes.length >= at + AT.sink && !bytes.readUInt32BE(at + AT.offset)
  );
}

/** Whether a segment holds an FPDU anywhere, in a connection that is not yet known to be iWARP. */
export function holdsUntaggedFpdu(bytes: Buffer): boolean {
  for (let at = findFpdu(bytes, 0); at >= 0; at = findFpdu(bytes, at + 1))
    if (beginsUntaggedMessage(bytes, at)) return true;
  return false;
}

/** Where an FPDU may begin in a segment, or -1. */
export function findFpdu(bytes: Buffer, from: number): number {
  for (let at = from; at + CONTROL_BYTES <= bytes.length; at++) {
    if (((bytes[at + AT.ddp] as number) & CURRENT.ddpMask) !== CURRENT.ddp) continue;
    if (!isHeader(bytes, at)) continue;
    const leavesNoRoom = at + fpduBytes(bytes, at) + AT.sink > bytes.length;
    // A tagged header alone is weak evidence, except at a segment's start, where senders put one.
    if (at === 0 || (leavesNoRoom && !isTagged(bytes, at))) return at;
    if (isFramed(bytes, at, bytes.length)) return at;
  }
  return -1;
}

/** The start of an FPDU, as far as it was captured: at least its control bytes. */
export class Fpdu {
  readonly bytes: Buffer = Buffer.alloc(NEEDED_BYTES);
  captured: number = 0;

  get message(): Message {
    return opcodeAt(this.bytes, 0)?.[0] ?? "other";
  }

  /** Whether its message ends with it. */
  get isLast(): boolean {
    return ((this.bytes[AT.ddp] as number) & DDP.last) !== 0;
  }

  get isEmpty(): boolean {
    return payloadBytes(this.bytes, 0) === 0;
  }

  copy(): Fpdu {
    const copy = new Fpdu();
    copy.captured = this.bytes.copy(copy.bytes, 0, 0, this.captured);
    return copy;
  }

  /** Names the end of a read's buffer, alike in its request and in its response's last segment. */
  get sink(): string | undefined {
    const { bytes, captured } = this;
    const isRequest = this.message === "read request";
    if (captured < (isRequest ? NEEDED_BYTES : LENGTH_BYTES + DDP.taggedBytes)) return undefined;
    const at = isRequest ? AT.sink : AT.stag;
    const size = isRequest ? bytes.readUInt32BE(AT.size) : payloadBytes(bytes, 0);
    // The low half of the 64-bit offset tells buffers apart well enough.
    return `${bytes.readUInt32BE(at)} ${(bytes.readUInt32BE(at + 8) + size) >>> 0}`;
  }
}
