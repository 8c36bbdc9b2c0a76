import { Ring } from "../collections/ring.ts";
import type { Clock } from "../time/clock.ts";
import { Timer } from "../time/timer.ts";
import type { CpuTime } from "./cpu-time.ts";
import { blankJob, type Job } from "./job.ts";

const NOT_STARTED = -1;

/** One CPU's DPCs. Each runs to its end before the next begins, and only interrupts hold it up. */
export class DpcQueue {
  longestNs = 0;
  readonly #clock: Clock;
  readonly #time: CpuTime;
  readonly #run: (work: () => void) => void;
  readonly #waiting = new Ring<Job>(blankJob);
  readonly #timer = new Timer("host", () => this.#advance());
  /** What is left of the DPC in hand. */
  #rest: (() => void) | null = null;
  #mayResume = false;
  #startedNs = 0;

  constructor(clock: Clock, time: CpuTime, run: (work: () => void) => void) {
    this.#clock = clock;
    this.#time = time;
    this.#run = run;
  }

  add(costNs: number, work: () => void): void {
    if (costNs === 0 && !this.#timer.isSet && !this.#mayResume) {
      // Most DPCs find the queue empty.
      this.#rest = work;
      this.#startedNs = NOT_STARTED;
    } else {
      const job = this.#waiting.push();
      job.costNs = costNs;
      job.work = work;
    }
    this.#wake();
  }

  /** Makes `work` the rest of the DPC that is running. With none running, it is a new one. */
  resume(work: () => void): void {
    if (this.#mayResume && this.#rest === null) {
      this.#rest = work;
      this.#wake();
    } else {
      this.add(0, work);
    }
  }

  #wake(): void {
    if (this.#timer.isSet) return;
    this.#clock.schedule(this.#timer, this.#time.dispatchFreeNs);
  }

  #advance(): void {
    const { nowNs } = this.#clock;
    const time = this.#time;
    if (this.#rest === null && time.dispatchUntilNs <= nowNs) {
      const { costNs, work } = this.#waiting.shift();
      this.#startedNs = nowNs;
      this.#rest = work;
      if (costNs > 0) time.bookDispatch(costNs);
    }
    if (time.dispatchUntilNs <= nowNs) {
      const work = this.#rest as () => void;
      if (this.#startedNs === NOT_STARTED) this.#startedNs = nowNs;
      this.#rest = null;
      this.#mayResume = true;
      this.#run(work);
      this.#mayResume = false;
      const durationNs = time.dispatchFreeNs - this.#startedNs;
      if (durationNs > this.longestNs) this.longestNs = durationNs;
    }
    if (this.#rest !== null || this.#waiting.size > 0) this.#wake();
  }
}
