import type {
  Assumptions,
  Calibration,
  DescribedWorkload,
  InputDescription,
  Replay,
  SimulateResult,
  TuneResult,
} from "@ndkpi/experiment";

/** What only the reader of a recording knows. */
export interface Provenance {
  readonly name: string;
  readonly format: string;
  /** What its times really are. */
  readonly meaning: string;
}

export interface Described {
  readonly workload:
    | Exclude<DescribedWorkload, { kind: "recording" }>
    | (Extract<DescribedWorkload, { kind: "recording" }> & Provenance);
  readonly replay: Replay;
  readonly input?: InputDescription;
  readonly assumptions: Assumptions;
}

export type WithProvenance<Outcome> = Outcome extends unknown
  ? Omit<Outcome, "workload"> & Described
  : never;

export interface Recording extends Provenance {
  readonly warnings: readonly string[];
}

/** Adds to a replay's result where its times came from, and the reader's warnings. */
export function withProvenance<Outcome extends SimulateResult | TuneResult | Calibration>(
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
