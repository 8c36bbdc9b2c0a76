import type { Point, TuneResult } from "@ndkpi/experiment";
import { MAXULONG, type ModerationSettings } from "@ndkpi/types";
import { duration, exactDuration, percent, rounded } from "../../notation/numbers.ts";
import { countInWords } from "../../notation/values.ts";
import type { HeatCell, HeatMap, LineChart } from "../../report/charts.ts";
import { ranToTheEnd, spread } from "./frontier-chart.ts";
import { nsOf } from "./headline.ts";
import { sameSettings } from "./tables.ts";

const MOST_HEAT_ROWS = 24;
const MOST_HEAT_COLUMNS = 10;
const MOST_LINES = 5;
const MOST_LINE_POINTS = 200;

type Tried = TuneResult["points"][number];

/** Part of the measured grid, with the pick's row and column. */
function shownGrid(
  { grid, points, best, nearest }: TuneResult,
  mostIntervals: number,
  mostCounts: number,
): { intervalsUs: number[]; counts: number[]; at(intervalUs: number, count: number): Tried } {
  const byKey = new Map(points.map((point) => [`${point.intervalUs} ${point.count}`, point]));
  const axis = (
    values: readonly number[],
    key: keyof ModerationSettings,
    most: number,
  ): number[] => {
    const shown = new Set([...spread(values, most), (best ?? nearest)?.[key]]);
    return values.filter((value) => shown.has(value));
  };
  return {
    intervalsUs: axis(grid.intervalsUs, "intervalUs", mostIntervals),
    counts: axis(grid.counts, "count", mostCounts),
    at: (intervalUs, count) => byKey.get(`${intervalUs} ${count}`) as Tried,
  };
}

/** A line for each count, over the intervals. */
export function throughputChart(result: TuneResult): LineChart {
  const { intervalsUs, counts, at } = shownGrid(result, MOST_LINE_POINTS, MOST_LINES);
  const timedUs = intervalsUs.filter((intervalUs) => intervalUs > 0 && intervalUs < MAXULONG);
  const kept = (point: Tried): number | null =>
    ranToTheEnd(point) && point.throughputKept !== null ? 100 * point.throughputKept : null;
  return {
    kind: "lines",
    x: { label: "Interval", unit: "ns", mayBeLog: true },
    y: { label: "Throughput kept", unit: "%" },
    xValues: timedUs.map((intervalUs) => 1000 * intervalUs),
    series: counts.toReversed().map((count) => ({
      label: `count ${countInWords(count)}`,
      values: timedUs.map((intervalUs) => kept(at(intervalUs, count))),
    })),
    ...(result.keepThroughput !== null && {
      floor: { label: "loses throughput", value: 100 * result.keepThroughput },
    }),
  };
}

export function heatMapKey({ replay }: TuneResult): string {
  return replay === "closed"
    ? "Each cell has a setting's completions per interrupt, and below that its p99 latency and the throughput that it keeps. A stronger shade means more interrupts. Figures are struck through if the setting misses the goal or loses too much throughput."
    : "Each cell has a setting's interrupts per second, and below that its p99 latency. A stronger shade means more interrupts. Figures are struck through if the setting misses the goal.";
}

function faultOf(point: Tried): string {
  if (!point.effective) return "refused";
  return point.overloaded ? "overload" : "fails";
}

export function heatMap(result: TuneResult): HeatMap {
  const { best, baseline, goal, replay, keepThroughput } = result;
  const { intervalsUs, counts, at } = shownGrid(result, MOST_HEAT_ROWS, MOST_HEAT_COLUMNS);
  const rows = [
    { label: "off", points: [baseline] },
    ...intervalsUs.map((intervalUs) => ({
      label: intervalUs === MAXULONG ? "max" : exactDuration(1000 * intervalUs),
      points: counts.map((count) => at(intervalUs, count)),
    })),
  ];
  // By rank, since a few extreme cells would leave all the others in one shade.
  const batchOf = (point: Point): number => Number(point.completionsPerInterrupt?.toPrecision(3));
  const shown = rows.flatMap(({ points }) => points).filter(ranToTheEnd);
  const batches = [...new Set(shown.map(batchOf))].sort((a, b) => b - a);

  function cell(point: Tried): HeatCell {
    if (!ranToTheEnd(point)) {
      const value = faultOf(point);
      return { value, detail: "", heat: 0, missed: false, best: false };
    }
    const p99 = duration(point.latencyNs?.p99 ?? null, nsOf(goal.maxP99Us));
    const kept = percent(point.throughputKept, keepThroughput ?? undefined);
    return {
      value: rounded(
        replay === "closed" ? point.completionsPerInterrupt : point.interruptsPerSecond,
      ),
      detail: replay === "closed" ? `${p99}, ${kept}` : p99,
      heat: batches.indexOf(batchOf(point)) / (batches.length - 1 || 1),
      missed: !point.meetsGoal,
      best: sameSettings(point, best),
    };
  }
  return {
    kind: "heat",
    corner: "interval ╲ count",
    columns: counts.map(countInWords),
    rows: rows.map(({ label, points }) => ({ label, cells: points.map(cell) })),
  };
}
