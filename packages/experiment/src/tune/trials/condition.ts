import { ClockRangeError, OptionError } from "@ndkpi/rnic";
import type { ModerationSettings } from "@ndkpi/types";
import type { Figures } from "../../measurement/result.ts";
import { type Aim, standingOf, strain } from "../goals/aim.ts";
import { maxP99Ns } from "../goals/goal.ts";
import { keyOf, OFF, type Point } from "../goals/point.ts";
import type { Subject } from "./subject.ts";
import type { Workers } from "./workers.ts";

export interface Variant extends Figures {
  /** Whether it meets the goal, and keeps enough of a closed loop's throughput. */
  readonly meetsGoal: boolean;
  /** A closed loop's throughput, as a share of what no moderation gives in the same case; else null. */
  readonly throughputKept: number | null;
}

/** One case in which settings are judged: a workload at some load, on some machine. */
export class Condition {
  readonly #subject: Subject;
  readonly #aim: Aim;
  readonly #workers: Workers;
  readonly #givenBaseline: Figures | undefined;
  /** The pick is run here while it is chosen, and wanted again for the result. */
  readonly #runs = new Map<string, Promise<Figures>>();

  constructor(subject: Subject, aim: Aim, workers: Workers, baseline?: Figures) {
    this.#subject = subject;
    this.#aim = aim;
    this.#workers = workers;
    this.#givenBaseline = baseline;
  }

  async variant(settings: ModerationSettings | "dim"): Promise<Variant> {
    const [figures, baseline] = await Promise.all([this.#run(settings), this.#neededBaseline()]);
    return { ...figures, ...standingOf(this.#aim, figures, baseline) };
  }

  async strain(point: Point): Promise<number> {
    const [figures, baseline] = await Promise.all([this.#run(point), this.#neededBaseline()]);
    return strain(this.#aim, { ...point, ...figures }, baseline);
  }

  /** Null where no limit is relative to it. */
  #neededBaseline(): Figures | Promise<Figures> | null {
    if (!this.#aim.isClosed && this.#aim.rule !== "balance") return null;
    return this.#givenBaseline ?? this.#run(OFF);
  }

  #run(settings: ModerationSettings | "dim"): Promise<Figures> {
    const key = settings === "dim" ? settings : keyOf(settings);
    const input = { settings, maxP99Ns: maxP99Ns(this.#aim.goal) };
    const run = this.#runs.get(key) ?? this.#workers.run("run", this.#subject, input);
    this.#runs.set(key, run);
    return run;
  }
}

/** For a load that is beyond the adapter's queues or the clock's range. */
export function nullIfOutOfRange(error: unknown): null {
  if (error instanceof OptionError || error instanceof ClockRangeError) return null;
  throw error;
}
