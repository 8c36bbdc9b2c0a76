import { MAXULONG, type Moderation } from "@ndkpi/types";

/** How long, and for how many entries, settings let an interrupt wait. "Off" is 0 and 0. */
export interface Bounds {
  readonly intervalNs: number;
  readonly count: number;
}

export type Trigger = "interval" | "count";

const NEVER: number = Number.POSITIVE_INFINITY;
export const UNMODERATED: Bounds = { intervalNs: 0, count: 0 };
export const UNBOUNDED: Bounds = { intervalNs: NEVER, count: NEVER };

export function boundsOf({ intervalUs, count }: Moderation): Bounds {
  return {
    intervalNs: intervalUs === MAXULONG ? NEVER : intervalUs * 1000,
    count: count === MAXULONG ? NEVER : count,
  };
}

/** Bounds that allow whatever either allows. */
export function loosest(a: Bounds, b: Bounds): Bounds {
  return { intervalNs: Math.max(a.intervalNs, b.intervalNs), count: Math.max(a.count, b.count) };
}

/** When one window's interrupt falls due under given bounds. What is overdue stays overdue. */
export class Deadline {
  bounds: Bounds = UNBOUNDED;
  readonly #toleranceNs: number;
  #openedNs: number = NEVER;
  #countReachedNs: number = NEVER;

  constructor(toleranceNs: number) {
    this.#toleranceNs = toleranceNs;
  }

  /** Forgets any earlier window. */
  start(openedNs: number, bounds: Bounds): this {
    this.#openedNs = openedNs;
    this.bounds = bounds;
    this.#countReachedNs = NEVER;
    return this;
  }

  dueNs(trigger: Trigger): number {
    if (trigger === "interval") return this.#openedNs + this.bounds.intervalNs;
    // With moderation off, the interval of 0 says it all.
    return this.bounds.count === 0 ? NEVER : this.#countReachedNs;
  }

  isOverdue(trigger: Trigger, nowNs: number): boolean {
    return nowNs > this.dueNs(trigger) + this.#toleranceNs;
  }

  onHeld(held: number, nowNs: number): void {
    if (held >= this.bounds.count) this.#countReachedNs = Math.min(this.#countReachedNs, nowNs);
    else if (!this.isOverdue("count", nowNs)) this.#countReachedNs = NEVER;
  }

  loosen(bounds: Bounds, nowNs: number): void {
    const looser = loosest(this.bounds, bounds);
    const { intervalNs } = this.isOverdue("interval", nowNs) ? this.bounds : looser;
    const { count } = this.isOverdue("count", nowNs) ? this.bounds : looser;
    if (this.bounds.count === 0) this.#countReachedNs = NEVER;
    this.bounds = { intervalNs, count };
  }
}
