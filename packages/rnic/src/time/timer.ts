/** What goes first within one nanosecond: placements, timers, DPCs, then threads. */
export type Phase = "placement" | "timer" | "host" | "thread";

// A timer's rank is its phase's base plus a sequence number, so that one comparison breaks a tie.
const PHASE_SPAN = 2 ** 50;
const PHASE_ORDER: Record<Phase, number> = { placement: 0, timer: 1, host: 2, thread: 3 };

/** An event that can be scheduled again and again without allocating. */
export class Timer {
  isSet = false;
  /** @internal */ atNs = 0;
  /** @internal */ rank = 0;
  /** @internal */ heap: TimerHeap | null = null;
  /** @internal */ slot = 0;
  /** @internal */ phaseOrder = 0;
  /** @internal */ readonly action: () => void;

  constructor(phase: Phase, action: () => void) {
    this.phaseOrder = PHASE_ORDER[phase];
    this.action = action;
  }

  /** @internal */
  set(atNs: number, sequence: number): void {
    this.isSet = true;
    this.atNs = atNs;
    this.rank = this.phaseOrder * PHASE_SPAN + sequence;
  }
}

export const isPlacement = (timer: Timer): boolean => timer.phaseOrder === PHASE_ORDER.placement;
export const isHostWork = (timer: Timer): boolean => timer.phaseOrder >= PHASE_ORDER.host;

export function precedes(a: Timer, b: Timer): boolean {
  return a.atNs < b.atNs || (a.atNs === b.atNs && a.rank < b.rank);
}

/** A binary heap of our own: library heaps cannot remove an entry from the middle in log time. */
export class TimerHeap {
  // Never shortened, because V8 reallocates an array that keeps emptying and filling.
  readonly #timers: Timer[] = [];
  #size = 0;

  get first(): Timer | null {
    return this.#size === 0 ? null : (this.#timers[0] as Timer);
  }

  add(timer: Timer): void {
    timer.heap = this;
    if (this.#size === this.#timers.length) this.#timers.push(timer);
    this.#siftUp(timer, this.#size++);
  }

  remove(timer: Timer): void {
    timer.heap = null;
    const last = this.#timers[--this.#size] as Timer;
    if (last !== timer) this.#siftUp(last, this.#sink(last, timer.slot));
  }

  #siftUp(timer: Timer, from: number): void {
    const timers = this.#timers;
    let slot = from;
    while (slot > 0) {
      const parentSlot = (slot - 1) >> 1;
      const parent = timers[parentSlot] as Timer;
      if (!precedes(timer, parent)) break;
      timers[slot] = parent;
      parent.slot = slot;
      slot = parentSlot;
    }
    timers[slot] = timer;
    timer.slot = slot;
  }

  /** Moves the hole at `from` down past every entry that precedes `timer`. */
  #sink(timer: Timer, from: number): number {
    const timers = this.#timers;
    const size = this.#size;
    let slot = from;
    for (let child = 2 * slot + 1; child < size; child = 2 * slot + 1) {
      if (child + 1 < size && precedes(timers[child + 1] as Timer, timers[child] as Timer)) child++;
      const first = timers[child] as Timer;
      if (!precedes(first, timer)) break;
      timers[slot] = first;
      first.slot = slot;
      slot = child;
    }
    return slot;
  }
}
