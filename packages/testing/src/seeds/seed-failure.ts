import { FREEDOMS, type Freedom } from "@ndkpi/provider";
import type { Finding } from "../verifier/finding.ts";
import type { Run } from "./one-run.ts";

const MOST_FINDINGS_SHOWN = 5;

/** A seed under which a test hung, broke a rule or threw. Its message is the whole report. */
export class SeedFailure extends Error {
  override readonly name = "SeedFailure";
  readonly seed: number;
  declare readonly findings: readonly Finding[];
  /** The freedoms of chaos without which this seed passes. Empty if it fails without chaos too. */
  readonly neededFreedoms: readonly Freedom[];

  /** @internal */
  constructor(seed: number, run: Run, neededFreedoms: readonly Freedom[]) {
    super(reportOf(seed, run, neededFreedoms), run.thrown ? { cause: run.thrown.error } : {});
    this.seed = seed;
    // Node prints an error's values after its message, which they would push off the screen. It does not call a getter.
    const { findings } = run;
    Object.defineProperty(this, "findings", {
      enumerable: true,
      configurable: true,
      get: () => findings,
    });
    this.neededFreedoms = neededFreedoms;
  }
}

function reportOf(
  seed: number,
  { thrown, findings, lastEvents, freedomsUsed, faults, causes, limitsLowered }: Run,
  needed: readonly Freedom[],
): string {
  const errorsFirst = findings.toSorted(
    (a, b) => Number(b.severity === "error") - Number(a.severity === "error"),
  );
  const [worst] = errorsFirst;
  const used = Object.entries(freedomsUsed).map(([freedom, times]) => `${freedom} × ${times}`);
  const section = (title: string, lines: readonly string[]): string[] =>
    lines.length > 0 ? [[title, ...lines].join("\n  ")] : [];
  const more = findings.length - MOST_FINDINGS_SHOWN;
  const said = thrown
    ? [thrown.error instanceof Error ? thrown.error.message : String(thrown.error)]
    : [];

  return [
    `Seed ${seed} fails. Replay it with { seed: ${seed}, runs: 1 }.`,
    ...said,
    ...section(
      "What went wrong in the adapters:",
      causes.filter((cause) => !said[0]?.includes(cause)),
    ),
    ...errorsFirst
      .slice(0, MOST_FINDINGS_SHOWN)
      .map(
        ({ severity, rule, object, atNs, message, fix }) =>
          `${severity} ${rule}: ${object}, at ${atNs} ns\n  ${message}\n  Fix: ${fix}`,
      ),
    ...(more > 0 ? [`And ${more} more findings.`] : []),
    ...section(
      "It fails because of this behaviour, which the contract allows any provider:",
      needed.map((freedom) => `${freedom}: ${FREEDOMS[freedom]}`),
    ),
    ...(used.length > 0
      ? [
          `Chaos used ${used.join(", ")}.${needed.length > 0 ? "" : " None of these is the cause: the seed also fails without them."}`,
        ]
      : []),
    ...section(
      "Faults:",
      faults.map(({ atNs, description }) => `at ${atNs} ns, ${description}`),
    ),
    ...section("The seed lowered these limits:", limitsLowered),
    ...section("Last events:", worst?.severity === "error" ? worst.recentCalls : lastEvents),
  ].join("\n\n");
}
