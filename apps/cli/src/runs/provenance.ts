import type { SimulateResult, TuneResult } from "@ndkpi/experiment";
import type { Provenance, WithProvenance } from "../results/result.ts";

export interface Recording extends Provenance {
  readonly warnings: readonly string[];
}

/** Adds to a replay's result where its times came from, and the reader's warnings. */
export function withProvenance<Outcome extends SimulateResult | TuneResult>(
  outcome: Outcome,
  recording: Recording | undefined,
): WithProvenance<Outcome> {
  const { warnings = [], ...provenance } = recording ?? {};
  return {
    ...outcome,
    warnings: [...warnings, ...outcome.warnings],
    workload: { ...outcome.workload, ...provenance },
  } as unknown as WithProvenance<Outcome>;
}
