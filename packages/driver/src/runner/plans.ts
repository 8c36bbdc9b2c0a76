import { FREEDOMS } from "@ndkpi/provider";
import { KERNEL_FREEDOMS } from "../kernel/freedoms.ts";
import type { Plan } from "./run.ts";

export const ALL_FREEDOMS: Readonly<Record<string, string>> = { ...FREEDOMS, ...KERNEL_FREEDOMS };

/** Of this many seeds, one has only the simulation's faults. */
const CYCLE = 3;

export function faultlessPlan(seed: number): Plan {
  return { seed, freedoms: Object.keys(ALL_FREEDOMS), shortage: null, breaks: false, patience: 1 };
}

/**
 * `counts` says how often the seed's faultless run made each call that can fail. Seeds take those
 * calls in turn, so a few dozen try every error path of a small driver. Each later round fails a
 * later occurrence, and every third round breaks the simulation too.
 */
export function faultyPlan(seed: number, counts: ReadonlyMap<string, number>): Plan {
  const calls = [...counts];
  const turn = seed - Math.ceil(seed / CYCLE);
  const [stack, count] = calls[turn % calls.length] ?? [];
  if (seed % CYCLE === 0 || stack === undefined) return { ...faultlessPlan(seed), breaks: true };
  const round = Math.floor(turn / calls.length);
  // The first, the last, the second, the last but one, and so on.
  const step = Math.floor(round / 2) % (count as number);
  const occurrence = round % 2 === 0 ? 1 + step : (count as number) - step;
  return { ...faultlessPlan(seed), shortage: { stack, occurrence }, breaks: round % 3 === 2 };
}
