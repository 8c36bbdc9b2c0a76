import type { Assumptions, FitError, Host } from "@ndkpi/experiment";
import { flagName } from "../flags/values.ts";
import { counted, duration, exact, percent, rounded, whole } from "../notation/numbers.ts";
import type { Described } from "./provenance.ts";

export function workloadInWords({ workload, assumptions }: Described): string {
  switch (workload.kind) {
    case "recording":
      return `${workload.name} (${workload.format})${workload.speedup === 1 ? "" : `, ${workload.speedup} times as fast`}`;
    case "closed-loop":
      return `closed loop, ${whole(workload.inFlight)} in flight, service ${duration(workload.serviceNs)} (${workload.serviceDistribution})`;
    default:
      return `${workload.kind}, ${rounded(workload.ratePerSecond)} per second, seed ${assumptions.seed}`;
  }
}

export function workloadRows(result: Described): string[][] {
  const { workload, input } = result;
  // A file is described at the top.
  if (input) return [];
  return [
    ["Workload", workloadInWords(result)],
    ...(workload.kind === "recording" ? [["", workload.meaning]] : []),
  ];
}

export function adapterRow({
  adapter,
  cqDepth,
}: Pick<Assumptions, "adapter" | "cqDepth">): string[] {
  return [
    "Adapter",
    `${adapter.name}, timer starts at ${adapter.timerStart}, CQ depth ${whole(cqDepth)}`,
  ];
}

export function assumptionRows(assumptions: Assumptions): string[][] {
  return [...machineRows(assumptions), ...rowsOf("Costs", origin(assumptions))];
}

export function machineRows(assumptions: Assumptions): string[][] {
  const { deliveryNs, interruptCostNs, completionCostNs, pollBatch } = assumptions;
  const host = [
    `${whole(deliveryNs)} ns to deliver an interrupt, ${whole(interruptCostNs)} ns of CPU per interrupt and ${whole(completionCostNs)} ns per completion, up to ${whole(pollBatch)} per poll`,
    ...mechanisms(assumptions),
  ];
  return [adapterRow(assumptions), ...rowsOf("Host", host)];
}

export function rowsOf(label: string, lines: readonly string[]): string[][] {
  return lines.map((line, index) => [index === 0 ? label : "", line]);
}

function mechanisms(host: Host): string[] {
  const { workCostNs, queues, cpus, spinUs, dpcBudget, outsideP50Ns, outsideP99Ns } = host;
  return [
    workCostNs > 0 && `${whole(workCostNs)} ns of a thread's work per request`,
    queues * cpus > 1 && `${counted(queues, "CQ")} on ${counted(cpus, "CPU")}`,
    dpcBudget !== null && `at most ${counted(dpcBudget, "completion")} per DPC`,
    spinUs > 0 && `a thread polls for ${exact(spinUs)} µs before it arms`,
    host.sendCompletions &&
      `each send completes on the same CQ, ${whole(host.sendDelayNs)} ns later`,
    host.bothEnds && "the peer is moderated alike",
    outsideP50Ns + outsideP99Ns > 0 &&
      `outside the host: ${duration(outsideP50Ns)} of the median response time, ${duration(outsideP99Ns)} of the p99`,
    host.outsideCpuShare > 0 &&
      `${percent(host.outsideCpuShare)} of each CPU goes to other things than this traffic`,
  ].filter((line) => line !== false);
}

function origin({ fit }: Assumptions): string[] {
  if (!fit) return ['assumed; "ndkpi calibrate" fits them to your machine'];
  const flags = (names: readonly string[]): string => names.map(flagName).join(", ");
  return [
    `fitted to ${fit.settings} measured settings, with an error of ${errorInWords(fit.error)}`,
    `fitted: ${flags(fit.fitted)}; the rest was given or assumed`,
    ...(fit.undetermined.length > 0
      ? [`not determined by the measurements: ${flags(fit.undetermined)}`]
      : []),
  ];
}

export function errorInWords({ median, worst }: FitError): string {
  return `${percent(median)} at the median and ${percent(worst)} at worst`;
}
