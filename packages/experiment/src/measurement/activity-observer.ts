import type { Observer } from "@ndkpi/rnic";
import type { ActivityRecorder } from "@ndkpi/trace/internal";
import { isMeasured, latencyObserver } from "./measured-cq.ts";

/** Feeds `recorder` with the measured CQ's activity, counting time from its first completion. */
export function activityObserver(recorder: ActivityRecorder): Observer {
  let originNs = -1;
  return {
    ...latencyObserver((placedNs, latencyNs) =>
      recorder.completion(placedNs - originNs, latencyNs),
    ),
    placed(cq) {
      if (originNs < 0 && isMeasured(cq)) originNs = cq.nowNs;
    },
    interrupted(cq, cause, _tally, windowOpenedNs) {
      if (isMeasured(cq)) recorder.interrupt(cq.nowNs - originNs, cq.nowNs - windowOpenedNs, cause);
    },
  };
}
