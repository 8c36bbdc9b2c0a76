import type { Explanation } from "@ndkpi/experiment";
import { whole } from "../../notation/numbers.ts";
import { moderationInWords, settingsInWords } from "../../notation/values.ts";
import { table } from "../../output/table.ts";
import { adapterRow } from "../../workloads/setup-text.ts";

export function explanationLines(explanation: Explanation): string[] {
  const { status, requested, effective, reason, warnings, assumptions } = explanation;
  return table([
    ["Requested", settingsInWords(requested)],
    adapterRow(assumptions),
    ["Status", status],
    [
      "In effect",
      effective ? moderationInWords(effective) : "no change: the CQ keeps its earlier settings",
    ],
    ["Why", reason],
    ...warnings.map((warning) => ["", warning]),
    ...(effective ? [["Longest wait", longestWait(explanation)]] : []),
  ]);
}

function longestWait({ maxDeferralNs, effective }: Explanation): string {
  if (maxDeferralNs !== null)
    return `${whole(maxDeferralNs / 1000)} µs until the interrupt, then the host's own time`;
  if (effective?.mode === "count")
    return "for ever: a last batch smaller than the count is stranded";
  return "no bound: a steady stream defers the interrupt until the CQ overruns";
}
