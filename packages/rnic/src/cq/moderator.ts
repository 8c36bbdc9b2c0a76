import { type InterruptCause, MAXULONG, type Moderation, NO_MODERATION } from "@ndkpi/types";
import type { TimerStart } from "../profiles/profile.ts";
import type { Clock } from "../time/clock.ts";
import { Timer } from "../time/timer.ts";
import type { CqChaos } from "./cq-chaos.ts";

type Raise = (cause: InterruptCause, tally: number, windowOpenedNs: number) => void;

/** Decides when a satisfied arm becomes an interrupt. */
export class Moderator {
  readonly #clock: Clock;
  readonly #timerStart: TimerStart;
  readonly #chaos: CqChaos | null;
  readonly #onRaise: Raise;
  readonly #timer = new Timer("timer", () => this.#raise("interval"));

  #moderation = NO_MODERATION;
  #windowOpen = false;
  #tally = 0;
  #openedNs = 0;
  #newestPlacementNs = 0;
  #lastInterruptNs = -Infinity;

  constructor(clock: Clock, timerStart: TimerStart, chaos: CqChaos | null, onRaise: Raise) {
    this.#chaos = chaos;
    this.#clock = clock;
    this.#timerStart = timerStart;
    this.#onRaise = onRaise;
  }

  get moderation(): Moderation {
    return this.#moderation;
  }

  get windowOpen(): boolean {
    return this.#windowOpen;
  }

  onArmed(held: number): void {
    this.#tally = held;
  }

  /** Call only while the CQ is armed. */
  onPlaced(satisfiesArm: boolean): void {
    // Unsolicited completions are tallied too: they fill the CQ all the same.
    this.#tally++;
    const opens = satisfiesArm && !this.#windowOpen;
    if (opens) this.#openWindow();
    if (!this.#windowOpen) return;

    this.#newestPlacementNs = this.#clock.nowNs;
    if (this.#tally >= this.#moderation.count) this.#raiseForCount();
    else if (opens || this.#timerStart === "last-completion") this.#setTimer();
  }

  /** For an arm that entries already in the CQ satisfy. */
  raiseWithoutDeferral(): void {
    this.#openWindow();
    this.#raise("unmoderated");
  }

  /** New settings also govern a window that is already open. */
  apply(moderation: Moderation): void {
    this.#moderation = moderation;
    if (!this.#windowOpen) return;
    if (this.#tally >= moderation.count) this.#raiseForCount();
    else if (this.#deadlineNs() <= this.#clock.nowNs) this.#raise("interval");
    else this.#setTimer();
  }

  /** Closes the window without an interrupt. */
  stop(): void {
    this.#windowOpen = false;
    this.#clock.cancel(this.#timer);
  }

  #openWindow(): void {
    this.#windowOpen = true;
    this.#openedNs = this.#clock.nowNs;
  }

  #deadlineNs(): number {
    if (this.#moderation.intervalUs === MAXULONG) return Infinity;
    const intervalNs = this.#moderation.intervalUs * 1000;
    if (this.#timerStart === "last-interrupt") return this.#lastInterruptNs + intervalNs;
    if (this.#timerStart === "last-completion") return this.#newestPlacementNs + intervalNs;
    return this.#openedNs + intervalNs;
  }

  #setTimer(): void {
    const deadlineNs = this.#chaos?.hastened(this.#deadlineNs()) ?? this.#deadlineNs();
    if (deadlineNs === Infinity) this.#clock.cancel(this.#timer);
    else this.#clock.schedule(this.#timer, Math.max(deadlineNs, this.#clock.nowNs));
  }

  // "Off" is a count of 0, which the first completion reaches.
  #raiseForCount(): void {
    this.#raise(this.#moderation.mode === "off" ? "unmoderated" : "count");
  }

  #raise(cause: InterruptCause): void {
    this.stop();
    this.#lastInterruptNs = this.#clock.nowNs;
    this.#onRaise(cause, this.#tally, this.#openedNs);
  }
}
