import uPlot from "uplot";
import { duration, exact, exactDuration, rounded } from "../src/notation/numbers.ts";
import type { Quantity } from "../src/report/charts.ts";

const HEIGHT = 300;
/** Over a wider range than this, a linear axis squeezes the small values onto its end. */
const WIDEST_LINEAR_RANGE = 30;
const LOGARITHMIC = 3;
const LOG_MARGIN = 1.25;
/** In pixels: a narrower chart has room for only one label in each decade. */
const NARROW = 600;

/** A colour of the page's theme. It is looked up at each drawing, so that the theme can change. */
export function colour(name: string): () => string {
  return () => getComputedStyle(document.documentElement).getPropertyValue(`--${name}`);
}

export function axis({ label, unit }: Quantity, more: uPlot.Axis = {}): uPlot.Axis {
  const line = { stroke: colour("rule"), width: 1 };
  const tick = (value: number): string =>
    unit === "ns" ? exactDuration(value) : `${exact(value)}${unit ?? ""}`;
  return {
    label,
    stroke: colour("faint"),
    grid: line,
    ticks: line,
    labelFont: "13px system-ui",
    font: "12px system-ui",
    values: (_, ticks) => ticks.map(tick),
    ...more,
  };
}

/** Wide enough for "10,000,000". */
export function valueAxis(quantity: Quantity): uPlot.Axis {
  return axis(quantity, { size: 86 });
}

/** A value as the legend shows it. The legend is blank while the pointer is elsewhere. */
export function legendValue({ unit }: Quantity): (chart: uPlot, value: number | null) => string {
  return (_, value) => {
    if (value === null || value === undefined) return "";
    return unit === "ns" ? duration(value) : `${rounded(value)}${unit ?? ""}`;
  };
}

export const FROM_ZERO: uPlot.Scale = { range: (_, __, max) => [0, max * 1.08 || 1] };

/** A scale with room for all the values, from zero or logarithmic. A zoom keeps its own range. */
export function scaleFor(values: readonly number[]): uPlot.Scale {
  const least = values.reduce((a, b) => Math.min(a, b), Infinity);
  const most = values.reduce((a, b) => Math.max(a, b), 0);
  const isLog = least > 0 && most / least > WIDEST_LINEAR_RANGE;
  const whole: [number, number] = isLog
    ? [least / LOG_MARGIN, most * LOG_MARGIN]
    : [0, most * 1.05 || 1];
  return {
    ...(isLog && { distr: LOGARITHMIC }),
    range(chart, min, max, key) {
      const [xValues] = chart.data;
      const isZoomed =
        key === "x" &&
        chart.status === 1 &&
        (min !== xValues[0] || max !== xValues[xValues.length - 1]);
      return isZoomed ? [min, max] : whole;
    },
  };
}

/** uPlot counts a logarithmic axis up from its least value, which need not be round. */
const ROUND_LOG_TICKS: uPlot.Axis = {
  filter: (_, ticks) => ticks,
  splits({ width }, axisIndex, min, max) {
    const first = Math.floor(Math.log10(min));
    const powers = Array.from({ length: Math.log10(max) - first + 1 }, (_, step) => first + step);
    const isCrowded = powers.length > 4 || (axisIndex === 0 && width < NARROW);
    const digits = isCrowded ? [1] : [1, 2, 5];
    return powers
      .flatMap((power) => digits.map((digit) => Number(`${digit}e${power}`)))
      .filter((value) => value >= min && value <= max);
  },
};

/** Shades the part of a chart that is to the right of `x`, or below `y`, and names it. */
export function shadeBeyond(key: "x" | "y", value: number, label: string): (chart: uPlot) => void {
  return (chart) => {
    const { ctx, bbox } = chart;
    const [right, bottom] = [bbox.left + bbox.width, bbox.top + bbox.height];
    const at = chart.valToPos(value, key, true);
    const left = key === "x" ? Math.max(bbox.left, at) : bbox.left;
    const top = key === "y" ? Math.max(bbox.top, at) : bbox.top;
    if (left > right || top > bottom) return;
    const gap = 8 * devicePixelRatio;
    ctx.save();
    ctx.fillStyle = colour("window")();
    ctx.fillRect(left, top, right - left, bottom - top);
    ctx.fillStyle = colour("faint")();
    ctx.textAlign = "left";
    if (ctx.measureText(label).width + gap < right - left)
      ctx.fillText(label, left + gap, key === "x" ? top + 2 * gap : bottom - 2 * gap);
    ctx.restore();
  };
}

export function plot(
  parent: HTMLElement,
  options: Omit<uPlot.Options, "width" | "height">,
  data: uPlot.AlignedData,
): uPlot {
  const size = (): { width: number; height: number } => ({
    width: parent.clientWidth,
    height: HEIGHT,
  });
  const chart = new uPlot(
    {
      ...options,
      ...size(),
      axes: options.axes?.map((each, index) =>
        options.scales?.[index === 0 ? "x" : "y"]?.distr === LOGARITHMIC
          ? { ...each, ...ROUND_LOG_TICKS }
          : each,
      ),
      scales: { ...options.scales, x: { time: false, ...options.scales?.x } },
    },
    data,
    parent,
  );
  addEventListener("resize", () => chart.setSize(size()));
  matchMedia("(prefers-color-scheme: dark)").addEventListener("change", () => chart.redraw(false));
  return chart;
}

export function append<Tag extends keyof HTMLElementTagNameMap>(
  parent: HTMLElement,
  tag: Tag,
  text = "",
  className = "",
): HTMLElementTagNameMap[Tag] {
  return parent.appendChild(
    Object.assign(document.createElement(tag), { textContent: text, className }),
  );
}
