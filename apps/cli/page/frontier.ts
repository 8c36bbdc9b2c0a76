import type uPlot from "uplot";
import { duration } from "../src/notation/numbers.ts";
import type { FrontierChart, Quantity } from "../src/report/charts.ts";
import { axis, colour, legendValue, plot, scaleFor, shadeBeyond, valueAxis } from "./plot.ts";

const STYLES = {
  tried: { colour: "faint", size: 4 },
  frontier: { colour: "completion", size: 7 },
  "loses throughput": { colour: "harm", size: 5 },
  adaptive: { colour: "unmoderated", size: 12 },
  current: { colour: "ink", size: 12 },
  knee: { colour: "count", size: 12 },
  recommended: { colour: "interval", size: 14 },
};

export function drawFrontier(figure: HTMLElement, { series, yLabel, goalNs }: FrontierChart): void {
  // uPlot wants one rising x for all series, with gaps where a series has no point.
  const dots = series
    .flatMap(({ role, dots }) => dots.map((dot) => ({ ...dot, role })))
    .sort((a, b) => a.p99Ns - b.p99Ns);
  const columns = series.map(({ role }) =>
    dots.map((dot) => (dot.role === role ? dot.interrupts : null)),
  );
  const p99sNs = dots.map(({ p99Ns }) => p99Ns);
  const y: Quantity = { label: yLabel };

  plot(
    figure,
    {
      scales: {
        x: scaleFor(goalNs === null ? p99sNs : [...p99sNs, goalNs]),
        y: scaleFor(dots.map(({ interrupts }) => interrupts)),
      },
      axes: [axis({ label: "p99 latency", unit: "ns" }), valueAxis(y)],
      series: [
        {
          label: "Setting",
          value(_, p99Ns, __, index) {
            const dot = dots[index ?? -1];
            return dot ? `${dot.label}, p99 ${duration(p99Ns, goalNs ?? undefined)}` : "";
          },
        },
        ...series.map(({ role }): uPlot.Series => {
          const stroke = colour(STYLES[role].colour);
          const line = role === "frontier" ? { width: 2, spanGaps: true } : { paths: () => null };
          return {
            label: role,
            value: legendValue(y),
            stroke,
            ...line,
            points: { show: true, size: STYLES[role].size, fill: stroke },
          };
        }),
      ],
      hooks: { drawAxes: goalNs === null ? [] : [shadeBeyond("x", goalNs, "over the goal")] },
    },
    [p99sNs, ...columns],
  );
}
