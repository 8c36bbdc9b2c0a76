import { keptMoment, type Moment } from "../../packets/packet.ts";
import type { StreamReader } from "../../tcp/stream.ts";
import {
  CONTROL_BYTES,
  Fpdu,
  findFpdu,
  fpduBytes,
  isControl,
  isFramed,
  NEEDED_BYTES,
} from "./fpdu.ts";

export interface FpduListener {
  /** Called when an FPDU's last byte has come. It is valid only during the call. */
  fpdu(fpdu: Fpdu, moment: Moment): void;
  /** Some FPDUs may have gone by unseen. */
  lostPlace(): void;
  /** Bytes in which no FPDU's start was found. */
  passedOver(bytes: number): void;
}

/** Finds the FPDUs in one direction's bytes, and keeps nothing of them but their headers. */
export class FpduStream implements StreamReader {
  readonly #listener: FpduListener;
  readonly #fpdu: Fpdu = new Fpdu();
  #isSearching: boolean;
  /** Whether its place comes from a search, and so may be wrong. */
  #hasSearched: boolean = false;
  /** These count from the start of the FPDU. Its size is known once its control bytes are. */
  #position: number = 0;
  #size: number = 0;
  /** An FPDU that a search found by its header alone counts only once another follows it. */
  #isDoubted: boolean = false;
  #unconfirmed: [Fpdu, Moment] | undefined;

  /** `isAtStart` says that an FPDU begins with the first byte. */
  constructor(listener: FpduListener, isAtStart: boolean) {
    this.#listener = listener;
    this.#isSearching = !isAtStart;
  }

  read(bytes: Buffer, moment: Moment): void {
    const fpdu = this.#fpdu;
    // A length that was misread would swallow hundreds of messages.
    if (this.#hasSearched && this.#position > 0 && isFramed(bytes, 0, bytes.length))
      this.#losePlace();
    for (let at = 0; at < bytes.length; ) {
      if (this.#isSearching) at = this.#search(bytes, at);
      if (at < 0) return;
      const isInControl = this.#position < CONTROL_BYTES;
      const goal = isInControl ? CONTROL_BYTES : this.#size;
      const end = Math.min(bytes.length, at + goal - this.#position);
      if (fpdu.captured === this.#position) {
        for (let from = at; from < end && fpdu.captured < NEEDED_BYTES; from++)
          fpdu.bytes[fpdu.captured++] = bytes[from] as number;
      }
      this.#position += end - at;
      at = end;
      if (this.#position < goal) return;
      if (!isInControl) this.#finish(moment);
      else if (isControl(fpdu.bytes, 0)) this.#begin();
      else this.#losePlace();
    }
  }

  miss(count: number, moment: Moment): void {
    if (this.#isSearching) {
      this.#listener.passedOver(count);
      return;
    }
    const left = this.#position < CONTROL_BYTES ? 0 : this.#size - this.#position;
    this.#position += count;
    // An FPDU that ends inside the gap was sent with it, as near as the capture can tell.
    if (left > 0 && count >= left) this.#finish(moment);
    if (count <= left) return;
    if (left > 0) this.#position = count - left;
    this.#losePlace();
  }

  #search(bytes: Buffer, from: number): number {
    const at = findFpdu(bytes, from);
    this.#listener.passedOver((at < 0 ? bytes.length : at) - from);
    this.#isSearching = at < 0;
    this.#hasSearched = true;
    this.#isDoubted = at > 0 && !isFramed(bytes, at, bytes.length);
    return at;
  }

  #begin(): void {
    if (this.#unconfirmed) this.#listener.fpdu(...this.#unconfirmed);
    this.#unconfirmed = undefined;
    this.#size = fpduBytes(this.#fpdu.bytes, 0);
  }

  #finish(moment: Moment): void {
    if (this.#isDoubted) this.#unconfirmed = [this.#fpdu.copy(), keptMoment(moment)];
    else this.#listener.fpdu(this.#fpdu, moment);
    this.#isDoubted = false;
    this.#position = 0;
    this.#fpdu.captured = 0;
  }

  #losePlace(): void {
    this.#listener.passedOver(this.#position);
    this.#isSearching = true;
    this.#unconfirmed = undefined;
    this.#position = 0;
    this.#fpdu.captured = 0;
    this.#listener.lostPlace();
  }
}
