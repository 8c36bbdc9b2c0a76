import type { Point, TuneResult, Variant } from "@ndkpi/experiment";
import type { Dot, FrontierChart } from "../../report/charts.ts";
import { nsOf, pointInWords } from "./headline.ts";
import { isKnee, losesThroughput, sameSettings } from "./tables.ts";

const MOST_DRAWN_POINTS = 3000;

const copes = ({ overrunAtNs, overloaded, latencyNs }: Variant): boolean =>
  overrunAtNs === null && !overloaded && latencyNs !== null;

export const ranToTheEnd = (point: TuneResult["points"][number]): point is Point =>
  point.effective !== null && copes(point);

/** At most about `most` of the values, evenly spread, with the last. */
export function spread<T>(values: readonly T[], most: number): T[] {
  const stride = Math.ceil(values.length / most);
  return values.filter((_, index) => index % stride === 0 || index === values.length - 1);
}

export function frontierChart(result: TuneResult): FrontierChart {
  const { points, frontier, best, adaptive, current, goal, replay } = result;
  const dot = (label: string, figures: Variant): Dot => ({
    label,
    p99Ns: figures.latencyNs?.p99 ?? 0,
    interrupts:
      replay === "closed"
        ? 1 / (figures.completionsPerInterrupt ?? 1)
        : (figures.interruptsPerSecond ?? 0),
  });
  const dots = (chosen: readonly Point[]): Dot[] =>
    spread(chosen, MOST_DRAWN_POINTS).map((point) => dot(pointInWords(point), point));
  const alone = (label: string, figures: Variant | null | undefined): Dot[] =>
    figures && copes(figures) ? [dot(label, figures)] : [];
  const tried = points.filter(ranToTheEnd).filter(({ effective }) => effective.mode !== "count");
  const isTooSlow = (point: Point): boolean => losesThroughput(point, result);

  const series: FrontierChart["series"] = [
    { role: "tried", dots: dots(tried.filter((point) => !isTooSlow(point))) },
    { role: "frontier", dots: dots(frontier) },
    { role: "loses throughput", dots: dots(tried.filter(isTooSlow)) },
    { role: "adaptive", dots: alone("adaptive (DIM)", adaptive) },
    { role: "current", dots: alone("current", current) },
    {
      role: "knee",
      dots: dots(frontier.filter((point) => isKnee(point, result) && !sameSettings(point, best))),
    },
    { role: "recommended", dots: dots(best ? [best] : []) },
  ];
  return {
    kind: "frontier",
    yLabel: replay === "closed" ? "Interrupts per completion" : "Interrupts per second",
    goalNs: nsOf(goal.maxP99Us) ?? null,
    series: series.filter(({ dots }) => dots.length > 0),
  };
}
