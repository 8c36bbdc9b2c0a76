import type { Assumptions } from "@ndkpi/experiment";
import { duration, rounded, whole } from "../notation/numbers.ts";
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
  const { deliveryNs, interruptCostNs, completionCostNs, pollBatch } = assumptions;
  return [
    adapterRow(assumptions),
    [
      "Host",
      `${whole(deliveryNs)} ns to deliver an interrupt, ${whole(interruptCostNs)} ns of CPU per interrupt and ${whole(completionCostNs)} ns per completion, up to ${whole(pollBatch)} per poll`,
    ],
  ];
}
