import type { LossAwareDiagnostics } from "../diagnostics/loss-aware-diagnostics.ts";
import type { ByteInput } from "../input/bytes.ts";
import type { TimeHints } from "../time/hints.ts";
import type { OpenSource } from "./source-events.ts";

/** What every reader of interrupts is given. */
export interface InterruptTask {
  readonly options: TimeHints;
  readonly diagnostics: LossAwareDiagnostics;
}

/** A format of interrupts, which `analyze` reads. */
export interface InterruptReader<Name extends string> {
  /** What --format calls it. */
  readonly name: Name;
  /** One sentence: what the interrupts really are. */
  readonly meaning: string;
  /** Why a file of this format may hold no interrupts, and what to do. */
  readonly whenEmpty: string;
  /** Only a simulation records every event, and the handling of each completion. */
  readonly isSimulated: boolean;
  recognizes(input: ByteInput): boolean;
  /** Gives each source's events, in order, to a sink of its own. */
  read(input: ByteInput, task: InterruptTask, openSource: OpenSource): Promise<void>;
}

export const ARRIVALS_HINT: string =
  "If it holds arrivals, replay them with ndkpi simulate --arrivals.";
