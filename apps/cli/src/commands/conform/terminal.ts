import type { CaseResult, ConformanceOptions, ConformanceResult } from "@ndkpi/testing";
import { counted, whole } from "../../notation/numbers.ts";

/** One fault often fails many cases, so only the first few show their calls. */
const FAILURES_WITH_CALLS = 3;

/** A stored result may lack `warnings`. */
export type ConformOutcome = Omit<ConformanceResult, "warnings"> &
  Partial<Pick<ConformanceResult, "warnings">> &
  Required<ConformanceOptions>;

export function conformanceLines(result: ConformOutcome): string[] {
  const { seed, runs, chaos, passed, failed, skipped, cases } = result;
  const seeds = runs === 1 ? `seed ${seed}` : `seeds ${seed} to ${seed + (runs - 1)}`;
  return [
    ...cases
      .filter((result) => result.status === "failed")
      .flatMap((failure, index) => failureLines(failure, index < FAILURES_WITH_CALLS, chaos)),
    ...skipLines(cases),
    `${whole(passed)} passed, ${whole(failed)} failed, ${whole(skipped)} skipped (${seeds}, ${chaos ? "with" : "no"} chaos)`,
  ];
}

function failureLines(
  { name, rule, reason, seed, findings, recentCalls }: CaseResult & { status: "failed" },
  withCalls: boolean,
  chaos: boolean,
): string[] {
  const details = [
    ...reason.trimEnd().split("\n"),
    ...new Set(findings.map(({ fix }) => `Fix: ${fix}`)),
    `Rule: ${rule}`,
    `Replay: --seed ${seed}${chaos ? " --chaos" : ""}`,
    ...(withCalls && recentCalls.length > 0 ? ["Last calls:", ...recentCalls] : []),
  ];
  return [`FAILED: ${name}`, ...details.map((line) => `  ${line}`), ""];
}

function skipLines(cases: readonly CaseResult[]): string[] {
  const reasons = cases.flatMap((result) => (result.status === "skipped" ? [result.reason] : []));
  return [...new Set(reasons)].map(
    (reason) =>
      `Skipped ${counted(reasons.filter((other) => other === reason).length, "case")}: ${reason}`,
  );
}
