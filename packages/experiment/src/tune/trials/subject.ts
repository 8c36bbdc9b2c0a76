import type { TimerStart } from "@ndkpi/rnic";
import { type Host, isPlain } from "../../machine/host.ts";
import type { Assumptions } from "../../machine/setup.ts";
import type { ClosedReplay } from "../../replay/closed-replay.ts";
import { sampleOf } from "../../replay/excerpts.ts";
import type { Load } from "../../replay/load.ts";
import type { Playable } from "../../run/plan.ts";
import { sharedTimes } from "../../workloads/arrivals.ts";
import type { CheckedRecording } from "../../workloads/workload.ts";

/** What is being tuned. A recording's arrivals start at 0, in memory that threads share. */
export interface Subject {
  readonly workload: Playable;
  readonly machine: Assumptions;
}

/** The kernel needs generated arrivals written out. The full stack makes them as it goes. */
export function subjectOf(playable: Playable, machine: Assumptions): Subject {
  if (playable.kind === "closed-loop" || playable.kind === "program")
    return { workload: playable, machine };
  if (playable.kind !== "recording" && !isPlain(machine)) return { workload: playable, machine };
  const timesNs = sharedTimes(playable, machine.seed);
  const { issuedNs, connections } = playable as Partial<CheckedRecording>;
  return {
    workload: { kind: "recording", timesNs, issuedNs, connections, speedup: 1, resolutionNs: 1 },
    machine,
  };
}

/** The recording, if the kernel gives the full stack's answers for it; else null. */
export function kernelInput({ workload, machine }: Subject): CheckedRecording | null {
  return workload.kind === "recording" && isPlain(machine) ? workload : null;
}

/** For a subject that has a `kernelInput`. */
export function withFirstArrivals({ workload, machine }: Subject, count: number): Subject {
  const recording = workload as CheckedRecording;
  const [timesNs, issuedNs] = [
    recording.timesNs.subarray(0, count),
    recording.issuedNs?.subarray(0, count),
  ];
  return { workload: { ...recording, timesNs, issuedNs, connections: undefined }, machine };
}

export function withLoad({ workload, machine }: Subject, load: Load): Subject {
  return { workload: loaded(workload, load), machine };
}

function loaded(workload: Playable, load: Load): Playable {
  switch (workload.kind) {
    case "recording":
      return { ...workload, speedup: load };
    case "program":
      return { ...workload, load };
    case "closed-loop": {
      const inFlight = Math.ceil(workload.inFlight * load);
      return { ...workload, inFlight, connections: Math.min(workload.connections, inFlight) };
    }
    case "bursts": {
      const burstGapNs = Math.floor(workload.burstGapNs / load);
      return { ...workload, ratePerSecond: workload.ratePerSecond * load, burstGapNs };
    }
    default:
      return { ...workload, ratePerSecond: workload.ratePerSecond * load };
  }
}

/** Null unless the subject is a closed replay that is much longer than a sample of it. */
export function withSample({ workload, machine }: Subject, requests: number): Subject | null {
  const excerpts = workload.kind === "program" ? sampleOf(workload.program, requests) : null;
  return excerpts && { workload: { ...(workload as ClosedReplay), excerpts }, machine };
}

export function withTimerStart({ workload, machine }: Subject, timerStart: TimerStart): Subject {
  return { workload, machine: { ...machine, adapter: { ...machine.adapter, timerStart } } };
}

export function withHost({ workload, machine }: Subject, changes: Partial<Host>): Subject {
  return { workload, machine: { ...machine, ...changes } };
}

/** Empty unless the subject is a recording that fits several readings. */
export function withOtherReadings({ workload, machine }: Subject): Subject[] {
  if (workload.kind !== "program") return [];
  return workload.program.others.map((reading) => ({
    workload: { ...workload, reading },
    machine,
  }));
}
