import { isPlain } from "../machine/host.ts";
import type { TestBed } from "../measurement/test-bed.ts";
import type { CheckedOpenLoop } from "../workloads/workload.ts";

/** Fewer are a burst, whose backlog ends. */
const FEWEST_RECORDED = 100;

/** Whether some CPU needed more time than the arrivals took. A plain host's backlog is its CQ, which overruns. */
export function isOverloaded(bed: TestBed, workload: CheckedOpenLoop, spanNs: number): boolean {
  if (bed.client.shed > 0) return true;
  const isRecorded = workload.kind === "recording";
  if (isPlain(bed.assumptions) || (isRecorded && workload.timesNs.length < FEWEST_RECORDED))
    return false;
  // By the stated rate, so that the verdict does not hang on one seed's luck.
  const allowedNs = isRecorded ? spanNs : (workload.completions * 1e9) / workload.ratePerSecond;
  const demandNs = Math.max(...demandsNs(bed));
  // A full CPU keeps up with even arrivals, and with no others.
  const keepsUp = workload.kind === "constant" ? demandNs <= allowedNs : demandNs < allowedNs;
  return allowedNs > 0 && !keepsUp;
}

/** Interrupts take time from a thread. A DPC that falls behind stops arming, and so takes no more. */
function demandsNs({ client, assumptions }: TestBed): number[] {
  return assumptions.workCostNs > 0
    ? client.usage().map(({ busyNs, spinNs }) => busyNs - spinNs)
    : client.takenByCpu.map((entries) => entries * assumptions.completionCostNs);
}
