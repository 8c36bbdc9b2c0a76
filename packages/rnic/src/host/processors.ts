import { DISPATCH_LEVEL, PASSIVE_LEVEL } from "@ndkpi/types";
import { Pool } from "../collections/linked-queue.ts";
import type { Clock } from "../time/clock.ts";
import { Timer } from "../time/timer.ts";

interface Dpc {
  next: Dpc | null;
  readonly timer: Timer;
  work: () => void;
  cpu: number;
}

const NO_CPU = -1;

/** A host's CPUs. Each does one thing at a time, in the order asked. */
export class Processors {
  readonly #clock: Clock;
  readonly #busyUntilNs: Float64Array;
  readonly #spareDpcs = new Pool(() => this.#newDpc());
  #running = NO_CPU;

  constructor(clock: Clock, count: number) {
    this.#clock = clock;
    this.#busyUntilNs = new Float64Array(count);
  }

  get count(): number {
    return this.#busyUntilNs.length;
  }

  get current(): number {
    return this.#running === NO_CPU ? 0 : this.#running;
  }

  get irql(): number {
    return this.#running === NO_CPU ? PASSIVE_LEVEL : DISPATCH_LEVEL;
  }

  /** Books `costNs` of a CPU's time, and returns when that begins. */
  reserve(cpu: number, costNs: number): number {
    const startNs = Math.max(this.#clock.nowNs, this.#busyUntilNs[cpu] as number);
    this.#busyUntilNs[cpu] = startNs + costNs;
    return startNs;
  }

  /** Runs `work` when the CPU has done its earlier work and then spent `costNs`. */
  defer(cpu: number, costNs: number, work: () => void): void {
    this.runAt(cpu, this.reserve(cpu, costNs) + costNs, work);
  }

  /** Runs `work` at `atNs`, however busy the CPU is. */
  runAt(cpu: number, atNs: number, work: () => void): void {
    const dpc = this.#spareDpcs.take();
    dpc.work = work;
    dpc.cpu = cpu;
    this.#clock.schedule(dpc.timer, atNs);
  }

  #newDpc(): Dpc {
    const dpc: Dpc = {
      timer: new Timer("host", () => this.#run(dpc)),
      work: () => {},
      cpu: 0,
      next: null,
    };
    return dpc;
  }

  #run(dpc: Dpc): void {
    const { work, cpu } = dpc;
    this.#spareDpcs.give(dpc);
    this.#running = cpu;
    try {
      work();
    } finally {
      this.#running = NO_CPU;
    }
  }
}
