import type { Simulated } from "@ndkpi/experiment";
import { counted, duration, percent, rounded, whole } from "../../notation/numbers.ts";
import {
  moderationInWords,
  SUMMARY_HEADINGS,
  settingsInWords,
  summaryCells,
} from "../../notation/values.ts";
import type { WithProvenance } from "../../workloads/provenance.ts";
import { assumptionRows, workloadRows } from "../../workloads/setup-text.ts";

/** What a run showed, in one sentence. */
export function simulatedFinding(result: Simulated): string {
  const { delivered, completions, interrupts, latencyNs, overrunAtNs, stranded } = result;
  if (overrunAtNs !== null) {
    return `The CQ overran after ${duration(overrunAtNs)}, with ${whole(delivered)} of ${counted(completions, "completion")} delivered.`;
  }
  const latency = latencyNs ? `, with a p99 latency of ${duration(latencyNs.p99)}` : "";
  const left = stranded > 0 ? `; ${whole(stranded)} stranded` : "";
  return `${counted(delivered, "completion")} took ${counted(interrupts, "interrupt")}${latency}${left}.`;
}

/** What a closed replay did to its recording's throughput; empty for other runs. */
export function throughputFinding({ replay, input, completionsPerSecond }: Simulated): string[] {
  if (replay === "open" || !input?.completionsPerSecond || completionsPerSecond === null) return [];
  return [
    `Throughput is ${rounded(completionsPerSecond)} per second, against ${rounded(input.completionsPerSecond)} in the recording.`,
  ];
}

export function effectInWords({ adaptive, effective }: Simulated): string {
  const last = moderationInWords(effective);
  return adaptive
    ? `Linux's DIM, which made ${counted(adaptive.changes, "change")} and ended on ${last}`
    : last;
}

export function setupRows(result: WithProvenance<Simulated>): string[][] {
  return [
    ...workloadRows(result),
    ...(result.adaptive ? [] : [["Requested", settingsInWords(result.requested)]]),
    ["In effect", effectInWords(result)],
    ...assumptionRows(result.assumptions),
  ];
}

export function countRows(result: Simulated): string[][] {
  // After an overrun nothing runs, so a rate over the whole workload would mislead.
  const whileAlive = (text: string): string =>
    result.overrunAtNs === null && result.arrivalSpanNs > 0 ? text : "";
  const perSecond = (rate: number | null): string =>
    `${rounded(rate)} per second${result.steady ? " while the load was steady" : ""}`;
  const { unmoderated, count, interval } = result.causes;
  return [
    [
      "Completions",
      whole(result.completions),
      `over ${duration(result.arrivalSpanNs)}${whileAlive(`, ${perSecond(result.completionsPerSecond)}`)}`,
    ],
    ["  delivered", whole(result.delivered)],
    ["  stranded", whole(result.stranded)],
    ["Interrupts", whole(result.interrupts), whileAlive(perSecond(result.interruptsPerSecond))],
    ["  by count", whole(count)],
    ["  by interval", whole(interval)],
    ["  unmoderated", whole(unmoderated)],
    ["Completions per interrupt", rounded(result.completionsPerInterrupt)],
    ["CPU busy", duration(result.cpuBusyNs), whileAlive(`${percent(result.cpuShare)} of one CPU`)],
  ];
}

export function timingRows(result: Simulated): string[][] {
  return [
    ["", ...SUMMARY_HEADINGS],
    ["Latency (CQ to handler)", ...summaryCells(result.latencyNs)],
    ...(result.responseNs
      ? [["Response time (issue to handler)", ...summaryCells(result.responseNs)]]
      : []),
    ["Deferral (interrupt held back)", ...summaryCells(result.deferralNs)],
  ];
}
