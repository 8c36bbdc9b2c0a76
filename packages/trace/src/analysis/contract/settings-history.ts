import { type Bounds, loosest, UNBOUNDED, UNMODERATED } from "./deadline.ts";

/** A moderation call. */
export interface Call {
  readonly bounds: Bounds;
  readonly calledNs: number;
  /** From when no earlier settings may be in force. Infinite if nothing says. */
  readonly bindsNs: number;
  /** Whether that time is the file's own word, and not --settle-ns running out. */
  readonly isConfirmed: boolean;
}

/** Which settings may be in force on one CQ, given that new ones can apply late. */
export class SettingsHistory {
  /** Undefined while the settings are unknown. */
  newest: Call | undefined;
  readonly #settleNs: number;
  /** Calls with a known time to bind, each with all that it leaves possible. Oldest first. */
  #waiting: { call: Call; leaves: Bounds }[] = [];
  #possible: Bounds = UNBOUNDED;
  #unconfirmed: Bounds = UNMODERATED;

  constructor(settleNs: number | undefined) {
    this.#settleNs = settleNs ?? Number.POSITIVE_INFINITY;
  }

  /** The loosest known settings that would still be in force had the provider ignored later calls. */
  get ifIgnored(): Bounds {
    return this.#unconfirmed;
  }

  /** Sets what is in force from the start. */
  begin(bounds: Bounds): void {
    this.newest = { bounds, calledNs: 0, bindsNs: 0, isConfirmed: true };
    this.#possible = bounds;
    this.#unconfirmed = bounds;
  }

  call(bounds: Bounds, calledNs: number, appliedAfterNs: number | undefined): void {
    this.possibleAt(calledNs);
    const delayNs = Math.min(appliedAfterNs ?? Number.POSITIVE_INFINITY, this.#settleNs);
    const isConfirmed = delayNs === appliedAfterNs;
    const call = { bounds, calledNs, bindsNs: calledNs + delayNs, isConfirmed };
    // A provider may cancel a call that still waits. It has at most one more in hand.
    this.#waiting = this.#waiting
      .filter((earlier) => earlier.call.isConfirmed)
      .slice(-2)
      .map((earlier) => ({ call: earlier.call, leaves: loosest(earlier.leaves, bounds) }));
    this.#waiting.push({ call, leaves: bounds });
    this.#possible = loosest(this.#possible, bounds);
    this.#unconfirmed = loosest(this.#unconfirmed, bounds);
    this.newest = call;
  }

  /** The loosest settings that may lawfully be in force. Time must not run backwards. */
  possibleAt(nowNs: number): Bounds {
    if (this.#waiting.length === 0) return this.#possible;
    const index = this.#waiting.findLastIndex(
      ({ call }) => call.bindsNs < nowNs || call.bindsNs === call.calledNs,
    );
    const bound = index < 0 ? undefined : this.#waiting.splice(0, index + 1).at(-1);
    if (bound) {
      this.#possible = bound.leaves;
      if (bound.call.isConfirmed) this.#unconfirmed = bound.leaves;
    }
    return this.#possible;
  }
}
