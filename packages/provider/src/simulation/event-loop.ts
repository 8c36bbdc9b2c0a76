import { setImmediate as nextTurn } from "node:timers";
import type { Clock } from "@ndkpi/rnic/internal";

/** How many events run before the process may attend to signals and I/O. */
const EVENTS_PER_TURN = 100_000;

/** Interleaves the virtual clock's events with the process's promises. */
export class EventLoop {
  readonly #clock: Clock;
  #holds: Promise<unknown>[] = [];
  #eventsThisTurn = 0;
  #running = false;

  constructor(clock: Clock) {
    this.#clock = clock;
  }

  hold(until: Promise<unknown>): void {
    // The failure is reported when the loop awaits it, not as an unhandled rejection.
    until.catch(() => {});
    this.#holds.push(until);
    this.#clock.pause();
  }

  /**
   * Runs events until `isDone`, the limit, or none is left. With `resumePromises`, the clock stands
   * still after each piece of host work until every async function waits again.
   */
  async run(isDone: () => boolean, resumePromises: boolean, eventLimit = Infinity): Promise<void> {
    if (this.#running) throw new Error("The simulation is already running.");
    this.#running = true;
    try {
      for (let left = eventLimit; ; ) {
        do await this.#yieldToProcess();
        while (this.#holds.length > 0);
        if (isDone() || this.#clock.nextNs === Infinity || left === 0) return;
        const ran = this.#clock.run(Math.min(left, EVENTS_PER_TURN), resumePromises);
        this.#eventsThisTurn += ran;
        left -= ran;
      }
    } finally {
      this.#running = false;
    }
  }

  async #yieldToProcess(): Promise<void> {
    if (this.#holds.length > 0) await Promise.all(this.#holds.splice(0));
    if (this.#eventsThisTurn >= EVENTS_PER_TURN) {
      this.#eventsThisTurn = 0;
      await new Promise((resolve) => nextTurn(resolve));
    }
    // Asked for from a microtask, a tick comes only once no microtask is left.
    await undefined;
    await new Promise((resolve) => process.nextTick(resolve));
  }
}
