import { latencyObserver } from "../measurement/measured-cq.ts";
import type { Counts } from "../measurement/result.ts";
import type { TestBed } from "../measurement/test-bed.ts";
import { Arrivals } from "../workloads/arrivals.ts";
import type { CheckedOpenLoop } from "../workloads/workload.ts";
import { responseRecorder } from "./open-responses.ts";

/** Open loop: arrivals keep their times, however late the consumer is. */
export async function replay(bed: TestBed, workload: CheckedOpenLoop): Promise<Counts> {
  const arrivals = new Arrivals(workload, bed.assumptions.seed);
  const originNs = bed.simulation.nowNs;
  const respond = responseRecorder(workload, bed.statistics.responseNs);
  if (respond) bed.simulation.observe(latencyObserver((_, latencyNs) => respond(latencyNs)));
  // Handling is only its cost, which the host books at each poll.
  bed.consume(() => {});
  bed.host.placeCompletions(bed.cq, arrivals, { originNs });
  await bed.simulation.runCallbacks();
  const counts = bed.statistics.counts(arrivals.count, originNs, arrivals.spanNs());
  await bed.simulation.run(() => bed.adapter.close());
  return counts;
}
