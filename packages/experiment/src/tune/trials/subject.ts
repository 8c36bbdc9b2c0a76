import type { TimerStart } from "@ndkpi/rnic";
import type { Assumptions } from "../../measurement/setup.ts";
import type { ClosedReplay } from "../../replay/closed-replay.ts";
import type { Load } from "../../replay/load.ts";
import type { Playable } from "../../run/plan.ts";
import { sharedTimes } from "../../workloads/arrivals.ts";
import type { CheckedClosedLoop, CheckedRecording } from "../../workloads/workload.ts";

/** What is being tuned. Arrivals start at 0, in memory that threads share. */
export interface Subject {
  readonly workload: CheckedRecording | CheckedClosedLoop | ClosedReplay;
  readonly machine: Assumptions;
}

export function subjectOf(playable: Playable, machine: Assumptions): Subject {
  if (playable.kind === "closed-loop" || playable.kind === "program")
    return { workload: playable, machine };
  const timesNs = sharedTimes(playable, machine.seed);
  const issuedNs = playable.kind === "recording" ? playable.issuedNs : undefined;
  return {
    workload: { kind: "recording", timesNs, issuedNs, speedup: 1, resolutionNs: 1 },
    machine,
  };
}

export function withLoad({ workload, machine }: Subject, load: Load): Subject {
  if (workload.kind === "recording") return { workload: { ...workload, speedup: load }, machine };
  if (workload.kind === "program") return { workload: { ...workload, load }, machine };
  const inFlight = Math.ceil(workload.inFlight * load);
  return {
    workload: { ...workload, inFlight, connections: Math.min(workload.connections, inFlight) },
    machine,
  };
}

export function withTimerStart({ workload, machine }: Subject, timerStart: TimerStart): Subject {
  return { workload, machine: { ...machine, adapter: { ...machine.adapter, timerStart } } };
}

/** Empty unless the subject is a recording that fits several readings. */
export function withOtherReadings({ workload, machine }: Subject): Subject[] {
  if (workload.kind !== "program") return [];
  return workload.program.others.map((reading) => ({
    workload: { ...workload, reading },
    machine,
  }));
}
