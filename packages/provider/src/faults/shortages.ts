import type { FallibleCall } from "../driver/fallible-calls.ts";

/** The shortages of resources that a script has ordered for one host. */
export class Shortages {
  readonly #due = new Map<FallibleCall, number>();

  order(call: FallibleCall, times: number): void {
    this.#due.set(call, (this.#due.get(call) ?? 0) + times);
  }

  /** Whether one is due for this call. It is then used up. */
  take(call: FallibleCall): boolean {
    const due = this.#due.get(call) ?? 0;
    if (due > 0) this.#due.set(call, due - 1);
    return due > 0;
  }
}
