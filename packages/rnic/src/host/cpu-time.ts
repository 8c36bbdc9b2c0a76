import type { Clock } from "../time/clock.ts";

/** What one CPU has done so far. */
export interface CpuUsage {
  /** Interrupts, DPCs and threads, with their spinning. */
  readonly busyNs: number;
  /** The part of `busyNs` in which a thread polled an empty CQ. */
  readonly spinNs: number;
  /** Measured only where `scheduling` is "by-priority"; else null. */
  readonly longestDpcNs: number | null;
  /** The longest unbroken time at DISPATCH_LEVEL or above, in which no thread could run. */
  readonly longestDispatchNs: number;
}

/** One CPU's time. What is booked for an interrupt or a DPC is taken from the running thread. */
export class CpuTime {
  dispatchUntilNs = 0;
  threadUntilNs = 0;
  readonly #clock: Clock;
  #bookedNs = 0;
  #dispatchFromNs = 0;
  #longestDispatchNs = 0;
  #spinners = 0;
  #spinNs = 0;
  #unbookedBeforeSpinNs = 0;

  constructor(clock: Clock) {
    this.#clock = clock;
  }

  /** When the interrupts and DPCs that are booked will be done. */
  get dispatchFreeNs(): number {
    return Math.max(this.dispatchUntilNs, this.#clock.nowNs);
  }

  /** Books time for an interrupt or a DPC, and returns when that begins. */
  bookDispatch(costNs: number): number {
    const { nowNs } = this.#clock;
    if (nowNs > this.dispatchUntilNs) this.dispatchUntilNs = this.#dispatchFromNs = nowNs;
    const startNs = this.dispatchUntilNs;
    this.dispatchUntilNs += costNs;
    this.#bookedNs += costNs;
    if (this.threadUntilNs > nowNs) this.threadUntilNs += costNs;
    const stretchNs = this.dispatchUntilNs - this.#dispatchFromNs;
    if (stretchNs > this.#longestDispatchNs) this.#longestDispatchNs = stretchNs;
    return startNs;
  }

  /** Books time for a thread, and returns when that begins if nothing pre-empts it. */
  bookThread(costNs: number): number {
    const startNs = this.#freeAtNs();
    this.threadUntilNs = startNs + costNs;
    this.#bookedNs += costNs;
    return startNs;
  }

  /** From now until `endSpin`, polling takes all the time that nothing else does. */
  beginSpin(): void {
    if (this.#spinners++ === 0) this.#unbookedBeforeSpinNs = this.#unbookedNs();
  }

  endSpin(): void {
    this.#spinNs = this.#spunNs();
    this.#unbookedBeforeSpinNs = this.#unbookedNs();
    this.#spinners--;
  }

  usage(): Omit<CpuUsage, "longestDpcNs"> {
    const spinNs = this.#spunNs();
    return {
      busyNs: this.#clock.nowNs - this.#unbookedNs() + spinNs,
      spinNs,
      longestDispatchNs: this.#longestDispatchNs,
    };
  }

  #freeAtNs(): number {
    return Math.max(this.dispatchFreeNs, this.threadUntilNs);
  }

  /** Bookings for the future leave no gaps, so all unbooked time lies in the past. */
  #unbookedNs(): number {
    return this.#freeAtNs() - this.#bookedNs;
  }

  #spunNs(): number {
    const ongoingNs = this.#spinners > 0 ? this.#unbookedNs() - this.#unbookedBeforeSpinNs : 0;
    return this.#spinNs + ongoingNs;
  }
}
