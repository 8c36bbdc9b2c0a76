import { type Clock, type HardwareCq, Pool, Timer } from "@ndkpi/rnic/internal";
import type { NDK_CQ, NDK_RESULT_EX } from "@ndkpi/types";
import type { Cq } from "../objects/cq.ts";
import { resultOf } from "./placement-stream.ts";

interface Placement {
  next: Placement | null;
  readonly timer: Timer;
  context: unknown;
}

/** Places completions on a CQ one by one, as their times become known. It allocates nothing for each. */
export class Placer {
  readonly #clock: Clock;
  readonly #cq: HardwareCq;
  readonly #result: NDK_RESULT_EX;
  readonly #spare = new Pool(() => this.#newPlacement());

  /** `result` is what polling returns. The default is a successful receive. */
  constructor(cq: NDK_CQ, result: Partial<NDK_RESULT_EX> = {}) {
    this.#clock = (cq as Cq).machine.clock;
    this.#cq = (cq as Cq).hardware;
    this.#result = resultOf(result);
  }

  placeAt(atNs: number, requestContext: unknown): void {
    if (!this.#cq.alive) return;
    const placement = this.#spare.take();
    placement.context = requestContext;
    this.#clock.schedule(placement.timer, atNs);
  }

  #newPlacement(): Placement {
    const placement: Placement = {
      next: null,
      context: null,
      timer: new Timer("placement", () => {
        this.#result.RequestContext = placement.context;
        this.#spare.give(placement);
        this.#cq.place(this.#result, false);
      }),
    };
    return placement;
  }
}
