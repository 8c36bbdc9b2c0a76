import { NS_PER_SECOND, type Timestamp } from "../../../time/timestamp.ts";

const MICROSECONDS: number = 6;
const BASE_TWO: number = 0x80;

/** Turns a pcapng interface's 64-bit ticks into exact times. */
export class InterfaceClock {
  readonly tickNs: number;
  readonly #ticksPerSecond: bigint;
  /** The same, if a tick is a whole number of nanoseconds; otherwise 0. */
  readonly #wholeTicksPerSecond: number;
  readonly #offsetSeconds: number;

  /** The arguments are the options if_tsresol and if_tsoffset. */
  constructor(resolution: number = MICROSECONDS, offsetSeconds: number = 0) {
    const base = resolution & BASE_TWO ? 2n : 10n;
    this.#ticksPerSecond = base ** BigInt(resolution & ~BASE_TWO);
    const perSecond = Number(this.#ticksPerSecond);
    this.#wholeTicksPerSecond = NS_PER_SECOND % perSecond === 0 ? perSecond : 0;
    this.tickNs = Math.max(1, Math.round(NS_PER_SECOND / perSecond));
    this.#offsetSeconds = offsetSeconds;
  }

  read(high: number, low: number, out: Timestamp): void {
    const perSecond = this.#wholeTicksPerSecond;
    if (perSecond === 0) {
      this.#readRounded((BigInt(high) << 32n) | BigInt(low), out);
      return;
    }
    // A double gets the seconds nearly right, and the low 32 bits give the exact rest, of either sign.
    const seconds = Math.floor((high * 2 ** 32 + low) / perSecond);
    out.seconds = seconds + this.#offsetSeconds;
    out.nanoseconds = ((low - Math.imul(seconds, perSecond)) | 0) * this.tickNs;
    out.isRounded = false;
  }

  #readRounded(ticks: bigint, out: Timestamp): void {
    const perSecond = this.#ticksPerSecond;
    const scaled = (ticks % perSecond) * BigInt(NS_PER_SECOND);
    out.seconds = Number(ticks / perSecond) + this.#offsetSeconds;
    out.nanoseconds = Number((scaled + perSecond / 2n) / perSecond);
    out.isRounded = scaled % perSecond !== 0n;
  }
}
