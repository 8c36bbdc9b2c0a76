import type { FallibleCall } from "../driver/fallible-calls.ts";

/** Seeds leave opening alone, since most tests have no use for a host without an adapter. */
export type ShortCall = FallibleCall | "openAdapter";

/** The shortages of resources that a script has ordered for one host. */
export class Shortages {
  readonly #due = new Map<ShortCall, number>();

  order(call: ShortCall, times: number): void {
    this.#due.set(call, (this.#due.get(call) ?? 0) + times);
  }

  /** Whether one is due for this call. It is then used up. */
  take(call: ShortCall): boolean {
    const due = this.#due.get(call) ?? 0;
    if (due > 0) this.#due.set(call, due - 1);
    return due > 0;
  }
}
