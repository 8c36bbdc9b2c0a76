import { Pool } from "../collections/linked-queue.ts";
import type { Machine } from "../machine/machine.ts";
import { Timer } from "../time/timer.ts";

/** One thread's polling. It is used again, since on a busy CQ one begins for each entry. */
interface Spin {
  next: Spin | null;
  readonly begin: () => void;
  readonly end: Timer;
  limitNs: number;
  work: () => void;
}

/** The threads that poll a CQ. Their polls are not simulated one by one: the CQ says when the first would succeed. */
export class Spinners {
  readonly #machine: Machine;
  readonly #cq: { readonly cpu: number; readonly held: number };
  readonly #spare = new Pool(() => this.#newSpin());
  /** Those that are polling, from the earliest, linked by `next`. */
  #first: Spin | null = null;

  constructor(machine: Machine, cq: { readonly cpu: number; readonly held: number }) {
    this.#machine = machine;
    this.#cq = cq;
  }

  /** Has a thread poll until the CQ holds an entry, for at most `limitNs`, and then run `work`. */
  add(limitNs: number, work: () => void): void {
    const spin = this.#spare.take();
    spin.limitNs = limitNs;
    spin.work = work;
    this.#machine.processors.queueWork(this.#cq.cpu, 0, spin.begin);
  }

  onEntry(): void {
    for (let spin = this.#first; spin !== null; spin = spin.next) {
      const { clock } = this.#machine;
      clock.schedule(spin.end, clock.nowNs);
    }
  }

  #newSpin(): Spin {
    const spin: Spin = {
      next: null,
      begin: () => this.#begin(spin),
      end: new Timer("timer", () => this.#end(spin)),
      limitNs: 0,
      work: () => {},
    };
    return spin;
  }

  #begin(spin: Spin): void {
    const { clock, processors } = this.#machine;
    if (this.#cq.held > 0) {
      this.#spare.give(spin);
      spin.work();
      return;
    }
    processors.timeOf(this.#cq.cpu).beginSpin();
    this.#linkAfter(this.#before(null), spin);
    clock.schedule(spin.end, clock.nowNs + spin.limitNs);
  }

  #end(spin: Spin): void {
    const { processors } = this.#machine;
    this.#linkAfter(this.#before(spin), spin.next);
    this.#spare.give(spin);
    processors.timeOf(this.#cq.cpu).endSpin();
    processors.queueWork(this.#cq.cpu, 0, spin.work);
  }

  #before(spin: Spin | null): Spin | null {
    let before = null;
    for (let each = this.#first; each !== spin; each = (each as Spin).next) before = each;
    return before;
  }

  #linkAfter(before: Spin | null, spin: Spin | null): void {
    if (before) before.next = spin;
    else this.#first = spin;
  }
}
