import type { Distribution } from "@ndkpi/trace/internal";
import type { CheckedOpenLoop } from "../workloads/workload.ts";

/**
 * Turns an open replay's latencies, which come in the order of its requests, into response times.
 * Null if the workload has no issue times.
 */
export function responseRecorder(
  workload: CheckedOpenLoop,
  responseNs: Distribution,
): ((latencyNs: number) => void) | null {
  if (workload.kind !== "recording" || !workload.issuedNs) return null;
  const { timesNs, issuedNs } = workload;
  let request = 0;
  return (latencyNs) => {
    responseNs.add(latencyNs + (timesNs[request] as number) - (issuedNs[request] as number));
    request++;
  };
}
