import type { ObservedCq, Observer } from "@ndkpi/rnic";

/** The host whose first CQ a run moderates and measures. */
export const MEASURED_HOST = "client";

export function isMeasured(cq: ObservedCq): boolean {
  return cq.id === 1 && cq.hostName === MEASURED_HOST;
}

/** Reports each completion that the measured CQ delivers. */
export function latencyObserver(
  onHandled: (placedNs: number, latencyNs: number) => void,
): Observer {
  return {
    polled(cq, { count, placedNs, startNs, completionCostNs }) {
      if (!isMeasured(cq)) return;
      for (let index = 0; index < count; index++) {
        const atNs = placedNs[index] as number;
        onHandled(atNs, startNs + index * completionCostNs - atNs);
      }
    },
  };
}
