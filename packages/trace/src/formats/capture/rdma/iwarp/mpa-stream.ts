import type { Moment } from "../../packets/packet.ts";
import type { StreamReader } from "../../tcp/stream.ts";
import { type FpduListener, FpduStream } from "./fpdu-stream.ts";
import { MARKER_BYTES, WithoutMarkers } from "./markers.ts";

/** What the frame that opens a direction says (RFC 5044, RFC 6581). */
export interface StartFrame {
  readonly isReply: boolean;
  /** Whether its sender wants markers in what it receives. */
  readonly wantsMarkers: boolean;
  /** Whether the initiator's first message only says that it is ready to receive. */
  readonly isPeerToPeer: boolean;
}

export interface MpaListener extends FpduListener {
  started(frame: StartFrame): void;
  /** Whether the other side's frame asked for markers. */
  owesMarkers(): boolean;
  /** Whether the connection is known to be iWARP, with or without its frames. */
  isRecognized(): boolean;
}

const REQUEST_KEY: Buffer = Buffer.from("MPA ID Req Frame");
const REPLY_KEY: Buffer = Buffer.from("MPA ID Rep Frame");
const AT = { flags: 16, privateLength: 18, privateData: 20 } as const;
const FLAG = { markers: 0x80, enhanced: 0x10, peerToPeer: 0x80 } as const;

function beginsLike(bytes: Buffer, key: Buffer): boolean {
  const length = Math.min(bytes.length, key.length);
  return bytes[0] === key[0] && key.compare(bytes, 0, length, 0, length) === 0;
}

/** Whether these bytes are a start frame, or could become one. */
export function mayBeginStartFrame(bytes: Buffer): boolean {
  return beginsLike(bytes, REQUEST_KEY) || beginsLike(bytes, REPLY_KEY);
}

export function isStartFrame(bytes: Buffer): boolean {
  return bytes.length >= AT.privateData && mayBeginStartFrame(bytes);
}

/** One direction of an iWARP connection: a start frame, if the capture has it, and then FPDUs. */
export class MpaStream implements StreamReader {
  readonly #listener: MpaListener;
  /** All that has come, until it shows whether the FPDUs have markers. */
  #start: Buffer = Buffer.alloc(0);
  #hasStarted: boolean = false;
  #fpdus: StreamReader | undefined;

  constructor(listener: MpaListener) {
    this.#listener = listener;
  }

  read(bytes: Buffer, moment: Moment): void {
    if (this.#fpdus) {
      if (this.#listener.isRecognized()) this.#fpdus.read(bytes, moment);
      return;
    }
    const start = Buffer.concat([this.#start, bytes]);
    this.#start = start;
    if (!mayBeginStartFrame(start)) {
      this.#join(moment);
      return;
    }
    const frameBytes = this.#frameBytes();
    if (start.length < frameBytes) return;
    if (!this.#hasStarted) this.#announce();
    // No FPDU begins with zeros, and the marker before the first is nothing else.
    if (start.length >= frameBytes + MARKER_BYTES)
      this.#begin(start.readUInt32BE(frameBytes) === 0, moment);
  }

  miss(count: number, moment: Moment): void {
    if (this.#fpdus) this.#fpdus.miss(count, moment);
    else if (!isStartFrame(this.#start)) this.#join(moment);
    else {
      const inFrame = Math.min(count, Math.max(0, this.#frameBytes() - this.#start.length));
      if (inFrame > 0) this.read(Buffer.alloc(inFrame), moment);
      if (count > inFrame)
        this.#begin(this.#listener.owesMarkers(), moment).miss(count - inFrame, moment);
    }
  }

  #frameBytes(): number {
    const start = this.#start;
    if (start.length < AT.privateData) return Number.POSITIVE_INFINITY;
    return AT.privateData + start.readUInt16BE(AT.privateLength);
  }

  #announce(): void {
    const start = this.#start;
    const flags = start.readUInt8(AT.flags);
    const isEnhanced = (flags & FLAG.enhanced) !== 0 && this.#frameBytes() > AT.privateData;
    this.#hasStarted = true;
    this.#listener.started({
      isReply: beginsLike(start, REPLY_KEY),
      wantsMarkers: (flags & FLAG.markers) !== 0,
      isPeerToPeer: isEnhanced && (start.readUInt8(AT.privateData) & FLAG.peerToPeer) !== 0,
    });
  }

  #begin(hasMarkers: boolean, moment: Moment): StreamReader {
    const fpdus = new FpduStream(this.#listener, true);
    const reader = hasMarkers ? new WithoutMarkers(fpdus) : fpdus;
    this.#continueWith(reader, this.#start.subarray(this.#frameBytes()), moment);
    return reader;
  }

  /** For a stream whose start the capture lacks. */
  #join(moment: Moment): void {
    this.#continueWith(new FpduStream(this.#listener, false), this.#start, moment);
  }

  #continueWith(fpdus: StreamReader, rest: Buffer, moment: Moment): void {
    this.#fpdus = fpdus;
    this.#start = Buffer.alloc(0);
    this.read(rest, moment);
  }
}
