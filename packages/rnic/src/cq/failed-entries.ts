import { Ring } from "../collections/ring.ts";
import type { Source } from "./cq-chaos.ts";

type Qp = Source["qp"] | null;

/** Which queue pair each failed entry of a CQ came from. Entries are numbered from 1. */
export class FailedEntries {
  readonly #unpolled = new Ring<{ number: number; qp: Qp }>(() => ({ number: 0, qp: null }));
  #latestPolled: Qp = null;

  note(number: number, qp: Qp, polled: number): void {
    this.latestUpTo(polled);
    Object.assign(this.#unpolled.push(), { number, qp });
  }

  latestUpTo(polled: number): Qp {
    const unpolled = this.#unpolled;
    while (unpolled.size > 0 && unpolled.at(0).number <= polled)
      this.#latestPolled = unpolled.shift().qp;
    return this.#latestPolled;
  }
}
