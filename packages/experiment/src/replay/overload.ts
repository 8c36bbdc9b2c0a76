import { isPlain } from "../machine/host.ts";
import type { TestBed } from "../measurement/test-bed.ts";
import type { CheckedOpenLoop } from "../workloads/workload.ts";
import { type Part, sizeOf } from "./load.ts";

/** Fewer requests are a burst, whose backlog ends. */
export const FEWEST_FOR_OVERLOAD = 100;
/** A client that waits slows down with its host. A few such requests do not save the others. */
const MOST_WAITING_SHARE = 0.1;

/** Whether some CPU needed more time than the arrivals took. */
export function isOverloaded(bed: TestBed, workload: CheckedOpenLoop, spanNs: number): boolean {
  if (bed.client.shed > 0) return !bed.statistics.overran;
  if (workload.kind === "recording")
    return workload.timesNs.length >= FEWEST_FOR_OVERLOAD && needsAllOf(bed, spanNs);
  // By the stated rate, so that the verdict does not hang on one seed's luck.
  const allowedNs = (workload.completions * 1e9) / workload.ratePerSecond;
  // A full CPU keeps up with even arrivals, and with no others.
  return needsAllOf(bed, workload.kind === "constant" ? allowedNs + 1 : allowedNs);
}

/** The same for a recorded client that keeps a schedule. Its backlog is the requests that it issues late. */
export function missesSchedule(bed: TestBed, parts: readonly Part[]): boolean {
  const all = sizeOf(parts);
  const waiting = sizeOf(parts.filter(({ client }) => client === "waits"));
  const scheduleNs = parts.reduce((most, { lastNs, scale }) => Math.max(most, lastNs / scale), 0);
  return (
    all >= FEWEST_FOR_OVERLOAD && waiting <= MOST_WAITING_SHARE * all && needsAllOf(bed, scheduleNs)
  );
}

/** A plain host's backlog is its CQ, which overruns. */
function needsAllOf(bed: TestBed, allowedNs: number): boolean {
  if (isPlain(bed.assumptions) || bed.statistics.overran) return false;
  return allowedNs > 0 && Math.max(...demandsNs(bed)) >= allowedNs;
}

/** Interrupts take time from a thread. A DPC that falls behind stops arming, and so takes no more. */
function demandsNs({ client, assumptions }: TestBed): number[] {
  return assumptions.workCostNs > 0
    ? client.usage().map(({ busyNs, spinNs }) => busyNs - spinNs)
    : client.takenByCpu.map((entries) => entries * assumptions.completionCostNs);
}
