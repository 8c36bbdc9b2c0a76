import type { ObservedCq } from "@ndkpi/rnic";
import type { ActivityRecorder } from "@ndkpi/trace/internal";
import { isMeasured } from "./measured-cq.ts";
import type { Probe } from "./test-bed.ts";

/** Feeds `recorder` with the first measured CQ's activity, counting time from its first completion. */
export function activityProbe(recorder: ActivityRecorder): Probe {
  const isFirst = (cq: ObservedCq): boolean => cq.id === 1 && isMeasured(cq);
  let originNs = -1;
  return (simulation, statistics) => {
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
  };
}
