import type { Activity, Excerpt, HistogramBin } from "@ndkpi/trace";
import { duration } from "../notation/numbers.ts";
import type { BarChart, LineChart, Stretch } from "./charts.ts";
import type { Page } from "./page.ts";

/** Fewer bins than the recorder keeps, so that each holds enough events to show a rate. */
const MOST_RATE_POINTS = 100;

export function histogramChart(
  bins: readonly HistogramBin[],
  quantity: string,
  counted: string,
): BarChart {
  const total = bins.reduce((sum, { count }) => sum + count, 0);
  return {
    kind: "bars",
    xLabel: `${quantity}, up to`,
    yLabel: `% of ${counted}`,
    labels: bins.map(({ upTo }) => duration(upTo)),
    values: bins.map(({ count }) => (100 * count) / total),
  };
}

/** Adds the rate over time and the timeline, with at most `mostStretches` stretches of detail. */
export function addActivity(
  page: Page,
  activity: Activity,
  level: 2 | 3,
  mostStretches = Infinity,
): void {
  page.heading("Rate over time", level);
  page.chart(rateChart(activity));

  const fits = activity.isWhole && activity.excerpts.length <= mostStretches;
  const excerpts = fits ? [joined(activity.excerpts)] : thinned(activity.excerpts, mostStretches);
  page.heading("Timeline", level);
  page.note(
    `${fits ? "" : `A long run is kept in detail for ${excerpts.length} stretches, spread over its length. `}Drag to zoom in, and double-click to zoom out.`,
  );
  const worst = worstOf(excerpts);
  page.chart({
    kind: "timeline",
    stretches: excerpts.map((excerpt) => stretchOf(excerpt, excerpt === worst)),
    first: excerpts.indexOf(worst),
  });
}

function rateChart({ binNs, completions, interrupts }: Activity): LineChart {
  const merged = Math.ceil(interrupts.length / MOST_RATE_POINTS);
  // The last bin is only partly covered, and would look like a fall.
  const length = Math.max(1, Math.floor((interrupts.length - 1) / merged));
  const perSecond = (counts: readonly number[]): number[] =>
    Array.from({ length }, (_, point) => {
      const count = counts.slice(point * merged, (point + 1) * merged).reduce((a, b) => a + b, 0);
      return Math.round((count * 1e9) / (binNs * merged));
    });
  const series = [
    { label: "interrupts", values: perSecond(interrupts) },
    { label: "completions", values: perSecond(completions) },
  ];
  return {
    kind: "lines",
    x: { label: "Time", unit: "ns" },
    y: { label: "Events per second" },
    xValues: Array.from({ length }, (_, point) => (point + 0.5) * merged * binNs),
    series: completions.some((count) => count > 0) ? series : series.slice(0, 1),
  };
}

function highestLatency({ completions }: Excerpt): number {
  return completions.latencyNs.reduce((a, b) => Math.max(a, b), -1);
}

function worstOf(excerpts: readonly Excerpt[]): Excerpt {
  return excerpts.reduce((worst, each) =>
    highestLatency(each) > highestLatency(worst) ? each : worst,
  );
}

function thinned(excerpts: readonly Excerpt[], most: number): Excerpt[] {
  const [stride, worst] = [Math.max(1, Math.ceil(excerpts.length / most)), worstOf(excerpts)];
  return excerpts.filter((excerpt, index) => index % stride === 0 || excerpt === worst);
}

function joined(excerpts: readonly Excerpt[]): Excerpt {
  const all = <T>(list: (excerpt: Excerpt) => T[]): T[] => excerpts.flatMap(list);
  return {
    completions: {
      placedNs: all((e) => e.completions.placedNs),
      latencyNs: all((e) => e.completions.latencyNs),
    },
    interrupts: {
      raisedNs: all((e) => e.interrupts.raisedNs),
      deferralNs: all((e) => e.interrupts.deferralNs),
      cause: all((e) => e.interrupts.cause),
    },
  };
}

function stretchOf({ completions, interrupts }: Excerpt, isWorst: boolean): Stretch {
  const firsts = [...completions.placedNs.slice(0, 1), ...interrupts.raisedNs.slice(0, 1)];
  const startNs = firsts.length > 0 ? Math.min(...firsts) : 0;
  return {
    label: `from ${duration(startNs)}${isWorst && completions.placedNs.length > 0 ? ", with the worst latency" : ""}`,
    startNs,
    placedNs: completions.placedNs.map((atNs) => atNs - startNs),
    latencyNs: completions.latencyNs,
    raisedNs: interrupts.raisedNs.map((atNs) => atNs - startNs),
    deferralNs: interrupts.deferralNs,
    causes: interrupts.cause,
  };
}
