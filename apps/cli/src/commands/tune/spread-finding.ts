import type { Figures, TuneResult } from "@ndkpi/experiment";
import { percent, rounded } from "../../notation/numbers.ts";

/** A smaller difference, as a share, is a tie. */
const NOTICEABLE = 0.02;

/** Whether spreading the CQs or moderating them helps more. Empty unless some CQs share a CPU. */
export function spreadFinding({ spread, baseline, best, replay }: TuneResult): string[] {
  if (!spread || baseline.overrunAtNs !== null) return [];
  const { cpus, unmoderated: spreadOut } = spread;
  const moderated = best && best.effective.mode !== "off" ? best : null;
  const rate = ({ completionsPerSecond }: Figures): number => completionsPerSecond ?? 0;
  const differ = (a: number, b: number): boolean => Math.abs(a - b) > NOTICEABLE * Math.max(a, b);

  // A closed loop may fill every CPU that it gets, so its throughput comes first.
  const byThroughput = replay === "closed" && rate(spreadOut) > (1 + NOTICEABLE) * rate(baseline);
  const merit = (figures: Figures): number =>
    byThroughput ? rate(figures) : 1 / (figures.busiestCpuShare ?? 1);
  const shown = (figures: Figures): string =>
    byThroughput
      ? `${rounded(rate(figures))} per second`
      : `${percent(figures.busiestCpuShare)}${figures.overloaded ? " and overloaded" : ""}`;

  const [bySpreading, byModerating] = [merit(spreadOut), merit(moderated ?? baseline)];
  const verdict = !differ(bySpreading, byModerating)
    ? moderated
      ? "Spreading and moderating help about equally."
      : "Spreading does not help."
    : bySpreading > byModerating
      ? "Spreading helps more than moderating."
      : "Moderating helps more than spreading.";
  const withPick = moderated ? `, ${shown(moderated)} with this setting,` : ",";
  return [
    verdict,
    `${byThroughput ? "Throughput is" : "The busiest CPU is at"} ${shown(baseline)} with no moderation${withPick} and ${shown(spreadOut)} with the CQs spread over ${cpus} CPUs.`,
  ];
}
