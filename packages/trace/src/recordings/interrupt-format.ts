import type { AnalyzeOptions, InterruptFormat } from "../analysis/options.ts";
import type { Diagnostics } from "../diagnostics/diagnostics.ts";
import { MAX_WAITING_INTERRUPTS } from "../diagnostics/limits.ts";
import type { LossAwareDiagnostics } from "../diagnostics/loss-aware-diagnostics.ts";
import type { LineReader } from "../input/lines.ts";
import type { Entry, EventLog } from "./event-log.ts";
import type { SourceSink } from "./source-events.ts";

/** What a format's reader works with. */
export interface Reading {
  /** The first lines of the file. */
  readonly head: readonly string[];
  readonly options: AnalyzeOptions;
  readonly log: EventLog;
  readonly diagnostics: LossAwareDiagnostics;
}

/** Takes a log's entries in order of time. `sinkOf` gives the sink of an entry's source. */
export type Interpreter = (
  entries: Iterable<Entry>,
  sinkOf: (source: number) => SourceSink,
  diagnostics: Diagnostics,
) => void;

/** A text format is read in two steps: its lines go into a log, and the sorted log into events. */
export interface TextFormat {
  readonly name: InterruptFormat;
  /** One sentence: what the interrupts really are. */
  readonly meaning: string;
  /** Why a file of this format may hold no interrupts, and what to do. */
  readonly whenEmpty: string;
  recognizes(head: readonly string[]): boolean;
  open(reading: Reading): LineReader;
  readonly interpret: Interpreter;
}

export const ARRIVALS_HINT: string =
  "If it holds arrivals, replay them with ndkpi simulate --arrivals.";

/** For an interpreter that pairs each interrupt with a later DPC or softirq. */
export function checkWaiting(count: number, diagnostics: Diagnostics): void {
  if (count > MAX_WAITING_INTERRUPTS)
    throw diagnostics.tooMany(MAX_WAITING_INTERRUPTS, "waiting interrupt");
}
