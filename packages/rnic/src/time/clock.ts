import { isHostWork, isPlacement, precedes, type Timer, TimerHeap } from "./timer.ts";

/** Virtual time, in whole nanoseconds, and the events that wait on it. */
export class Clock {
  // Events for the present instant are many and short-lived; they stay out of the deep heap.
  readonly #immediate = new TimerHeap();
  readonly #later = new TimerHeap();
  /** An event that precedes all in the heaps. Most are the next to run when they are set. */
  #front: Timer | null = null;
  #nowNs = 0;
  #sequence = 0;
  #paused = false;

  get nowNs(): number {
    return this.#nowNs;
  }

  /** When the next event is due; Infinity if there is none. */
  get nextNs(): number {
    return this.#next()?.atNs ?? Infinity;
  }

  /** Sets `timer` for `atNs`, moving it if it is already set. */
  schedule(timer: Timer, atNs: number): void {
    if (!(atNs >= this.#nowNs && atNs <= Number.MAX_SAFE_INTEGER)) this.#refuse(atNs);
    if (timer.isSet) this.cancel(timer);
    timer.set(atNs, this.#sequence++);
    const next = this.#next();
    if (next !== null && precedes(next, timer)) {
      this.#keep(timer);
      return;
    }
    if (this.#front !== null) this.#keep(this.#front);
    this.#front = timer;
  }

  cancel(timer: Timer): void {
    if (timer === this.#front) this.#front = null;
    else timer.heap?.remove(timer);
    timer.isSet = false;
  }

  /** Moves to `atNs` if no event precedes a placement then. Spares a stream one event a placement. */
  skipTo(atNs: number): boolean {
    const next = this.#next();
    if (next !== null && (next.atNs < atNs || (next.atNs === atNs && isPlacement(next))))
      return false;
    if (!(atNs >= this.#nowNs && atNs <= Number.MAX_SAFE_INTEGER)) this.#refuse(atNs);
    this.#nowNs = atNs;
    return true;
  }

  /** Makes `run` return after the event in hand. */
  pause(): void {
    this.#paused = true;
  }

  /** Runs up to `limit` events, and returns how many it ran. */
  run(limit: number, stopAfterHostWork: boolean): number {
    let ran = 0;
    this.#paused = false;
    while (ran < limit && !this.#paused) {
      let timer = this.#front;
      if (timer !== null) this.#front = null;
      else {
        timer = this.#next();
        if (timer === null) break;
        timer.heap?.remove(timer);
      }
      timer.isSet = false;
      this.#nowNs = timer.atNs;
      ran++;
      timer.action();
      if (stopAfterHostWork && isHostWork(timer)) break;
    }
    return ran;
  }

  #keep(timer: Timer): void {
    (timer.atNs === this.#nowNs ? this.#immediate : this.#later).add(timer);
  }

  #next(): Timer | null {
    if (this.#front !== null) return this.#front;
    const immediate = this.#immediate.first;
    const later = this.#later.first;
    return immediate === null || (later !== null && precedes(later, immediate)) ? later : immediate;
  }

  #refuse(atNs: number): never {
    throw new ClockRangeError(
      atNs > this.#nowNs
        ? "The run goes past the virtual clock's range of 104 days. Shorten the workload or its waits."
        : `Cannot schedule an event at ${atNs} ns: the time is already ${this.#nowNs} ns.`,
    );
  }
}

/** An event fell in the past, or beyond 2^53 ns. */
export class ClockRangeError extends RangeError {
  override readonly name = "ClockRangeError";
}
