import { isPlain } from "../machine/host.ts";
import { percent } from "../numbers/words.ts";
import { type Plan, typicalInFlight } from "../run/plan.ts";
import { ENOUGH_SAVING, fewEnough, mostSlowdown } from "./goals/aim.ts";
import { goalStrain, wantsLowestP99 } from "./goals/goal.ts";
import { copes, interruptsPerCompletion, isOff, isSafe, type Point } from "./goals/point.ts";
import type { Choice } from "./search/choose.ts";
import type { Trials } from "./trials/trials.ts";

export type TuneVerdict = "moderate" | "leave-off" | "cannot-tell" | "goal-not-met";

export interface Judgement {
  readonly verdict: TuneVerdict;
  readonly reason: string;
  /** The best setting, or the nearest. */
  readonly pick: Point | null;
}

/** A smaller share of one CPU is not worth any added latency, unless a goal says so. */
const WORTHWHILE_CPU = 0.01;
/** Below this share of the interrupts, a saving is noise. */
const NOTICEABLE_SAVING = 0.01;
/** The same for a gain in throughput. */
const NOTICEABLE_GAIN = 0.01;

/** What to tell the user of the setting that a search picked. */
export function judge({ trials, explored, pick }: Choice, plan: Plan): Judgement {
  if (!pick)
    return {
      verdict: "goal-not-met",
      reason: `${explored.isEverOverloaded ? "The host is overloaded" : "The CQ overruns"} under every setting that could be recommended.`,
      pick,
    };
  if (trials.shortfall(pick) > 0)
    return { verdict: "goal-not-met", reason: whyNotMet(explored), pick };
  if (isOff(pick)) return { verdict: "leave-off", reason: whyOff(explored, plan), pick };

  const { aim, baseline } = trials;
  // On a plain host, open generators and --arrivals keep their released picks, however little those save.
  const mayOverrule =
    (aim.isClosed || plan.input !== undefined || !isPlain(trials.subject.machine)) &&
    trials.shortfall(baseline) === 0;
  if (aim.goal.mostThroughput) {
    return mayOverrule && (pick.throughputKept ?? 1) < 1 + NOTICEABLE_GAIN
      ? { verdict: "leave-off", reason: whyOff(explored, plan), pick: baseline }
      : { verdict: "moderate", reason: whyThis(trials, pick), pick };
  }
  if (mayOverrule && saving(trials, pick) < NOTICEABLE_SAVING)
    return { verdict: "leave-off", reason: whyOff(explored, plan), pick: baseline };
  const cpu = cpuSaved(trials, pick);
  const isSmall = cpu < WORTHWHILE_CPU && copes(baseline);
  if (isSmall && aim.rule === "balance") {
    const reason = `The best setting would save ${percent(cpu)} of one CPU on average, which is not worth the added latency.`;
    return { verdict: "leave-off", reason, pick: baseline };
  }
  const size = isSmall
    ? ` The saving is small: this setting frees ${percent(cpu)} of one CPU.`
    : "";
  return { verdict: "moderate", reason: `${whyThis(trials, pick)}${size}`, pick };
}

/** Of the interrupts for each completion. */
function saving({ baseline }: Trials, point: Point): number {
  return 1 - interruptsPerCompletion(point) / interruptsPerCompletion(baseline);
}

/** For the same work: a setting that only slows the client saves nothing. */
function cpuSaved({ baseline, subject }: Trials, point: Point): number {
  const spared = interruptsPerCompletion(baseline) - interruptsPerCompletion(point);
  return (spared * (point.completionsPerSecond ?? 0) * subject.machine.interruptCostNs) / 1e9;
}

/** What a setting must keep to, as the end of a sentence that starts with "that". */
function limitsInWords({ aim, baseline }: Trials): string {
  const limits = [
    aim.rule === "goal" && "meets the goal",
    aim.keepThroughput !== null &&
      `keeps ${Number((100 * aim.keepThroughput).toPrecision(6))}% of the throughput`,
    aim.rule === "balance" &&
      baseline.responseNs &&
      `slows the mean response by at most ${percent(mostSlowdown(aim) - 1)}, with an interval of up to ${Math.floor((mostSlowdown(aim) * baseline.responseNs.mean) / 1000)} µs,`,
  ];
  return limits.filter(Boolean).join(" and ") || "is safe";
}

/** Where else the limits must hold, as a sentence; empty if nowhere. */
function casesInWords({ aim, subject: { workload } }: Trials): string {
  const cases = [
    workload.kind === "program" &&
      workload.program.others.length > 0 &&
      "under every possible reading of the recording",
    aim.robust && "at half and double the load, and under both timer origins",
  ].filter(Boolean);
  return cases.length === 0 ? "" : ` Each setting was also required to pass ${cases.join(", ")}.`;
}

function whyThis(trials: Trials, pick: Point): string {
  const { aim, baseline } = trials;
  if (aim.rule === "knee")
    return "This setting is the knee of the trade-off: past it, more latency saves few more interrupts.";
  const limits = limitsInWords(trials);
  if (aim.goal.mostThroughput)
    return `No setting within the limits gives enough more throughput to be worth its added latency.${casesInWords(trials)}`;
  const why = wantsLowestP99(aim.goal)
    ? `No setting that ${limits} has a lower p99 latency.`
    : interruptsPerCompletion(pick) <= fewEnough(aim, baseline)
      ? `Of the settings that save ${percent(ENOUGH_SAVING)} of the interrupts, this one has the lowest p99 latency.`
      : `No setting that ${limits} saves more interrupts.`;
  return `${why}${casesInWords(trials)}`;
}

const ONE_IN_FLIGHT =
  "The client typically has one request in flight, so each completion needs an interrupt of its own. A setting only delays it.";

function whyOff(trials: Trials, plan: Plan): string {
  const { aim, subject } = trials;
  if (!subject.machine.adapter.supportsModeration) return "This adapter cannot moderate.";
  if (aim.goal.mostThroughput)
    return `No setting raises the throughput by ${percent(NOTICEABLE_GAIN)} within the limits.${casesInWords(trials)}`;
  if (wantsLowestP99(aim.goal))
    return "The goal is already met with moderation off, which has the lowest latency.";
  const saves = (point: Point): boolean => saving(trials, point) >= NOTICEABLE_SAVING;
  if (trials.points.filter(isSafe).some(saves))
    return `No setting that ${limitsInWords(trials)} saves any interrupts.${casesInWords(trials)}`;
  return typicalInFlight(plan) === 1
    ? ONE_IN_FLIGHT
    : "No setting that was tried saves any interrupts.";
}

function whyNotMet(trials: Trials): string {
  const { aim } = trials;
  const meetsGoalAlone = (point: Point): boolean => goalStrain(point, aim.goal) <= 1;
  const safe = trials.points.filter(isSafe);
  if (safe.some(({ meetsGoal }) => meetsGoal))
    return `Some settings meet the goal for this workload as it stands, but none meets it in every case.${casesInWords(trials)}`;
  const kept = safe.filter(meetsGoalAlone).map(({ throughputKept }) => throughputKept ?? 0);
  if (kept.length === 0) return "Every setting that was tried misses the goal.";
  return `The settings that meet the goal lose too much throughput: the best that was tried keeps ${Math.floor(100 * Math.max(...kept))}%. Allow that with --keep-throughput.`;
}
