import type { ObservedCq } from "@ndkpi/rnic";

/** The host whose CQs a run measures. */
export const MEASURED_HOST = "client";

export function isMeasured(cq: ObservedCq): boolean {
  return cq.hostName === MEASURED_HOST;
}
