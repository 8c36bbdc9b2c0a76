import type { Assumptions } from "../machine/setup.ts";
import type { Counts } from "../measurement/result.ts";

/** From the most completions that DPCs took for one interrupt. */
export function longestOf(
  mostTaken: number,
  { interruptCostNs, completionCostNs, dpcBudget }: Assumptions,
): Pick<Counts, "longestDpcNs" | "longestDispatchNs"> {
  if (mostTaken === 0) return { longestDpcNs: null, longestDispatchNs: null };
  return {
    longestDpcNs: Math.min(mostTaken, dpcBudget ?? Infinity) * completionCostNs,
    longestDispatchNs: interruptCostNs + mostTaken * completionCostNs,
  };
}
