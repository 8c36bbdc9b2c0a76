import type { TimerStart } from "@ndkpi/rnic";
import type { Host } from "../machine/host.ts";
import type { Assumptions, MachineOptions } from "../machine/setup.ts";
import { CONTRACT_KEEPING } from "../tune/trials/what-if.ts";

/**
 * What is believed of each cost before any measurement: a typical value, and how many times more
 * or less it may well be. These are assumptions, and decide only what the measurements leave open.
 */
const BELIEFS = {
  deliveryNs: { typicalNs: 1100, factor: 3 },
  interruptCostNs: { typicalNs: 900, factor: 4 },
  completionCostNs: { typicalNs: 200, factor: 6 },
  workCostNs: { typicalNs: 3000, factor: 10 },
  sendDelayNs: { typicalNs: 2000, factor: 3 },
} satisfies Partial<Record<keyof Host, unknown>>;
export type Cost = keyof typeof BELIEFS;

const LONGEST_COST_NS = 1e8;

/** One machine that might explain the measurements. */
export interface Guess {
  readonly timerStart: TimerStart;
  /** The logarithm of each free cost, so that a step is a ratio and no cost is negative. */
  readonly logs: readonly number[];
}

/** The values that a fit may choose. */
export class Space {
  readonly costs: readonly Cost[];
  readonly timerStarts: readonly TimerStart[];
  readonly typical: readonly number[];
  readonly widths: readonly number[];
  readonly cpus: number;

  constructor(given: MachineOptions, machine: Assumptions) {
    this.costs = (Object.keys(BELIEFS) as Cost[]).filter(
      (cost) => given[cost] === undefined && (cost !== "sendDelayNs" || machine.sendCompletions),
    );
    this.cpus = machine.cpus;
    this.timerStarts = given.timerStart ? [given.timerStart] : CONTRACT_KEEPING;
    this.typical = this.costs.map((cost) => Math.log(BELIEFS[cost].typicalNs));
    this.widths = this.costs.map((cost) => Math.log(BELIEFS[cost].factor));
  }

  valuesOf({ logs }: Guess): Partial<Record<Cost, number>> {
    return Object.fromEntries(
      this.costs.map((cost, index) => [cost, Math.round(Math.exp(logs[index] as number))]),
    );
  }

  /** How far each cost is from its typical value, in its own widths. */
  surprises({ logs }: Guess): number[] {
    return logs.map(
      (log, index) => (log - (this.typical[index] as number)) / (this.widths[index] as number),
    );
  }

  moved({ timerStart, logs }: Guess, step: readonly number[]): Guess {
    const inRange = (log: number): number => Math.min(Math.max(0, log), Math.log(LONGEST_COST_NS));
    return { timerStart, logs: logs.map((log, index) => inRange(log + (step[index] ?? 0))) };
  }
}
