import { Ring } from "../collections/ring.ts";
import type { Clock } from "../time/clock.ts";
import { Timer } from "../time/timer.ts";
import type { CpuTime } from "./cpu-time.ts";
import { blankJob, type Job } from "./job.ts";

/** One CPU's work at PASSIVE_LEVEL, in the order asked. It gets the time that DPCs leave. */
export class ThreadQueue {
  readonly #clock: Clock;
  readonly #time: CpuTime;
  readonly #run: (work: () => void) => void;
  readonly #jobs = new Ring<Job>(blankJob);
  readonly #timer = new Timer("thread", () => this.#advance());
  #isFirstBooked = false;

  constructor(clock: Clock, time: CpuTime, run: (work: () => void) => void) {
    this.#clock = clock;
    this.#time = time;
    this.#run = run;
  }

  add(costNs: number, work: () => void): void {
    const job = this.#jobs.push();
    job.costNs = costNs;
    job.work = work;
    if (this.#jobs.size === 1) this.#plan();
  }

  /** The timer is not moved at each pre-emption: it finds the later end when it falls due. */
  #advance(): void {
    const { nowNs } = this.#clock;
    const { threadUntilNs, dispatchUntilNs } = this.#time;
    if (threadUntilNs > nowNs) this.#clock.schedule(this.#timer, threadUntilNs);
    else if (!this.#isFirstBooked && dispatchUntilNs > nowNs) this.#plan();
    else {
      const { work } = this.#jobs.shift();
      const hasNext = this.#jobs.size > 0;
      this.#run(work);
      if (hasNext) this.#plan();
    }
  }

  /** Work that costs nothing books nothing, and must still wait for the DPCs to end. */
  #plan(): void {
    const { costNs } = this.#jobs.at(0);
    this.#isFirstBooked = costNs > 0;
    this.#clock.schedule(this.#timer, this.#time.bookThread(costNs) + costNs);
  }
}
