import { type Host, isPlain } from "../machine/host.ts";
import type { Figures } from "../measurement/result.ts";
import { percent } from "../numbers/words.ts";
import { FEWEST_FOR_OVERLOAD } from "../replay/overload.ts";
import type { Replay } from "../workloads/workload.ts";

/** For a CPU that is short of time, in a run that is not marked as overloaded. */
export function fullCpuWarnings(figures: Figures, host: Host, replay: Replay): string[] {
  const { overloaded, overrunAtNs, delivered, arrivalSpanNs, busiestCpuShare } = figures;
  if (overloaded || overrunAtNs !== null || delivered < FEWEST_FOR_OVERLOAD) return [];
  const fallsBehind = arrivalSpanNs > 0 && delivered * host.completionCostNs > arrivalSpanNs;
  if (isPlain(host) && replay === "open" && fallsBehind)
    return [
      "The CPU cannot handle completions as fast as they arrive. The latencies grow for as long as the load lasts, until the CQ overruns. Spread the load over more CPUs, or lower it.",
    ];
  if (host.outsideCpuShare > 0 && host.spinUs === 0 && busiestCpuShare === 1)
    return [
      `The real host may not keep up: a CPU is more than full once the ${percent(host.outsideCpuShare)} for other things is counted. The model gives that time to the traffic, so do not rely on these figures. Calibrate nearer to this load.`,
    ];
  return [];
}
