import { NdkOperationTypeRead, STATUS_SUCCESS } from "@ndkpi/types";
import type { Chaos } from "../chaos/chaos.ts";
import type { Clock } from "../time/clock.ts";
import { Timer } from "../time/timer.ts";
import type { WorkRequest } from "./work-request.ts";

/** Long enough for the peer's consumer to act on a request that overtook the read. An assumption. */
const LONGEST_DELAY_NS = 20_000;

/** Keeps back the answer to a read that chaos lets others overtake, and the answers behind it. */
export class LateAnswers {
  readonly #chaos: Chaos;
  readonly #clock: Clock;
  readonly #kept: WorkRequest[] = [];
  readonly #timer: Timer;

  constructor(chaos: Chaos, clock: Clock, onAnswer: (request: WorkRequest) => void) {
    this.#chaos = chaos;
    this.#clock = clock;
    this.#timer = new Timer("placement", () => {
      // One by one, since an answer that fails has the rest dropped.
      for (let next = this.#kept.shift(); next; next = this.#kept.shift()) onAnswer(next);
    });
  }

  keeps(request: WorkRequest): boolean {
    if (this.#kept.length === 0) {
      if (!isOvertaken(request)) return false;
      const delayNs = this.#chaos.below("overtaken-read", LONGEST_DELAY_NS);
      this.#clock.schedule(this.#timer, this.#clock.nowNs + delayNs);
    }
    this.#kept.push(request);
    return true;
  }

  drop(): void {
    this.#kept.length = 0;
    this.#clock.cancel(this.#timer);
  }
}

function isOvertaken({ type, status, readsLate, next }: WorkRequest): boolean {
  const isLateRead = type === NdkOperationTypeRead && status === STATUS_SUCCESS && readsLate;
  return isLateRead && next !== null && next.stage !== "queued";
}
