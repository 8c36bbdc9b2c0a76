import type { Refused, Simulated } from "@ndkpi/experiment";
import { paragraphs, table } from "../../output/table.ts";
import { inputRows } from "../../workloads/input-text.ts";
import type { WithProvenance } from "../../workloads/provenance.ts";
import { histogram } from "./histogram.ts";
import { countRows, setupRows, simulatedFinding, throughputFinding, timingRows } from "./text.ts";

export function simulatedLines(result: WithProvenance<Simulated | Refused>): string[] {
  if (!result.effective) return [`${result.status}: ${result.reason}`];
  return paragraphs([
    table(inputRows(result)),
    [simulatedFinding(result), ...throughputFinding(result)],
    table(setupRows(result)),
    table(countRows(result), "lrl"),
    table(timingRows(result), "lrrrr"),
    result.delivered > 0 ? ["Latency", ...histogram(result.latencyHistogramNs)] : [],
  ]);
}
