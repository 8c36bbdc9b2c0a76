import type { ModerationSettings } from "@ndkpi/types";
import { type Aim, byMerit, standingOf, strain } from "../goals/aim.ts";
import { maxP99Ns } from "../goals/goal.ts";
import {
  bySimplicity,
  isSafe,
  keyOf,
  OFF,
  type Point,
  type RefusedPoint,
  type Unjudged,
} from "../goals/point.ts";
import { nullIfOutOfRange } from "./condition.ts";
import { kernelInput, type Subject } from "./subject.ts";
import { Alternatives } from "./what-if.ts";
import type { Workers } from "./workers.ts";

/** Completions times settings in one task: enough to outweigh sending it, and little enough to show progress. */
const WORK_PER_TASK = 4e6;
/** A large grid goes in longer stretches, within which the intervals of one count can share a run. */
const LONGEST_STRETCH = 100;
const FEWEST_STRETCHES = 12;

/** The settings that have been measured on one subject. */
export class Trials {
  readonly subject: Subject;
  readonly aim: Aim;
  readonly workers: Workers;
  readonly alternatives: Alternatives;
  readonly #points = new Map<string, Point | RefusedPoint>();
  /** The worst strain in the required alternatives, for the settings that were tried there. */
  readonly #elsewhere = new Map<string, number>();

  private constructor(subject: Subject, aim: Aim, workers: Workers, baseline: Unjudged) {
    this.subject = subject;
    this.aim = aim;
    this.workers = workers;
    this.alternatives = new Alternatives(subject, aim, workers, baseline);
    this.replace({ ...baseline, ...standingOf(aim, baseline, baseline) });
  }

  /** Measures no moderation, which all else is judged against. */
  static async start(subject: Subject, aim: Aim, workers: Workers): Promise<Trials> {
    const input = { settings: [OFF], maxP99Ns: maxP99Ns(aim.goal) };
    const [baseline] = await workers.run("measure", subject, input);
    return new Trials(subject, aim, workers, baseline as Unjudged);
  }

  get baseline(): Point {
    return this.#points.get(keyOf(OFF)) as Point;
  }

  get points(): (Point | RefusedPoint)[] {
    return [...this.#points.values()];
  }

  /** Whether any setting left a CPU with more work than time. */
  get isEverOverloaded(): boolean {
    return this.points.some((point) => point.effective && point.overloaded);
  }

  /** The best so far, or the nearest; null if nothing is safe. The alternatives may yet rule it out. */
  get best(): Point | null {
    const compare = this.#order();
    return this.points
      .filter(isSafe)
      .reduce<Point | null>(
        (best, point) => (best && compare(best, point) <= 0 ? best : point),
        null,
      );
  }

  /** The share of its worst limit that a setting takes, as far as is known. */
  strain(point: Point): number {
    const here = strain(this.aim, point, this.baseline);
    return Math.max(here, this.#elsewhere.get(keyOf(point)) ?? 0);
  }

  /** By what factor a setting misses its limits, if they are so much tighter; 0 if it keeps them all. */
  shortfall(point: Point, tightening = 1): number {
    const share = this.strain(point) * tightening;
    return share > 1 ? share : 0;
  }

  /** `best`, once it has been tried in the required alternatives. Only leaders are tried there. */
  async settle(tightening = 1): Promise<Point | null> {
    const { required } = this.alternatives;
    const compare = this.#order(tightening);
    let leader: Point | null = null;
    for (const point of this.points.filter(isSafe).sort(compare)) {
      // A trial can only lower a setting's rank, so none after this one can win.
      if (leader && compare(leader, point) <= 0) break;
      if (!this.#elsewhere.has(keyOf(point))) {
        const tries = required.map((each) => each.strain(point).catch(nullIfOutOfRange));
        const strains = (await Promise.all(tries)).map((each) => each ?? 0);
        this.#elsewhere.set(keyOf(point), Math.max(0, ...strains));
      }
      if (!leader || compare(point, leader) < 0) leader = point;
    }
    return leader;
  }

  /** Measures those that are new, and returns all of them in order. */
  async measure(settings: readonly ModerationSettings[]): Promise<(Point | RefusedPoint)[]> {
    const recording = kernelInput(this.subject);
    const fresh = [...new Map(settings.map((each) => [keyOf(each), each])).values()]
      .filter((each) => !this.#points.has(keyOf(each)))
      .map(({ intervalUs, count }) => ({ intervalUs, count }));
    const byCount = fresh.toSorted((a, b) => b.count - a.count || b.intervalUs - a.intervalUs);
    const stretch = Math.min(LONGEST_STRETCH, fresh.length / FEWEST_STRETCHES);
    const size = recording
      ? Math.ceil(Math.max(WORK_PER_TASK / recording.timesNs.length, stretch))
      : 1;
    const tasks = Array.from({ length: Math.ceil(fresh.length / size) }, (_, index) =>
      this.workers.run("measure", this.subject, {
        settings: byCount.slice(index * size, (index + 1) * size),
        maxP99Ns: maxP99Ns(this.aim.goal),
      }),
    );
    const measured = new Map((await Promise.all(tasks)).flat().map((each) => [keyOf(each), each]));
    for (const each of fresh) {
      const point = measured.get(keyOf(each)) as Unjudged | RefusedPoint;
      this.replace(
        point.effective ? { ...point, ...standingOf(this.aim, point, this.baseline) } : point,
      );
    }
    return settings.map((each) => this.#points.get(keyOf(each)) as Point | RefusedPoint);
  }

  replace(point: Point | RefusedPoint): void {
    this.#points.set(keyOf(point), point);
  }

  #order(tightening = 1): (a: Point, b: Point) => number {
    const merit = byMerit(this.aim, this.baseline);
    const shortfall = (point: Point): number => this.shortfall(point, tightening);
    return (a, b) => shortfall(a) - shortfall(b) || merit(a, b) || bySimplicity(a, b);
  }
}
