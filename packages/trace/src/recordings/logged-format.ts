import type { Diagnostics } from "../diagnostics/diagnostics.ts";
import { MAX_WAITING_INTERRUPTS } from "../diagnostics/limits.ts";
import { headLines, type LineReader, readLines } from "../input/lines.ts";
import { EventLog } from "./event-log.ts";
import type { InterruptReader, InterruptTask } from "./interrupt-format.ts";
import type { SourceSink } from "./source-events.ts";

/** What a logged format's line reader works with. */
export interface Reading extends InterruptTask {
  /** The first lines of the file. */
  readonly head: readonly string[];
  readonly log: EventLog;
}

/** Drains a log, and makes events of its entries. `sinkOf` gives the sink of an entry's source. */
export type Interpreter = (
  log: EventLog,
  sinkOf: (source: number) => SourceSink,
  diagnostics: Diagnostics,
) => void;

interface LoggedFormat<Name extends string>
  extends Pick<InterruptReader<Name>, "name" | "meaning" | "whenEmpty"> {
  recognizes(head: readonly string[]): boolean;
  open(reading: Reading): LineReader;
  readonly interpret: Interpreter;
}

/** A reader in two steps: the lines go into a log, and the sorted log becomes events. */
export function loggedFormat<const Name extends string>(
  format: LoggedFormat<Name>,
): InterruptReader<Name> {
  const { recognizes, open, interpret, ...description } = format;
  return {
    ...description,
    isSimulated: false,
    recognizes: (text) => recognizes(headLines(text)),
    async read(text, task, openSource) {
      const { diagnostics } = task;
      const log = new EventLog(diagnostics);
      await readLines(text, open({ ...task, head: headLines(text), log }), diagnostics);
      const sinks: (SourceSink | undefined)[] = log.sources.names.map(() => undefined);
      const sinkOf = (source: number): SourceSink => {
        sinks[source] ??= openSource(log.sources.names[source] as string);
        return sinks[source];
      };
      interpret(log, sinkOf, diagnostics);
    },
  };
}

/** For an interpreter that pairs each interrupt with a later DPC or softirq. */
export function checkWaiting(count: number, diagnostics: Diagnostics): void {
  if (count > MAX_WAITING_INTERRUPTS)
    throw diagnostics.tooMany(MAX_WAITING_INTERRUPTS, "waiting interrupt");
}
