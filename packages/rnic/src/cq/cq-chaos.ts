import { MAXULONG, type Moderation, type NDK_RESULT_EX } from "@ndkpi/types";
import type { Chaos } from "../chaos/chaos.ts";
import { Ring } from "../collections/ring.ts";
import type { Clock } from "../time/clock.ts";
import { Timer } from "../time/timer.ts";
import type { ApplyTiming } from "./settings-latch.ts";

const LONGEST_HOLD_NS = 5000;
const LONGEST_APPLY_NS = 200_000;
/** Bounds an early interrupt where no timer does. */
const LONGEST_EARLY_NS = 100_000;

type Place = (result: NDK_RESULT_EX, solicited: boolean, slots: HeldSlots | null) => void;

/** The slots of a queue whose requests have ended, but whose completions have not been polled. */
export interface HeldSlots {
  count: number;
}

/** The freedoms that a CQ's hardware can take. */
export class CqChaos {
  readonly #chaos: Chaos;
  readonly #clock: Clock;
  readonly #place: Place;
  readonly #held: Parameters<Place>[] = [];
  readonly #timer = new Timer("placement", () => this.release());
  /** For each entry of the CQ, the slot that it holds. */
  readonly #slots = new Ring<{ of: HeldSlots | null }>(() => ({ of: null }));
  #concealedUntilNs = 0;

  constructor(chaos: Chaos, clock: Clock, place: Place) {
    this.#chaos = chaos;
    this.#clock = clock;
    this.#place = place;
  }

  /**
   * Nothing can interrupt a consumer's code here, so a completion is held back for a moment
   * instead, and let in at one of the consumer's calls if it makes any.
   */
  place(result: NDK_RESULT_EX, solicited: boolean, slots: HeldSlots | null): void {
    if (slots) slots.count++;
    if (this.#held.length === 0) {
      if (!this.#chaos.takes("placement-between-calls")) {
        this.#place(result, solicited, slots);
        return;
      }
      this.#clock.schedule(
        this.#timer,
        this.#clock.nowNs + this.#chaos.below("placement-between-calls", LONGEST_HOLD_NS),
      );
    }
    this.#held.push([{ ...result }, solicited, slots]);
  }

  beforeCall(): void {
    if (this.#held.length === 0 || this.#chaos.below("placement-between-calls", 2) === 0) return;
    this.#place(...(this.#held.shift() as Parameters<Place>));
  }

  release(): void {
    this.#clock.cancel(this.#timer);
    for (const completion of this.#held.splice(0)) this.#place(...completion);
  }

  onEntered(slots: HeldSlots | null): void {
    this.#slots.push().of = slots;
  }

  onPolled(count: number): void {
    for (let index = 0; index < count; index++) {
      const slots = this.#slots.shift().of;
      if (slots) slots.count--;
    }
  }

  /** Lets the next poll, if it comes soon, miss the entries of which no callback has told. */
  conceal(): void {
    this.#concealedUntilNs = this.#clock.nowNs + LONGEST_HOLD_NS;
  }

  /** Says whether entries were concealed. */
  reveal(): boolean {
    const wasConcealed = this.#clock.nowNs < this.#concealedUntilNs;
    this.#concealedUntilNs = 0;
    return wasConcealed;
  }

  oldEntriesSatisfy(): boolean {
    return this.#chaos.takes("old-entries");
  }

  applyTiming(usual: ApplyTiming): ApplyTiming {
    if (!this.#chaos.takes("late-settings")) return usual;
    return {
      applyDelayNs: 1 + this.#chaos.below("late-settings", LONGEST_APPLY_NS),
      applyPolicy: this.#chaos.below("late-settings", 2) === 0 ? "cancel" : "finish",
    };
  }

  rounded(moderation: Moderation): Moderation {
    const { intervalUs } = moderation;
    if (intervalUs <= 1 || intervalUs === MAXULONG || !this.#chaos.takes("rounded-interval"))
      return moderation;
    return { ...moderation, intervalUs: 1 + this.#chaos.below("rounded-interval", intervalUs - 1) };
  }

  hastened(deadlineNs: number): number {
    const { nowNs } = this.#clock;
    if (deadlineNs <= nowNs || !this.#chaos.takes("early-interrupt")) return deadlineNs;
    return (
      nowNs +
      this.#chaos.below(
        "early-interrupt",
        deadlineNs === Infinity ? LONGEST_EARLY_NS : deadlineNs - nowNs,
      )
    );
  }
}
