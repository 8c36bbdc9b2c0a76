import type uPlot from "uplot";
import { exactDuration } from "../src/notation/numbers.ts";
import type { Quantity, Stretch, TimelineChart } from "../src/report/charts.ts";
import { append, axis, colour, FROM_ZERO, legendValue, plot, valueAxis } from "./plot.ts";

/** How many points the first view shows, around the highest. */
const FIRST_VIEW_POINTS = 80;
/** Beyond this many in view, lines would only blacken the chart. */
const MOST_LINES = 600;

/** Completions as points at their placement, with a line to their handling; windows and interrupts behind. */
export function drawTimeline(figure: HTMLElement, { stretches, first }: TimelineChart): void {
  let stretch = stretches[first] as Stretch;
  const hasCompletions = stretches.some(({ placedNs }) => placedNs.length > 0);
  const y: Quantity = {
    label: hasCompletions ? "Latency" : "Gap since the last interrupt",
    unit: "ns",
  };
  const controls = append(figure, "div", "", "controls");

  const chart = plot(
    figure,
    {
      scales: { y: FROM_ZERO },
      axes: [
        axis({ label: "Time", unit: "ns" }, { space: 110, grid: { show: false } }),
        valueAxis(y),
      ],
      series: [
        { label: "Time", value: (_, atNs) => (Number.isFinite(atNs) ? exactDuration(atNs) : "") },
        {
          label: y.label,
          value: legendValue(y),
          stroke: colour("completion"),
          paths: () => null,
          points: { show: true, size: 5, fill: colour("completion") },
        },
      ],
      hooks: {
        drawAxes: [(u) => drawEvents(u, stretch)],
        setScale: [
          ({ scales: { x } }) =>
            Object.assign(figure.dataset, {
              fromUs: (x?.min ?? 0) / 1000,
              toUs: (x?.max ?? 0) / 1000,
            }),
        ],
      },
    },
    [[], []],
  );

  function show(index: number): void {
    stretch = stretches[index] as Stretch;
    const [x, y] = pointsOf(stretch, hasCompletions);
    chart.setData([x, y]);
    const highest = y.reduce((best, value, at) => (value > (y[best] as number) ? at : best), 0);
    const from = Math.max(
      0,
      Math.min(highest - FIRST_VIEW_POINTS / 2, x.length - FIRST_VIEW_POINTS),
    );
    const to = Math.min(x.length, from + FIRST_VIEW_POINTS) - 1;
    const [min, max] = [x[from] ?? 0, (x[to] ?? 0) + (hasCompletions ? (y[to] ?? 0) : 0)];
    const margin = (max - min) / 50 || 1000;
    chart.setScale("x", { min: min - margin, max: max + margin });
  }

  /** Scales the view about its middle, and moves it by a share of its width. */
  function change(factor: number, shift: number): void {
    const { min = 0, max = 1 } = chart.scales.x ?? {};
    const [middle, half] = [
      (min + max) / 2 + shift * (max - min),
      Math.max(5, ((max - min) / 2) * factor),
    ];
    chart.setScale("x", { min: middle - half, max: middle + half });
  }

  if (stretches.length > 1) {
    const select = append(controls, "select");
    select.ariaLabel = "Stretch of the run";
    select.append(
      ...stretches.map(
        ({ label }, index) => new Option(label, String(index), false, index === first),
      ),
    );
    select.onchange = () => show(select.selectedIndex);
  }
  const moves = {
    Earlier: [1, -0.5],
    "Zoom in": [0.5, 0],
    "Zoom out": [2, 0],
    Later: [1, 0.5],
  } as const;
  for (const [name, [factor, shift]] of Object.entries(moves))
    append(controls, "button", name).onclick = () => change(factor, shift);
  addKey(controls, stretches, hasCompletions);
  show(first);
}

function pointsOf(stretch: Stretch, hasCompletions: boolean): [number[], number[]] {
  const { placedNs, latencyNs, raisedNs, startNs } = stretch;
  const gapsNs = raisedNs.map((atNs, index) => atNs - (raisedNs[index - 1] ?? atNs));
  return [
    (hasCompletions ? placedNs : raisedNs).map((atNs) => startNs + atNs),
    hasCompletions ? [...latencyNs] : gapsNs,
  ];
}

function addKey(
  controls: HTMLElement,
  stretches: readonly Stretch[],
  hasCompletions: boolean,
): void {
  const key = append(controls, "span", "", "key");
  if (hasCompletions) append(key, "span", "completion, until handled", "completion");
  if (stretches.some(({ deferralNs }) => deferralNs.some(Boolean)))
    append(key, "span", "window", "window");
  for (const cause of new Set(stretches.flatMap(({ causes }) => causes))) {
    append(key, "span", cause ? `interrupt: ${cause}` : "interrupt", cause ?? "interval");
  }
}

function drawEvents(
  chart: uPlot,
  { startNs, raisedNs, deferralNs, causes, placedNs, latencyNs }: Stretch,
): void {
  const { ctx, bbox } = chart;
  const xOf = (atNs: number): number => chart.valToPos(startNs + atNs, "x", true);
  const inView = (fromNs: number, toNs: number): boolean =>
    xOf(toNs) >= bbox.left && xOf(fromNs) <= bbox.left + bbox.width;
  const fill = (name: string, x: number, y: number, width: number, height: number): void => {
    ctx.fillStyle = colour(name)();
    ctx.fillRect(x, y, width, height);
  };
  ctx.save();
  ctx.beginPath();
  ctx.rect(bbox.left, bbox.top, bbox.width, bbox.height);
  ctx.clip();

  const windows = raisedNs.map((toNs, index) => ({
    fromNs: toNs - (deferralNs[index] ?? 0),
    toNs,
    cause: causes[index],
  }));
  const shownWindows = windows.filter(({ fromNs, toNs }) => inView(fromNs, toNs));
  for (const { fromNs, toNs, cause } of shownWindows.length <= MOST_LINES ? shownWindows : []) {
    fill("window", xOf(fromNs), bbox.top, xOf(toNs) - xOf(fromNs), bbox.height);
    fill(
      cause ?? "interval",
      xOf(toNs) - devicePixelRatio,
      bbox.top,
      2 * devicePixelRatio,
      bbox.height,
    );
  }

  const waits = placedNs.map((fromNs, index) => ({
    fromNs,
    toNs: fromNs + (latencyNs[index] as number),
  }));
  const shownWaits = waits.filter(({ fromNs, toNs }) => inView(fromNs, toNs));
  for (const { fromNs, toNs } of shownWaits.length <= MOST_LINES ? shownWaits : []) {
    fill(
      "completion",
      xOf(fromNs),
      chart.valToPos(toNs - fromNs, "y", true),
      xOf(toNs) - xOf(fromNs),
      devicePixelRatio,
    );
  }
  ctx.restore();
}
