import type { Simulation } from "@ndkpi/provider";
import type { ObservedCq } from "@ndkpi/rnic";
import type { ActivityRecorder } from "@ndkpi/trace/internal";
import type { CqStatistics } from "./cq-statistics.ts";
import { isMeasured } from "./measured-cq.ts";

/** Feeds `recorder` with the first measured CQ's activity, counting time from its first completion. */
export function recordActivity(
  recorder: ActivityRecorder,
  simulation: Simulation,
  statistics: CqStatistics,
): void {
  const isFirst = (cq: ObservedCq): boolean => cq.id === 1 && isMeasured(cq);
  let originNs = -1;
  statistics.onLatency = (latencyNs, placedNs, queue) => {
    if (queue === 0) recorder.completion(placedNs - originNs, latencyNs);
  };
  simulation.observe({
    placed(cq) {
      if (originNs < 0 && isFirst(cq)) originNs = cq.nowNs;
    },
    interrupted(cq, cause, _tally, windowOpenedNs) {
      if (isFirst(cq)) recorder.interrupt(cq.nowNs - originNs, cq.nowNs - windowOpenedNs, cause);
    },
  });
}
