import { MAXULONG, type Moderation, type NDK_RESULT_EX } from "@ndkpi/types";
import type { Chaos } from "../chaos/chaos.ts";
import { Ring } from "../collections/ring.ts";
import type { Clock } from "../time/clock.ts";
import { Timer } from "../time/timer.ts";
import type { ApplyTiming } from "./settings-latch.ts";

const LONGEST_HOLD_NS = 5000;
/** Longer than a peer takes to answer a message. */
const LONGEST_LAG_NS = 30_000;
const LONGEST_APPLY_NS = 200_000;
/** Bounds an early interrupt where no timer does. */
const LONGEST_EARLY_NS = 100_000;

type Place = (result: NDK_RESULT_EX, solicited: boolean, source: Source | null) => void;

/** The slots of a queue whose requests have ended, but whose completions have not been polled. */
export interface HeldSlots {
  count: number;
}

/** The queue pair's queue that a completion comes from. */
export interface Source {
  readonly qp: { readonly cause: string | null };
  readonly slots: HeldSlots | null;
  /** True for an initiator queue whose queue pair has another CQ for its receives. */
  readonly mayLag: boolean;
}

/** The freedoms that a CQ's hardware can take. */
export class CqChaos {
  readonly #chaos: Chaos;
  readonly #clock: Clock;
  readonly #place: Place;
  readonly #held: Parameters<Place>[] = [];
  readonly #timer = new Timer("placement", () => this.release());
  /** One for each entry of the CQ. */
  readonly #sources = new Ring<{ of: Source | null }>(() => ({ of: null }));
  /** Whether what is held stays so, whatever calls the consumer makes. */
  #isLagging = false;
  #concealed: { readonly qp: Source["qp"]; readonly untilNs: number } | null = null;

  constructor(chaos: Chaos, clock: Clock, place: Place) {
    this.#chaos = chaos;
    this.#clock = clock;
    this.#place = place;
  }

  /**
   * Nothing can interrupt a consumer's code here, so a completion is held back for a moment
   * instead, and let in at one of the consumer's calls if it makes any.
   */
  place(result: NDK_RESULT_EX, solicited: boolean, source: Source | null): void {
    if (source?.slots) source.slots.count++;
    if (this.#held.length === 0) {
      const holdNs = this.#holdNs(source);
      if (holdNs === null) {
        this.#place(result, solicited, source);
        return;
      }
      this.#clock.schedule(this.#timer, this.#clock.nowNs + holdNs);
    }
    this.#held.push([{ ...result }, solicited, source]);
  }

  /** Null if the completion is not to be held. */
  #holdNs(source: Source | null): number | null {
    const chaos = this.#chaos;
    this.#isLagging = source?.mayLag === true && chaos.takes("lagging-initiator-cq");
    if (this.#isLagging) return chaos.below("lagging-initiator-cq", LONGEST_LAG_NS);
    return chaos.takes("placement-between-calls")
      ? chaos.below("placement-between-calls", LONGEST_HOLD_NS)
      : null;
  }

  beforeCall(): void {
    if (
      this.#held.length === 0 ||
      this.#isLagging ||
      this.#chaos.below("placement-between-calls", 2) === 0
    )
      return;
    this.#place(...(this.#held.shift() as Parameters<Place>));
  }

  release(): void {
    this.#clock.cancel(this.#timer);
    for (const completion of this.#held.splice(0)) this.#place(...completion);
  }

  onEntered(source: Source | null): void {
    this.#sources.push().of = source;
  }

  /** The oldest `count` entries have been polled, or can never be. */
  onLeft(count: number = this.#sources.size): void {
    for (let index = 0; index < count; index++) {
      const slots = this.#sources.shift().of?.slots;
      if (slots) slots.count--;
    }
  }

  /** Lets the next poll, if it comes soon, miss this queue pair's entries at the end of the CQ. */
  conceal(qp: Source["qp"]): void {
    this.#concealed = { qp, untilNs: this.#clock.nowNs + LONGEST_HOLD_NS };
  }

  /** Returns how many of the `newest` entries were concealed. */
  reveal(newest = 0): number {
    const [concealed, sources] = [this.#concealed, this.#sources];
    this.#concealed = null;
    if (!concealed || this.#clock.nowNs >= concealed.untilNs) return 0;
    const limit = Math.min(newest, sources.size);
    let count = 0;
    while (count < limit && sources.at(sources.size - 1 - count).of?.qp === concealed.qp) count++;
    return count;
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
