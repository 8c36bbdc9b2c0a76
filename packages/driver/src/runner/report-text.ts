import { counted } from "@ndkpi/provider/internal";
import { ALL_FREEDOMS } from "./plans.ts";
import type { DriverFailureFinding, DriverFinding, DriverReport } from "./report.ts";

/** The driver failed under some seed. The message is the whole report. */
export class DriverFailure extends Error {
  override readonly name = "DriverFailure";
  declare readonly report: DriverReport;

  /** @internal */
  constructor(report: DriverReport, cause: unknown) {
    const replay = `Replay the first with { seed: ${report.failures[0]?.seed}, runs: 1 }.`;
    super([...reportLines(report), replay].join("\n"), cause ? { cause } : {});
    // Node prints an error's values after its message, which they would push off the screen. It does not call a getter.
    Object.defineProperty(this, "report", {
      enumerable: true,
      configurable: true,
      get: () => report,
    });
  }
}

/** A report in words: its warnings, its failures, and a summary. */
export function reportLines(report: DriverReport): string[] {
  const { seed, runs, faults, files, ndkCalls, failures, warnings } = report;
  const seeds = runs === 1 ? `seed ${seed}` : `seeds ${seed} to ${seed + (runs - 1)}`;
  const counts = `${counted(failures.length, "failure")} and ${counted(warnings.length, "warning")}`;
  return [
    ...warnings.flatMap((warning) => [...findingLines("warning", warning, runs), ""]),
    ...failures.flatMap((failure) => [
      ...findingLines("error", failure, runs),
      ...indent(history(failure)),
      "",
    ]),
    `${counts} in ${counted(files.length, "file")}, under ${seeds}, ${faults ? "with" : "without"} faults. The driver made ${counted(ndkCalls, "NDK call")}.`,
  ];
}

const indent = (lines: readonly string[]): string[] => lines.map((line) => `  ${line}`);

function findingLines(
  severity: string,
  { rule, message, stack, fix, seed, seedCount }: DriverFinding,
  runs: number,
): string[] {
  const [first, ...rest] = message.split("\n");
  const frames = stack.map((frame) => `at ${frame.function} (${frame.file}:${frame.line})`);
  const seen =
    runs === 1
      ? []
      : [`Seen under ${seedCount} of ${counted(runs, "seed")}, first under seed ${seed}.`];
  return [
    `${severity} ${rule}: ${first}`,
    ...indent([...indent(frames), ...rest, `Fix: ${fix}`, ...seen]),
  ];
}

function history({
  message,
  neededFreedoms,
  causes,
  faults,
  debugOutput,
  recentCalls,
}: DriverFailureFinding): string[] {
  const section = (title: string, lines: readonly string[]): string[] =>
    lines.length > 0 ? [title, ...indent(lines)] : [];
  // A stored report may name a freedom of a later release.
  const freedoms = neededFreedoms.map((name) =>
    [name, ALL_FREEDOMS[name]].filter(Boolean).join(": "),
  );
  return [
    ...section("It needs this behaviour, which Windows and the contract allow:", freedoms),
    ...section("Faults:", faults),
    ...section(
      "What went wrong in the adapters:",
      causes.filter((cause) => !message.includes(cause)),
    ),
    ...section("DbgPrint:", debugOutput),
    ...section("Last events:", recentCalls),
  ];
}
