import type { Point, TuneResult, Variant } from "@ndkpi/experiment";
import type { ModerationSettings } from "@ndkpi/types";
import { duration, exact, percent, rounded } from "../../notation/numbers.ts";
import { settingsInWords } from "../../notation/values.ts";
import type { WithProvenance } from "../../workloads/provenance.ts";
import { assumptionRows, workloadRows } from "../../workloads/setup-text.ts";
import { goalInWords, isOff, nsOf, pointInWords } from "./headline.ts";

const MOST_FRONTIER_ROWS = 16;

/** Settings and their figures. Each heading has two lines, so that the table stays narrow. */
export interface FigureTable {
  readonly headings: readonly (readonly [string, string])[];
  readonly rows: readonly (readonly string[])[];
  readonly alignment: string;
}

interface Column {
  readonly heading: readonly [string, string];
  readonly cell: (figures: Variant) => string;
}

export const sameSettings = (a: ModerationSettings, b: ModerationSettings | null): boolean =>
  a.intervalUs === b?.intervalUs && a.count === b.count;

/** Only rates and ratios: a total would mislead beside another load. */
function columnsOf(result: TuneResult): Column[] {
  const { replay, goal, baseline, keepThroughput, assumptions } = result;
  // A baseline that is overloaded has no response time, though other settings do.
  const hasResponses =
    baseline.responseNs !== null || (baseline.overloaded && assumptions.workCostNs > 0);
  const column = (top: string, bottom: string, cell: Column["cell"], isShown = true): Column[] =>
    isShown ? [{ heading: [top, bottom], cell }] : [];
  const isClosed = replay === "closed";
  const [latencyNs, responseNs] = [nsOf(goal.maxP99Us), nsOf(goal.maxResponseP99Us)];
  return [
    column("interrupts", "per second", (f) =>
      rounded(f.interruptsPerSecond, goal.maxInterruptsPerSecond),
    ),
    column("completions", "per interrupt", (f) => rounded(f.completionsPerInterrupt)),
    column("CPU", "use", (f) => percent(f.cpuShare, goal.maxCpuShare)),
    column("busiest", "CPU", (f) => percent(f.busiestCpuShare), assumptions.queues > 1),
    column("mean", "latency", (f) => duration(f.latencyNs?.mean ?? null), !hasResponses),
    column("p99", "latency", (f) => duration(f.latencyNs?.p99 ?? null, latencyNs)),
    column("p99", "response", (f) => duration(f.responseNs?.p99 ?? null, responseNs), hasResponses),
    column(
      "completions",
      "per second",
      (f) => rounded(f.completionsPerSecond, goal.minCompletionsPerSecond),
      isClosed,
    ),
    column(
      "throughput",
      "kept",
      (f) => percent(f.throughputKept, keepThroughput ?? undefined),
      baseline.throughputKept !== null,
    ),
  ].flat();
}

export function losesThroughput(
  { throughputKept }: Variant,
  { keepThroughput }: TuneResult,
): boolean {
  return (throughputKept ?? 1) < (keepThroughput ?? 0);
}

type Row = readonly [label: string, figures: Variant | null | undefined, mark?: string];

function figureTable(result: TuneResult, rows: readonly Row[]): FigureTable {
  const columns = columnsOf(result);
  const fault = (figures: Variant): string => {
    if (figures.overloaded) return "overloaded";
    if (figures.meetsGoal) return "";
    return losesThroughput(figures, result) ? "loses throughput" : "misses the goal";
  };
  return {
    headings: [["", ""], ...columns.map(({ heading }) => heading)],
    rows: rows.flatMap(([label, figures, mark]) => {
      if (!figures) return [];
      if (figures.overrunAtNs !== null) return [[label, "overruns"]];
      const remark = figures.stranded > 0 ? "strands completions" : fault(figures);
      return [
        [
          label,
          ...columns.map(({ cell }) => cell(figures)),
          [mark, remark].filter(Boolean).join(", "),
        ],
      ];
    }),
    alignment: `l${"r".repeat(columns.length)}l`,
  };
}

/** Null if there is no answer to compare with. */
export function comparisonTable(result: TuneResult): FigureTable | null {
  const { verdict, best, nearest, baseline, current, whatIf, adaptive, polling, spread } = result;
  if (verdict === "cannot-tell") return null;
  const pick = best ?? nearest;
  const isModerated = pick !== null && !isOff(pick);
  const loads = isModerated || goalInWords(result.goal) ? whatIf : null;
  return figureTable(result, [
    [`${best ? "Recommended" : "Nearest"}: ${pick && pointInWords(pick)}`, pick],
    ...(whatIf?.otherReadings ?? []).map(
      (figures, index): Row => [`  under reading ${index + 2}`, isModerated ? figures : null],
    ),
    ["  at half the load", loads?.halfLoad],
    ["  at double the load", loads?.doubleLoad],
    [
      `  if the timer starts at ${whatIf?.otherTimerStart.timerStart}`,
      isModerated ? whatIf?.otherTimerStart : null,
    ],
    [`Current: ${current && settingsInWords(current)}`, current],
    ["No moderation", isModerated || !pick ? baseline : null],
    ["Adaptive (Linux's DIM)", adaptive],
    [`Polling for ${polling && exact(polling.spinUs)} µs, no moderation`, polling],
    [`Spread over ${spread?.cpus} CPUs, no moderation`, spread?.unmoderated],
    [`  with the ${best ? "recommended" : "nearest"} setting`, spread?.moderated],
  ]);
}

/** A long frontier is thinned, but keeps its ends, its knee and the pick. */
export function frontierTable(result: TuneResult): FigureTable {
  const { frontier, best } = result;
  const stride = Math.ceil(frontier.length / MOST_FRONTIER_ROWS);
  const rows = frontier.flatMap((point, index): Row[] => {
    const marks = [isKnee(point, result) && "knee", sameSettings(point, best) && "recommended"]
      .filter(Boolean)
      .join(", ");
    return marks || index % stride === 0 || index === frontier.length - 1
      ? [[pointInWords(point), point, marks && `← ${marks}`]]
      : [];
  });
  if (best && !frontier.some((point) => sameSettings(point, best)))
    rows.push([pointInWords(best), best, "← recommended, off the frontier"]);
  return figureTable(result, rows);
}

/** The knee is shown only for the workloads whose pick it can be. */
export function isKnee(point: Point, { knee, replay, input }: TuneResult): boolean {
  return replay === "open" && !input && sameSettings(point, knee);
}

export function reminders({ replay, verdict, input, workload }: TuneResult): string[] {
  if (replay === "closed" || verdict !== "moderate") return [];
  const cure = input
    ? "--replay closed"
    : workload.kind === "recording"
      ? "the file without --arrivals"
      : "--in-flight and --service-ns";
  return [
    "In an open replay, arrivals never wait for the consumer. A closed loop with few requests in flight does,",
    `and would lose throughput under this setting. To see how much, try ${cure}.`,
  ];
}

export function tuningRows(result: WithProvenance<TuneResult>): string[][] {
  const { goal, keepThroughput, robust } = result;
  const limits = [
    goalInWords(goal) || "none given",
    keepThroughput !== null &&
      `a setting must keep ${exact(100 * keepThroughput)}% of the throughput`,
    robust && "robust",
  ];
  return [
    ...workloadRows(result),
    ["Goal", limits.filter(Boolean).join("; ")],
    ...assumptionRows(result.assumptions),
  ];
}
