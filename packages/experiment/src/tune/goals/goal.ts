import * as z from "zod";
import type { Figures } from "../../measurement/result.ts";
import { p99Of } from "./point.ts";

/**
 * Limits that the setting must keep. With only a budget of interrupts or CPU, the lowest p99 wins;
 * otherwise the fewest interrupts for each completion do.
 */
export interface Goal {
  readonly maxP99Us?: number;
  /** On `responseNs`, for a run that has it. */
  readonly maxResponseP99Us?: number;
  readonly maxInterruptsPerSecond?: number;
  /** Of one CPU, summed over all of them. */
  readonly maxCpuShare?: number;
  /** For a closed loop. */
  readonly minCompletionsPerSecond?: number;
  /** For a closed loop: of the settings that keep the limits, the one with the most throughput wins. */
  readonly mostThroughput?: boolean;
}

const limit = z.number().positive().optional();
export const goalSchema = z.lazy(() =>
  z.strictObject({
    maxP99Us: limit,
    maxResponseP99Us: limit,
    maxInterruptsPerSecond: limit,
    maxCpuShare: limit,
    minCompletionsPerSecond: limit,
    mostThroughput: z.boolean().optional(),
  }),
);

export function isEmpty(goal: Goal): boolean {
  return Object.values(goal).every((value) => !value);
}

function inNs(limitUs: number | undefined): number {
  // Through a decimal, since 1.001 * 1000 is just below 1001.
  return limitUs === undefined ? Infinity : Math.floor(Number((limitUs * 1000).toPrecision(15)));
}

export function maxP99Ns({ maxP99Us }: Goal): number {
  return inNs(maxP99Us);
}

export function wantsLowestP99(goal: Goal): boolean {
  return (
    !goal.mostThroughput &&
    (goal.maxP99Us ?? goal.maxResponseP99Us) === undefined &&
    (goal.maxInterruptsPerSecond ?? goal.maxCpuShare) !== undefined
  );
}

/** The share of its limit that a value takes, which is above 1 if it is over. */
export function strainOn(value: number, most: number | undefined = Infinity): number {
  return most === Infinity ? 0 : value / Math.max(most, Number.EPSILON);
}

/** On the worst of the goal's limits. */
export function goalStrain(figures: Figures, goal: Goal): number {
  return Math.max(
    strainOn(p99Of(figures), maxP99Ns(goal)),
    strainOn(figures.responseNs?.p99 ?? Infinity, inNs(goal.maxResponseP99Us)),
    strainOn(figures.interruptsPerSecond ?? Infinity, goal.maxInterruptsPerSecond),
    strainOn(figures.cpuShare ?? Infinity, goal.maxCpuShare),
    strainOn(goal.minCompletionsPerSecond ?? 0, figures.completionsPerSecond ?? Infinity),
  );
}
