import type { Moderation, ModerationSettings } from "@ndkpi/types";
import type { Figures, Refused } from "../../measurement/result.ts";

/** A setting that was run, and its figures. */
export interface Point extends ModerationSettings, Figures {
  readonly status: "STATUS_SUCCESS";
  readonly effective: Moderation;
  /** Whether it meets the goal, and keeps enough of a closed loop's throughput. */
  readonly meetsGoal: boolean;
  /** A closed loop's throughput, as a share of the unmoderated one; else null. */
  readonly throughputKept: number | null;
}

/** A point as a thread returns it, which knows neither the aim nor the baseline. */
export type Unjudged = Omit<Point, "meetsGoal" | "throughputKept">;

/** A setting of a given grid that the moderation call refuses. */
export interface RefusedPoint extends ModerationSettings {
  readonly status: Refused["status"];
  readonly effective: null;
}

export const OFF: ModerationSettings = { intervalUs: 0, count: 0 };

export function keyOf({ intervalUs, count }: ModerationSettings): string {
  return `${intervalUs} ${count}`;
}

export function p99Of({ latencyNs }: Figures): number {
  return latencyNs?.p99 ?? Infinity;
}

/** Fewer interrupts a second may only mean that less work was done, so settings are ranked by this. */
export function interruptsPerCompletion({ completionsPerInterrupt }: Figures): number {
  return 1 / (completionsPerInterrupt ?? Infinity);
}

export function isOff({ effective }: Point): boolean {
  return effective.mode === "off";
}

/** Whether the CQ survives, and the CPUs keep up. */
export function copes({ overrunAtNs, overloaded }: Figures): boolean {
  return overrunAtNs === null && !overloaded;
}

/** Count-only moderation is never safe: another workload's last completions would be stranded. */
export function isSafe(point: Point | RefusedPoint): point is Point {
  return point.effective !== null && point.effective.mode !== "count" && copes(point);
}

/** The points that no other beats on both interrupts and p99, from the lowest p99. */
export function frontierOf(points: readonly Point[]): Point[] {
  const frontier: Point[] = [];
  const cost = interruptsPerCompletion;
  const ordered = points.toSorted(
    (a, b) => p99Of(a) - p99Of(b) || cost(a) - cost(b) || bySimplicity(a, b),
  );
  for (const point of ordered) {
    const last = frontier.at(-1);
    if (!last || cost(point) < cost(last)) frontier.push(point);
  }
  return frontier;
}

/** Among equals: the shorter interval, and then no count rather than one that does nothing. */
export function bySimplicity(a: ModerationSettings, b: ModerationSettings): number {
  return a.intervalUs - b.intervalUs || b.count - a.count;
}

/** The point that lies farthest below the straight line between the frontier's ends. */
export function kneeOf(frontier: readonly Point[]): Point | null {
  const [first, last] = [frontier[0], frontier.at(-1)];
  if (!first || !last || first === last) return first ?? null;
  const gain = (point: Point): number =>
    (first.interrupts - point.interrupts) / (first.interrupts - last.interrupts) -
    (p99Of(point) - p99Of(first)) / (p99Of(last) - p99Of(first));
  return frontier.reduce((knee, point) => (gain(point) > gain(knee) ? point : knee));
}
