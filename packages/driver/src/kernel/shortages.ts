import type { Trace } from "../machine/crash.ts";

/** One call that is to run short of resources: the `occurrence`th that has this stack. */
export interface PlannedShortage {
  readonly stack: string;
  readonly occurrence: number;
}

/** Counts the calls that could run short, by their stacks, and makes the planned one do so. */
export class Shortages {
  /** In the order of their first calls. */
  readonly counts = new Map<string, number>();
  struck: { readonly what: string; readonly trace: Trace } | null = null;

  constructor(readonly plan: PlannedShortage | null) {}

  strikes(what: () => string, trace: Trace): boolean {
    const stack = trace.join();
    const occurrence = (this.counts.get(stack) ?? 0) + 1;
    this.counts.set(stack, occurrence);
    if (this.plan?.stack !== stack || this.plan.occurrence !== occurrence) return false;
    this.struck = { what: what(), trace };
    return true;
  }
}
