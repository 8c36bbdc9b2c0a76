import type { Moment } from "../packets/packet.ts";
import type { StreamReader } from "../tcp/stream.ts";

/** What pairing needs of an SMB2 header ([MS-SMB2] 2.2.1). */
export interface SmbHeader {
  readonly messageId: bigint;
  readonly command: number;
  readonly isResponse: boolean;
  /** STATUS_PENDING: the real response is still to come. */
  readonly isInterim: boolean;
}

/** One message of the transport: a chain of compounded headers, or something that hides them. */
export type SmbMessage = readonly SmbHeader[] | "encrypted" | "compressed" | "SMB1";

/** By the byte before "SMB". */
const KINDS: ReadonlyMap<number | undefined, SmbMessage> = new Map<number, SmbMessage>([
  [0xfe, []],
  [0xfd, "encrypted"],
  [0xfc, "compressed"],
  [0xff, "SMB1"],
]);
/** A zero, and the message's length in 24 bits. */
const PREFIX_BYTES: number = 4;
const SIGNATURE_END: number = PREFIX_BYTES + 4;
/** A header has 64 bytes, but its MessageId ends here. */
const NEEDED_BYTES: number = 32;
const HEADER_BYTES: number = 64;
const FLAG = { response: 1, async: 2 } as const;
const STATUS_PENDING: number = 0x103;

/** Whether a message may begin with these bytes. Some senders put the prefix in a segment of its own. */
export function mayBeginMessage(bytes: Buffer): boolean {
  return bytes.length < SIGNATURE_END ? bytes[0] === 0 : beginsMessage(bytes, 0);
}

function beginsMessage(bytes: Buffer, at: number): boolean {
  return bytes[at] === 0 && hasSignature(bytes, at + PREFIX_BYTES);
}

function hasSignature(bytes: Buffer, at: number): boolean {
  return KINDS.has(bytes[at]) && bytes.toString("latin1", at + 1, at + 4) === "SMB";
}

/** Finds the messages in one direction's bytes, and keeps nothing of them but their headers. */
export class SmbMessages implements StreamReader {
  readonly #onMessage: (message: SmbMessage, moment: Moment) => void;
  readonly #gathered: Buffer = Buffer.alloc(PREFIX_BYTES + NEEDED_BYTES);
  /** Undefined until a message's signature has been seen. */
  #message: SmbMessage | undefined;
  /** These count from the start of the message's prefix. */
  #position: number = 0;
  #length: number = 0;
  /** Infinity if no further header is to be read. */
  #headerAt: number = PREFIX_BYTES;

  /** `onMessage` is called when a message's last byte has come. */
  constructor(onMessage: (message: SmbMessage, moment: Moment) => void) {
    this.#onMessage = onMessage;
  }

  read(bytes: Buffer, moment: Moment): void {
    for (let at = 0; at < bytes.length; ) {
      at = this.#message ? this.#readBody(bytes, at) : this.#readStart(bytes, at);
      if (this.#message && this.#position >= this.#length) this.#finish(moment);
    }
  }

  miss(count: number, moment: Moment): void {
    this.#position += count;
    if (this.#position > this.#headerAt) this.#headerAt = Infinity;
    // A message that ends inside the gap was sent with it, as near as the capture can tell.
    if (!this.#message || this.#position >= this.#length) this.#finish(moment);
  }

  /** Reads the prefix and the signature, or else skips to where the next message seems to begin. */
  #readStart(bytes: Buffer, from: number): number {
    const beganHere = this.#position === 0;
    const count = bytes.copy(
      this.#gathered,
      this.#position,
      from,
      from + SIGNATURE_END - this.#position,
    );
    this.#position += count;
    if (this.#position < SIGNATURE_END) return from + count;
    if (beginsMessage(this.#gathered, 0)) {
      const kind = KINDS.get(this.#gathered[PREFIX_BYTES]);
      this.#message = kind;
      this.#length = PREFIX_BYTES + this.#gathered.readUInt32BE(0);
      this.#headerAt = typeof kind === "string" ? Infinity : PREFIX_BYTES;
      return from + count;
    }
    this.#position = 0;
    if (!beganHere) return from;
    const name = SIGNATURE_END - 3;
    for (let at = from; ; ) {
      at = bytes.indexOf("SMB", at + name + 1, "latin1") - name;
      if (at < 0) return bytes.length;
      if (beginsMessage(bytes, at)) return at;
    }
  }

  /** Reads up to the end of the next header, or of the message. */
  #readBody(bytes: Buffer, from: number): number {
    const headerEnd = this.#headerAt + NEEDED_BYTES;
    const isInHeader = this.#position >= this.#headerAt;
    const stop = Math.min(this.#length, isInHeader ? headerEnd : this.#headerAt);
    const to = Math.min(bytes.length, from + stop - this.#position);
    if (isInHeader)
      bytes.copy(this.#gathered, PREFIX_BYTES + this.#position - this.#headerAt, from, to);
    this.#position += to - from;
    if (this.#position === headerEnd) this.#takeHeader(this.#gathered.subarray(PREFIX_BYTES));
    return to;
  }

  #takeHeader(header: Buffer): void {
    const isSound = hasSignature(header, 0) && header.readUInt16LE(4) === HEADER_BYTES;
    const nextCommand = header.readUInt32LE(20);
    this.#headerAt += isSound && nextCommand >= HEADER_BYTES ? nextCommand : Infinity;
    if (!isSound) return;
    const flags = header.readUInt32LE(16);
    const headers = this.#message as SmbHeader[];
    const chain = headers.length === 0 ? [] : headers;
    chain.push({
      messageId: header.readBigUInt64LE(24),
      command: header.readUInt16LE(12),
      isResponse: (flags & FLAG.response) !== 0,
      isInterim: (flags & FLAG.async) !== 0 && header.readUInt32LE(8) === STATUS_PENDING,
    });
    this.#message = chain;
  }

  #finish(moment: Moment): void {
    if (this.#message) this.#onMessage(this.#message, moment);
    this.#message = undefined;
    this.#position = 0;
  }
}
