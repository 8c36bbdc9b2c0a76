import type { Analysis, SourceAnalysis, Summary } from "@ndkpi/trace";
import { counted, duration, rounded, whole } from "../../notation/numbers.ts";
import { SUMMARY_HEADINGS, summaryCells } from "../../notation/values.ts";
import type { View } from "../../results/result.ts";
import { shownSources } from "./shown-sources.ts";

export function analysisFinding(analysis: Analysis): string {
  const { interrupts, unhandled, sources, spanNs, verdict } = analysis;
  const breaches = sources.reduce((sum, { contract }) => sum + contract.breachCount, 0);
  const outcome = {
    passed: "The contract is kept.",
    breached: `The contract is broken ${breaches === 1 ? "once" : `${whole(breaches)} times`}.`,
    "cannot tell": "Cannot tell whether the contract is kept.",
  }[verdict];
  const besides = unhandled > 0 ? `, besides ${counted(unhandled, "unhandled call")}` : "";
  return `${counted(interrupts, "interrupt")} from ${counted(sources.length, "source")} over ${duration(spanNs)}${besides}. ${outcome}`;
}

/** The rows of the table of sources, and their alignment. */
export function sourceTable(analysis: Analysis, view: View): [string[][], string] {
  const { unhandled } = analysis;
  const ifUnhandled = (cell: string): string[] => (unhandled > 0 ? [cell] : []);
  const rows = [
    ["Source", "interrupts", ...ifUnhandled("unhandled"), "per second", "completions", "contract"],
    ...shownSources(analysis, view).map((source) => [
      source.name,
      whole(source.interrupts),
      ...ifUnhandled(whole(source.unhandled)),
      rounded(source.interruptsPerSecond),
      whole(source.delivered),
      source.contract.verdict,
    ]),
  ];
  return [rows, unhandled > 0 ? "lrrrrl" : "lrrrl"];
}

export function timingRows(source: SourceAnalysis): string[][] {
  const row = (label: string, summary: Summary | null, format = duration): string[][] =>
    summary ? [[label, ...summaryCells(summary, format)]] : [];
  const rows = [
    ...row("Gap between interrupts", source.gapNs),
    ...row("Handler time", source.handlerNs),
    ...row("Delay before the DPC", source.dpcDelayNs),
    ...row("Completions per interrupt", source.batchSize, rounded),
    ...row("Deferral", source.deferralNs),
    ...row("Latency", source.latencyNs),
    ...row(
      `Latency without ${counted(source.sendCompletions, "send")}`,
      source.latencyWithoutSendsNs,
    ),
  ];
  return rows.length > 0 ? [["", ...SUMMARY_HEADINGS], ...rows] : [];
}

export function estimateInWords({ estimate }: SourceAnalysis): string {
  const interval = estimate.intervalUs === null ? "unknown" : `${rounded(estimate.intervalUs)} µs`;
  const count = estimate.count === null ? "unknown" : whole(estimate.count);
  return `Estimated interval ${interval}, count ${count}. ${estimate.reason}`;
}

export function ruleRows({ contract }: SourceAnalysis): string[][] {
  const { rules } = contract;
  if (rules.some(({ verdict }) => verdict !== "cannot tell"))
    return rules.map(({ rule, verdict, reason }) => [rule, verdict, reason]);
  return [["Contract: cannot tell.", [...new Set(rules.map(({ reason }) => reason))].join(" ")]];
}

export function breachRows({ contract }: SourceAnalysis, most: number): string[][] {
  const rows = contract.breaches
    .slice(0, most)
    .map(({ atNs, rule, message }) => [`${whole(atNs)} ns`, rule, message]);
  const more = contract.breachCount - rows.length;
  return more > 0
    ? [...rows, ["", `and ${whole(more)} more`, `--json lists ${whole(contract.breaches.length)}.`]]
    : rows;
}
