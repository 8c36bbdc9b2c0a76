import type { TimerStart } from "@ndkpi/rnic";
import type { ModerationSettings } from "@ndkpi/types";
import type { Figures } from "../../measurement/result.ts";
import type { Aim } from "../goals/aim.ts";
import { Condition, nullIfOutOfRange, type Variant } from "./condition.ts";
import { type Subject, withLoad, withOtherReadings, withTimerStart } from "./subject.ts";
import type { Workers } from "./workers.ts";

/**
 * How a setting fares if things are not as assumed. A closed loop's load is its requests in flight.
 * A load is null if it is beyond the adapter's queues or the clock's range.
 */
export interface WhatIf {
  readonly halfLoad: Variant | null;
  readonly doubleLoad: Variant | null;
  readonly otherTimerStart: Variant & { readonly timerStart: TimerStart };
  /** One for each of `input.otherReadings`. */
  readonly otherReadings: readonly Variant[];
}

export const CONTRACT_KEEPING: readonly TimerStart[] = ["first-completion", "last-interrupt"];

/** The cases that differ from a subject in one assumption each. */
export class Alternatives {
  /** Those in which the pick must keep its limits too. */
  readonly required: readonly Condition[];
  readonly #halfLoad: Condition;
  readonly #doubleLoad: Condition;
  readonly #timerStart: TimerStart;
  readonly #retimed: Condition;
  readonly #otherReadings: readonly Condition[];

  constructor(subject: Subject, aim: Aim, workers: Workers, baseline: Figures) {
    const origins = CONTRACT_KEEPING.filter((each) => each !== subject.machine.adapter.timerStart);
    const retimed = origins.map(
      (origin) => new Condition(withTimerStart(subject, origin), aim, workers, baseline),
    );
    this.#halfLoad = new Condition(withLoad(subject, 0.5), aim, workers);
    this.#doubleLoad = new Condition(withLoad(subject, 2), aim, workers);
    this.#timerStart = origins[0] as TimerStart;
    this.#retimed = retimed[0] as Condition;
    this.#otherReadings = withOtherReadings(subject).map(
      (each) => new Condition(each, aim, workers),
    );
    this.required = [
      ...this.#otherReadings,
      ...(aim.robust ? [this.#halfLoad, this.#doubleLoad, ...retimed] : []),
    ];
  }

  /** The cases that are not required are run on `cheaper`, which may have only a sample. */
  async whatIf(settings: ModerationSettings, cheaper: Alternatives): Promise<WhatIf> {
    const cases = this.required.includes(this.#halfLoad) ? this : cheaper;
    const [halfLoad, doubleLoad, retimed, otherReadings] = await Promise.all([
      cases.#halfLoad.variant(settings).catch(nullIfOutOfRange),
      cases.#doubleLoad.variant(settings).catch(nullIfOutOfRange),
      cases.#retimed.variant(settings),
      Promise.all(this.#otherReadings.map((each) => each.variant(settings))),
    ]);
    return {
      halfLoad,
      doubleLoad,
      otherTimerStart: { timerStart: this.#timerStart, ...retimed },
      otherReadings,
    };
  }
}
