import { Distribution } from "@ndkpi/trace/internal";
import type { Assumptions } from "../machine/setup.ts";
import { figuresOf } from "../measurement/figures.ts";
import type { Figures } from "../measurement/result.ts";
import { longestOf } from "./dpc-lengths.ts";

/**
 * The replay with no moderation on a host that is plain but for its polling thread. A DPC drains
 * what an interrupt finds, and the thread takes the rest, until none has come for a whole spin.
 *
 * Null if the CQ might overrun or the CPU be overloaded: only the full stack follows those.
 */
export function pollingFigures(
  timesNs: Float64Array,
  recordedNs: ((request: number) => number) | null,
  machine: Assumptions,
): Figures | null {
  const { cqDepth, deliveryNs, interruptCostNs, completionCostNs } = machine;
  const { length } = timesNs;
  const arrivalSpanNs = timesNs.at(-1) as number;
  if (length * completionCostNs >= arrivalSpanNs) return null;

  const limitNs = Math.round(machine.spinUs * 1000);
  const [latency, response] = [new Distribution(), new Distribution()];
  let [interrupts, spunNs, takenInDpc, mostTaken] = [0, 0, 0, 0];
  let isInDpc = false;
  let nowNs = -Infinity;
  for (let next = 0; next < length; next++, nowNs += completionCostNs) {
    const placedNs = timesNs[next] as number;
    if (placedNs > nowNs + limitNs) {
      interrupts++;
      isInDpc = true;
      takenInDpc = 0;
      nowNs = placedNs + deliveryNs + interruptCostNs;
    } else if (placedNs > nowNs) {
      isInDpc = false;
      spunNs += placedNs - nowNs;
      nowNs = placedNs;
    }
    if (next + cqDepth < length && (timesNs[next + cqDepth] as number) <= nowNs) return null;
    if (isInDpc) mostTaken = Math.max(mostTaken, ++takenInDpc);
    latency.add(nowNs - placedNs);
    if (recordedNs) response.add(nowNs - placedNs + recordedNs(next));
  }

  const counts = {
    completions: length,
    delivered: length,
    stranded: 0,
    overrunAtNs: null,
    interrupts,
    causes: { unmoderated: interrupts, count: 0, interval: 0 },
    arrivalSpanNs,
    latencyNs: latency.summary(),
    responseNs: response.summary(),
    sendCompletions: 0,
    overloaded: false,
    ...longestOf(mostTaken, machine),
  };
  // Each interrupt leads to one spin that finds nothing.
  const busyNs = interrupts * (interruptCostNs + limitNs) + length * completionCostNs + spunNs;
  return figuresOf({ counts, busyNs: [busyNs] }, machine);
}
