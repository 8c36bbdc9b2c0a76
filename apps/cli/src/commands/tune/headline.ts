import type { Goal, Point, PossibleReplay, TuneResult } from "@ndkpi/experiment";
import { MAXULONG } from "@ndkpi/types";
import { duration, exact, exactDuration, percent, rounded, whole } from "../../notation/numbers.ts";
import { settingsInWords } from "../../notation/values.ts";
import { sentencesOf } from "../../workloads/input-text.ts";
import { spreadFinding } from "./spread-finding.ts";

export const isOff = ({ effective }: Point): boolean => effective.mode === "off";
const inC = (value: number): string => (value === MAXULONG ? "MAXULONG" : String(value));

export const nsOf = (us: number | undefined): number | undefined => us && 1000 * us;

export function pointInWords(point: Point): string {
  return isOff(point) ? "off" : settingsInWords(point);
}

/** Empty if there is no goal. */
export function goalInWords(goal: Goal): string {
  const { maxP99Us, maxResponseP99Us, maxInterruptsPerSecond, maxCpuShare } = goal;
  const limits = [
    goal.mostThroughput && "the most throughput",
    maxP99Us && `p99 latency at most ${exactDuration(1000 * maxP99Us)}`,
    maxResponseP99Us && `p99 response time at most ${exactDuration(1000 * maxResponseP99Us)}`,
    maxInterruptsPerSecond && `at most ${exact(maxInterruptsPerSecond)} interrupts per second`,
    maxCpuShare && `at most ${exact(100 * maxCpuShare)}% of a CPU`,
    goal.minCompletionsPerSecond &&
      `at least ${exact(goal.minCompletionsPerSecond)} completions per second`,
  ];
  return limits.filter(Boolean).join(", ");
}

export function headline({ verdict, best }: TuneResult): string {
  if (verdict === "cannot-tell") return "Cannot tell from this recording.";
  if (!best) return "No setting meets the goal.";
  if (isOff(best)) return "Leave moderation off.";
  const count = best.count === MAXULONG ? "no count limit" : `a count of ${whole(best.count)}`;
  return `Moderate, with an interval of ${whole(best.intervalUs)} µs and ${count}.`;
}

/** The sentences under the headline. */
export function explanation(result: TuneResult): string[] {
  const { best, nearest, reason, goal } = result;
  const asked = goalInWords(goal);
  const moderated = best && !isOff(best) ? best : null;
  return [
    ...(moderated ? effectOf(moderated, result) : []),
    ...(nearest && asked ? [`The goal is: ${asked}.`] : []),
    ...sentencesOf(reason),
    ...(nearest ? [`The nearest setting is ${pointInWords(nearest)}.`] : []),
    ...spreadFinding(result, moderated),
    ...sampleInWords(result),
  ];
}

function sampleInWords({ sample, possibleReplays = [], baseline, robust }: TuneResult): string[] {
  const { requests } = sample ?? possibleReplays.find((each) => each.sample)?.sample ?? {};
  if (!requests) return [];
  const searched = `ran on a sample of ${whole(requests)} requests, and its answer was confirmed on all ${whole(baseline.completions)}.`;
  if (!sample) return [`The search of the closed replay ${searched}`];
  return [
    `The search ${searched}`,
    `The frontier, the charts and the rows for ${robust ? "" : "other loads, the other timer, "}DIM and polling come from the sample.`,
  ];
}

function interruptsSaved(best: Point, baseline: Point): string {
  const left = (baseline.completionsPerInterrupt ?? 1) / (best.completionsPerInterrupt ?? 1);
  return percent(1 - left, 1);
}

function effectOf(best: Point, { baseline, replay, goal }: TuneResult): string[] {
  const p99 = duration(best.latencyNs?.p99 ?? null, nsOf(goal.maxP99Us));
  if (baseline.overrunAtNs !== null)
    return [
      `With moderation off, the CQ overruns. This setting avoids that, with a p99 latency of ${p99}.`,
    ];
  if (baseline.overloaded)
    return [
      `With moderation off, the host is overloaded. With this setting ${best.busiestCpuShare === 1 ? "its busiest CPU is still full" : `it keeps up, and its busiest CPU is ${percent(best.busiestCpuShare)} busy`}.`,
      ...dpcChange(best, baseline),
    ];
  const fall = `fall by ${interruptsSaved(best, baseline)}`;
  const response =
    best.responseNs && baseline.responseNs
      ? `, and the p99 response time from ${duration(baseline.responseNs.p99)} to ${duration(best.responseNs.p99, nsOf(goal.maxResponseP99Us))}`
      : "";
  return [
    replay === "closed"
      ? `Interrupts per completion ${fall}. Throughput goes from ${rounded(baseline.completionsPerSecond)} to ${rounded(best.completionsPerSecond)} per second.`
      : `Interrupts ${fall}. An open replay assumes that throughput does not change.`,
    ...(best.cpuShare === null
      ? []
      : [
          `CPU use goes from ${percent(baseline.cpuShare)} to ${percent(best.cpuShare)} of one CPU.`,
        ]),
    `The p99 latency goes from ${duration(baseline.latencyNs?.p99 ?? null)} to ${p99}${response}.`,
    ...dpcChange(best, baseline),
  ];
}

function dpcChange(best: Point, baseline: Point): string[] {
  if (!best.longestDpcNs || best.longestDpcNs === baseline.longestDpcNs) return [];
  return [
    `The longest DPC goes from ${duration(baseline.longestDpcNs)} to ${duration(best.longestDpcNs)}.`,
  ];
}

/** The recommended call, in C and in TypeScript. */
export function callLines({ best, assumptions }: TuneResult): string[] {
  if (!best || !assumptions.adapter.supportsModeration) return [];
  const { intervalUs, count } = best;
  const options = isOff(best)
    ? '"off"'
    : count === MAXULONG
      ? `{ intervalUs: ${intervalUs} }`
      : `{ intervalUs: ${intervalUs}, count: ${count} }`;
  return [
    `status = cq->Dispatch->NdkControlCqInterruptModeration(cq, ${inC(intervalUs)}, ${inC(count)});  // C`,
    `cq.moderate(${options});  // TypeScript`,
  ];
}

function answerOf({ best, baseline, throughputKeptByOpenPick: kept }: PossibleReplay): string {
  const harm =
    kept === null ? "" : `; the first row's setting would keep ${percent(kept)} of the throughput`;
  if (!best) return "no setting meets the goal";
  if (isOff(best)) return `leave it off${harm}`;
  return `${pointInWords(best)}: ${interruptsSaved(best, baseline)} fewer interrupts`;
}

/** What each way to replay times alone would give, under a row of headings. Empty if there is none. */
export function possibleReplayRows({ possibleReplays = [] }: TuneResult): string[][] {
  const rows = possibleReplays.map((each) =>
    each.replay === "open"
      ? ["never waits", "--replay open", answerOf(each)]
      : [
          `keeps ${each.inFlight} in flight`,
          `--replay closed --in-flight ${each.inFlight}`,
          answerOf(each),
        ],
  );
  if (rows.length === 0) return [];
  return [
    ["If the client", "add these flags", "to get this answer"],
    ...rows,
    ["keeps N in flight", "--replay closed --in-flight N", "run it with your N to see"],
  ];
}
