import { HangError, type Simulation } from "@ndkpi/provider";
import { waitsIn } from "@ndkpi/provider/internal";
import { DAY_NS, EndlessSpin } from "../kernel/scheduler.ts";
import { Crash } from "../machine/crash.ts";
import { describeHang, likeliestCulprit, type Standstill } from "./hangs.ts";
import type { System } from "./system.ts";

const MOST_EVENTS = 2_000_000;
/** In rounds of a loop. */
const MOST_EFFORT = 100_000_000;
/** A wait is a hang when only time-outs have ended for this many times, and for this long. */
const [PATIENT_TIME_UPS, PATIENT_NS] = [10_000, 60e9];
/** The work counts as done after this many time-outs in a row with no completion, or this many in all. */
const [IDLE_TIME_UPS, MOST_TIME_UPS] = [1000, 20_000];

const NOTHING_LEFT = "and nothing is left to happen";

/** Runs the clock through the stages of a run, and decides when a stage will never end. */
export class Clockwork {
  /** A limit was reached, which takes seconds. */
  wasSlow = false;
  readonly #simulation: Simulation;
  readonly #system: System;
  readonly #patience: number;

  /** `patience` scales the limits by which something is taken never to end. */
  constructor(simulation: Simulation, system: System, patience: number) {
    this.#patience = patience;
    system.kernel.scheduler.mostEffort = MOST_EFFORT * patience;
    this.#simulation = simulation;
    this.#system = system;
  }

  /** Crashes with a hang if `work` does not settle. */
  async finish(work: () => Promise<unknown>): Promise<void> {
    const startNs = this.#simulation.nowNs;
    const standstill = await this.#run(work, (inARow) => {
      const elapsedNs = this.#simulation.nowNs - startNs;
      return (
        elapsedNs > DAY_NS || (inARow > PATIENT_TIME_UPS && elapsedNs > PATIENT_NS * this.#patience)
      );
    });
    if (!standstill) return;
    this.wasSlow = standstill.why !== NOTHING_LEFT;
    this.hang(standstill);
  }

  /** Runs until no work is left, or only timers are. Work that does not end is said to be busy. */
  async settle(): Promise<Standstill & { isBusy: boolean }> {
    const startNs = this.#simulation.nowNs;
    let isIdle = false;
    const standstill = (await this.#run(
      () => new Promise(() => {}),
      (inARow, inAll) => {
        isIdle = inARow > IDLE_TIME_UPS || this.#simulation.nowNs - startNs > DAY_NS;
        return isIdle || inAll > MOST_TIME_UPS;
      },
    )) as Standstill;
    return { ...standstill, isBusy: !isIdle && standstill.why !== NOTHING_LEFT };
  }

  hang(standstill: Standstill): never {
    throw new Crash(describeHang(this.#system, likeliestCulprit(this.#system), standstill));
  }

  /** Null if the work settled. */
  async #run(
    work: () => Promise<unknown>,
    isEnough: (inARow: number, inAll: number) => boolean,
  ): Promise<Standstill | null> {
    const { scheduler } = this.#system.kernel;
    let [inARow, inAll, progressCount] = [0, 0, scheduler.progressCount];
    const enough = new Promise<boolean>((resolve) => {
      scheduler.onTimeUp = () => {
        inARow = scheduler.progressCount === progressCount ? inARow + 1 : 1;
        progressCount = scheduler.progressCount;
        if (isEnough(inARow, ++inAll)) resolve(false);
      };
    });
    try {
      const hasSettled = await this.#simulation.run(
        () => Promise.race([work().then(() => true), enough]),
        { eventLimit: MOST_EVENTS * this.#patience },
      );
      return hasSettled
        ? null
        : this.#standstill("and only timers, time-outs or polling still go on");
    } catch (error) {
      if (error instanceof HangError)
        return this.#standstill(
          error.message.includes("no event is left")
            ? NOTHING_LEFT
            : `and ${MOST_EVENTS} events have not ended that`,
        );
      if (!(error instanceof EndlessSpin)) throw error;
      this.wasSlow = true;
      throw new Crash(
        describeHang(
          this.#system,
          error.task,
          this.#standstill("in a loop that neither blocks nor polls a completion"),
        ),
      );
    }
  }

  #standstill(why: string): Standstill {
    return { why, waits: waitsIn(this.#simulation) };
  }
}
