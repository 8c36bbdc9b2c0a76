import type { ModerationOptions } from "@ndkpi/consumer";
import { OptionError } from "@ndkpi/rnic";
import { checkOptions } from "@ndkpi/rnic/internal";
import { MAXULONG, type ModerationSettings } from "@ndkpi/types";
import * as z from "zod";
import { isPlain } from "../machine/host.ts";
import { type Assumptions, type MachineOptions, requestedSettings } from "../machine/setup.ts";
import { FORMAT_VERSION } from "../measurement/result.ts";
import { explainSettings } from "../run/explain.ts";
import { completionsIn, describePlan, type Plan, replayOf } from "../run/plan.ts";
import { setUp } from "../run/set-up.ts";
import { sharedTickWarnings } from "../run/warnings.ts";
import { MAX_GRID_SETTINGS } from "../workloads/limits.ts";
import type { Workload } from "../workloads/workload.ts";
import { doubtOf, possibleReplays } from "./doubt.ts";
import { aimOf, misfitOf, type Wishes } from "./goals/aim.ts";
import { type Goal, goalSchema } from "./goals/goal.ts";
import { frontierOf, isOff, isSafe } from "./goals/point.ts";
import { untried, warningsOn } from "./pick-warnings.ts";
import { choose, sampleIn } from "./search/choose.ts";
import type { Scope } from "./search/search.ts";
import { Condition } from "./trials/condition.ts";
import { adaptive, polling, spread } from "./trials/rivals.ts";
import { subjectOf } from "./trials/subject.ts";
import { callFor } from "./trials/tasks.ts";
import { Trials } from "./trials/trials.ts";
import { type PoolOptions, threadsSchema, Workers } from "./trials/workers.ts";
import type { TuneResult } from "./tune-result.ts";
import { judge } from "./verdict.ts";

export interface TuneOptions extends MachineOptions, PoolOptions {
  readonly workload: Workload;
  /** Without one, the pick balances interrupts against latency, and the result's `reason` says how. */
  readonly goal?: Goal;
  /**
   * The share of a closed loop's unmoderated throughput that the pick must keep, up to 1. Default
   * 0.95, unless the goal has `minCompletionsPerSecond`.
   */
  readonly keepThroughput?: number;
  /** The pick must also do at half and double the load, and under both contract-keeping timer origins. */
  readonly robust?: boolean;
  /** The setting in use today, to compare with. */
  readonly current?: ModerationOptions;
  /** Try exactly these, instead of searching. Alone, they leave the count at MAXULONG. */
  readonly intervalsUs?: readonly number[];
  /** Try exactly these. Alone, they go with a range of intervals. */
  readonly counts?: readonly number[];
  /**
   * A long closed replay is searched on a sample of about this many requests, and the pick is
   * confirmed on all. Infinity takes no sample. Default 24,000, or Infinity for a grid of your own.
   */
  readonly sampleRequests?: number;
}

/** What is left to say once the plan, the aim and the machine are said. */
type Answer = Omit<
  TuneResult,
  keyof ReturnType<typeof describePlan> | keyof Wishes | "formatVersion" | "assumptions"
>;

/** A search does about as much work as a sweep of this many settings; a run on the full stack costs this many of the kernel's. */
const SEARCH_SETTINGS = 200;
const FULL_STACK_COST = 100;

/** Fewer give no p99 to search by. */
const FEWEST_IN_SAMPLE = 1000;

const axis = z.array(z.int().min(0).max(MAXULONG)).min(1).optional();
const searchSchema = z.lazy(() =>
  z
    .strictObject({
      goal: goalSchema.default({}),
      keepThroughput: z.number().positive().max(1).optional(),
      robust: z.boolean().default(false),
      intervalsUs: axis,
      counts: axis,
      sampleRequests: z.int().min(FEWEST_IN_SAMPLE).or(z.literal(Infinity)).optional(),
      threads: threadsSchema,
    })
    .refine(
      ({ intervalsUs, counts }) =>
        (intervalsUs?.length ?? 1) * (counts?.length ?? 1) <= MAX_GRID_SETTINGS,
      `a grid can have at most ${MAX_GRID_SETTINGS} settings`,
    ),
);

/** Says whether to moderate a workload, and finds the setting that best meets a goal on it. */
export async function tune(options: TuneOptions): Promise<TuneResult> {
  const { workload, goal, keepThroughput, robust, current, intervalsUs, counts, ...others } =
    options;
  const { sampleRequests, threads, signal, onProgress, ...machineOptions } = others;
  const wishes = checkOptions(
    searchSchema,
    { goal, keepThroughput, robust, intervalsUs, counts, sampleRequests, threads },
    "Options",
  );
  const { plan, machine, warnings } = setUp(workload, machineOptions);
  const scope = { intervalsUs, counts, sampleRequests, current: checkedCurrent(current, machine) };
  const doubt = doubtOf(plan);
  const misfit = misfitOf(plan, machine, wishes.goal);
  if (misfit && !doubt) throw misfit;

  // First, so that the threads load while the arrivals are made.
  const workers = await Workers.start(expectedWork(plan, machine, scope), {
    threads,
    signal,
    onProgress,
  });
  try {
    const aim = aimOf(plan, machine, wishes);
    const trials = await Trials.start(subjectOf(plan.playable, machine), aim, workers);
    const { verdict, reason, ...rest } = doubt
      ? {
          ...noAnswer(doubt, trials),
          possibleReplays: await possibleReplays(trials, plan, wishes, scope),
        }
      : await answer(trials, plan, scope);
    return {
      formatVersion: FORMAT_VERSION,
      verdict,
      reason,
      goal: aim.goal,
      keepThroughput: aim.keepThroughput,
      robust: aim.robust,
      ...rest,
      warnings: [...warnings, ...rest.warnings],
      ...describePlan(plan),
      assumptions: machine,
    };
  } finally {
    await workers.close();
  }
}

function checkedCurrent(
  current: ModerationOptions | undefined,
  machine: Assumptions,
): ModerationSettings | undefined {
  const settings = requestedSettings(current);
  if (!settings) return undefined;
  const { effective, status, reason } = explainSettings(callFor(settings), machine);
  if (effective) return settings;
  throw new OptionError(`The current setting cannot be in use, since it gets ${status}. ${reason}`);
}

function expectedWork(
  { playable }: Plan,
  machine: Assumptions,
  { intervalsUs, counts }: Scope,
): number {
  const settingCount =
    intervalsUs || counts ? (intervalsUs?.length ?? 16) * (counts?.length ?? 1) : SEARCH_SETTINGS;
  const cost = replayOf(playable) === "open" && isPlain(machine) ? 1 : FULL_STACK_COST;
  return completionsIn(playable) * settingCount * cost;
}

function noAnswer(reason: string, { baseline }: Trials): Answer {
  return {
    verdict: "cannot-tell",
    reason,
    best: null,
    nearest: null,
    baseline,
    whatIf: null,
    adaptive: null,
    polling: null,
    spread: null,
    frontier: [],
    knee: null,
    points: [baseline],
    grid: { intervalsUs: [], counts: [] },
    sample: null,
    warnings: [],
  };
}

async function answer(trials: Trials, plan: Plan, scope: Scope): Promise<Answer> {
  const { subject, aim, workers } = trials;
  const asIs = new Condition(subject, aim, workers, trials.baseline);
  const [choice, current] = await Promise.all([
    choose(trials, plan, scope),
    scope.current && asIs.variant(scope.current),
  ]);
  const { explored, knee, grid, swept } = choice;
  const { verdict, reason, pick: picked } = judge(choice, plan);
  const [pick, adapted, whatIf, polled, spreadOut] = await Promise.all([
    picked && workers.run("confirm", subject, picked),
    adaptive(explored),
    picked && trials.alternatives.whatIf(picked, explored.alternatives),
    polling(explored),
    spread(explored, picked && !isOff(picked) ? picked : null),
  ]);
  if (pick) trials.replace(pick);

  return {
    verdict,
    reason,
    best: verdict === "goal-not-met" ? null : pick,
    nearest: verdict === "goal-not-met" ? pick : null,
    baseline: trials.baseline,
    ...(scope.current && current && { current: { ...scope.current, ...current } }),
    whatIf,
    adaptive: adapted,
    polling: polled,
    spread: spreadOut,
    frontier: frontierOf(explored.points.filter(isSafe)),
    knee:
      knee && isPlain(subject.machine) ? { intervalUs: knee.intervalUs, count: knee.count } : null,
    points: swept ? await explored.measure(swept) : explored.points,
    grid,
    sample: sampleIn(choice),
    warnings: [
      ...warningsOn(pick, plan, trials),
      ...sharedTickWarnings(plan),
      ...(aim.robust ? untried(whatIf) : []),
    ],
  };
}
