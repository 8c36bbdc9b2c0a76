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
  const { delivered, completions, interrupts, latencyNs, responseNs, overrunAtNs, stranded } =
    result;
  if (overrunAtNs !== null) {
    return `The CQ overran after ${duration(overrunAtNs)}, with ${whole(delivered)} of ${counted(completions, "completion")} delivered.`;
  }
  if (result.overloaded) {
    // A closed replay runs for longer than its schedule.
    const spanNs = (result.replay === "closed" && result.input?.spanNs) || result.arrivalSpanNs;
    return `The host is overloaded: it serves ${rounded(result.completionsPerSecond)} requests per second, and ${rounded((1e9 * completions) / spanNs)} arrive.`;
  }
  const latency = latencyNs ? `, with a p99 latency of ${duration(latencyNs.p99)}` : "";
  const response =
    responseNs && result.assumptions.workCostNs > 0
      ? ` and a p99 response time of ${duration(responseNs.p99)}`
      : "";
  const left = stranded > 0 ? `; ${whole(stranded)} stranded` : "";
  return `${counted(delivered, "completion")} took ${counted(interrupts, "interrupt")}${latency}${response}${left}.`;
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
  const rowIf = (isShown: boolean, ...cells: string[]): string[][] => (isShown ? [cells] : []);
  const { outsideCpuShare, cpus } = result.assumptions;
  const outsideCpu =
    outsideCpuShare > 0 ? `, with ${percent(cpus * outsideCpuShare)} for other things` : "";
  const { sendCompletions, longestDpcNs, longestDispatchNs } = result;
  const { unmoderated, count, interval } = result.causes;
  return [
    [
      "Completions",
      whole(result.completions),
      `over ${duration(result.arrivalSpanNs)}${whileAlive(`, ${perSecond(result.completionsPerSecond)}${result.overloaded ? " served" : ""}`)}`,
    ],
    ["  delivered", whole(result.delivered)],
    ["  stranded", whole(result.stranded)],
    ...rowIf(sendCompletions > 0, "Send completions", whole(sendCompletions), "besides those"),
    ["Interrupts", whole(result.interrupts), whileAlive(perSecond(result.interruptsPerSecond))],
    ["  by count", whole(count)],
    ["  by interval", whole(interval)],
    ["  unmoderated", whole(unmoderated)],
    ["Completions per interrupt", rounded(result.completionsPerInterrupt)],
    [
      "CPU busy",
      duration(result.cpuBusyNs),
      whileAlive(`${percent(result.cpuShare)} of one CPU${outsideCpu}`),
    ],
    ...rowIf(cpus > 1, "  busiest CPU", whileAlive(percent(result.busiestCpuShare))),
    ...rowIf(longestDpcNs !== null, "Longest DPC", duration(longestDpcNs)),
    ...rowIf(longestDispatchNs !== null, "Longest at DISPATCH_LEVEL", duration(longestDispatchNs)),
  ];
}

function responseSpan({ assumptions, replay, input }: Simulated): string {
  const from = replay === "closed" || input?.hasRequests ? "issue" : "CQ";
  const outside = assumptions.outsideP50Ns + assumptions.outsideP99Ns > 0 ? ", plus outside" : "";
  return `${from} to ${assumptions.workCostNs > 0 ? "end of work" : "handler"}${outside}`;
}

export function timingRows(result: Simulated): string[][] {
  return [
    ["", ...SUMMARY_HEADINGS],
    ["Latency (CQ to handler)", ...summaryCells(result.latencyNs)],
    ...(result.responseNs
      ? [[`Response time (${responseSpan(result)})`, ...summaryCells(result.responseNs)]]
      : []),
    ["Deferral (interrupt held back)", ...summaryCells(result.deferralNs)],
  ];
}
