import type { Figures, Point, TuneResult } from "@ndkpi/experiment";
import { percent, rounded } from "../../notation/numbers.ts";

/** A smaller difference, as a share, is a tie. */
const NOTICEABLE = 0.02;

/** Whether spreading the CQs or moderating them helps more. Empty unless some CQs share a CPU. */
export function spreadFinding(
  { spread, baseline, replay }: TuneResult,
  moderated: Point | null,
): string[] {
  if (!spread || baseline.overrunAtNs !== null) return [];
  const { cpus, unmoderated: spreadOut } = spread;
  const rate = ({ completionsPerSecond }: Figures): number => completionsPerSecond ?? 0;

  // A closed loop may fill every CPU that it gets, so its throughput comes first.
  const byThroughput = replay === "closed" && rate(spreadOut) > (1 + NOTICEABLE) * rate(baseline);
  const merit = (figures: Figures): number =>
    byThroughput ? rate(figures) : 1 / (figures.busiestCpuShare ?? 1);
  const shown = (figures: Figures): string =>
    byThroughput
      ? `${rounded(rate(figures))} per second`
      : `${percent(figures.busiestCpuShare)}${figures.overloaded ? " and overloaded" : ""}`;

  const withPick = moderated ? `, ${shown(moderated)} with this setting,` : ",";
  return [
    verdictOn(merit(spreadOut), merit(moderated ?? baseline), moderated !== null),
    `${byThroughput ? "Throughput is" : "The busiest CPU is at"} ${shown(baseline)} with no moderation${withPick} and ${shown(spreadOut)} with the CQs spread over ${cpus} CPUs.`,
  ];
}

function verdictOn(bySpreading: number, byModerating: number, isModerated: boolean): string {
  const gain = bySpreading - byModerating;
  if (Math.abs(gain) > NOTICEABLE * Math.max(bySpreading, byModerating))
    return gain > 0
      ? "Spreading helps more than moderating."
      : "Moderating helps more than spreading.";
  return isModerated ? "Spreading and moderating help about equally." : "Spreading does not help.";
}
