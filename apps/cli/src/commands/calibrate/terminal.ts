import type { Calibration } from "@ndkpi/experiment";
import { paragraphs, table } from "../../output/table.ts";
import { inputRows } from "../../workloads/input-text.ts";
import type { WithProvenance } from "../../workloads/provenance.ts";
import { machineRows, workloadRows } from "../../workloads/setup-text.ts";
import { advice, comparisonRows, explanation, headline, valueRows } from "./text.ts";

export function calibratedLines(result: WithProvenance<Calibration>): string[] {
  const values = table(valueRows(result), "llrl");
  return paragraphs([
    table(inputRows(result)),
    [headline(result), ...explanation(result)],
    table(comparisonRows(result), "llrrrr"),
    values.length > 0 ? ["Fitted values", ...values] : [],
    advice(result),
    table([...workloadRows(result), ...machineRows(result.assumptions)]),
  ]);
}
