import type { CheckedOpenLoop } from "../workloads/workload.ts";

/** Gives the time from a request's issue to its completion. Null if the workload has no issue times. */
export function recordedLatencies(workload: CheckedOpenLoop): ((request: number) => number) | null {
  if (workload.kind !== "recording" || !workload.issuedNs) return null;
  const { timesNs, issuedNs } = workload;
  return (request) => (timesNs[request] as number) - (issuedNs[request] as number);
}
