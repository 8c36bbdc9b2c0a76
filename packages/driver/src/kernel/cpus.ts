import { DISPATCH_LEVEL } from "@ndkpi/types";
import type { Task } from "./task.ts";

/** A task that is held up at DISPATCH_LEVEL keeps its CPU, so per-CPU data stays safe as on Windows. */
export class Cpus {
  readonly #holders: (Task | null)[];
  readonly #waiting: Task[] = [];

  constructor(readonly count: number) {
    this.#holders = Array(count).fill(null);
  }

  /** Finds the task a CPU, its last if it can. Otherwise the task waits for one. */
  admit(task: Task): boolean {
    if (this.#holders[task.cpu] === task) return true;
    for (let step = 0; step < this.count; step++) {
      const cpu = (task.cpu + step) % this.count;
      if (this.#holders[cpu] || !(task.affinity & (1 << cpu))) continue;
      task.cpu = cpu;
      return true;
    }
    this.#waiting.push(task);
    return false;
  }

  /** The task has stopped running. Returns those that may try again. */
  leave(task: Task): readonly Task[] {
    const wasHeld = this.#holders[task.cpu] === task;
    const holds = task.irql >= DISPATCH_LEVEL && !task.hasEnded;
    this.#holders[task.cpu] = holds ? task : null;
    return wasHeld && !holds ? this.#waiting.splice(0) : [];
  }
}
