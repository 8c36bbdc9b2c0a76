import { TextMemo } from "../../input/text-memo.ts";
import type { EventLog } from "../../recordings/event-log.ts";
import { checkWaiting, type Interpreter } from "../../recordings/logged-format.ts";
import { withoutZeroFraction } from "../../time/number-style.ts";
import type { Timestamp } from "../../time/timestamp.ts";

/** One run of an ISR or a DPC, or a fragment of one. A text is empty where the file lacks it. */
export interface Routine {
  readonly isInterrupt: boolean;
  readonly cpu: string;
  readonly vector: string;
  readonly messageIndex: string;
  readonly module: string;
  readonly function: string;
  /** NaN where the file lacks it. */
  readonly durationNs: number;
  /** What further rows of the same time, CPU and source are. */
  readonly repeats: "other runs" | "fragments" | "copies";
}

/** Bounds the state that is kept for each CPU, whatever the column holds. */
const CPU_MASK: number = 0xfff;
const KINDS = ["dpc", "other runs", "fragments", "copies"] as const;

/** Logs the rows of WPA and xperf. An entry's values are its CPU, its module and its duration. */
export class RoutineLog {
  readonly #log: EventLog;
  readonly #modules: TextMemo<number> = new TextMemo();

  constructor(log: EventLog) {
    this.#log = log;
  }

  add(time: Timestamp, line: number, routine: Routine): void {
    const { isInterrupt, cpu, module, durationNs, repeats } = routine;
    const { sources } = this.#log;
    // A module is numbered like a source, but no event ever opens it as one.
    const moduleNumber =
      this.#modules.get(module) ?? this.#modules.keep(module, sources.numberOf(`!${module}`, line));
    this.#log.add(time, line, {
      kind: KINDS.indexOf(isInterrupt ? repeats : "dpc"),
      source: isInterrupt ? sources.numberOf(sourceName(routine), line) : 0,
      values: [Number(withoutZeroFraction(cpu)) & CPU_MASK, moduleNumber, durationNs],
    });
  }
}

function sourceName(routine: Routine): string {
  const { module } = routine;
  const vector = withoutZeroFraction(routine.vector);
  const messageIndex = withoutZeroFraction(routine.messageIndex);
  const interrupt = joined(
    vector && `vector ${vector}`,
    " ",
    Number(messageIndex) > 0 ? `message ${messageIndex}` : "",
  );
  return joined(interrupt, " ", joined(module, "!", routine.function)) || "all interrupts";
}

function joined(left: string, separator: string, right: string): string {
  return left && right ? left + separator + right : left || right;
}

interface Run {
  readonly source: number;
  readonly atNs: number;
  handlerNs: number;
}

/** Neither tool ties a DPC to its ISR, so it is the next one of the same module on the same CPU. */
export const interpretWindowsEvents: Interpreter = (log, sinkOf, diagnostics) => {
  const latest = new Map<number, Run>();
  const awaitingDpc = new Map<number, Run>();
  const close = ({ source, atNs, handlerNs }: Run): void => {
    if (handlerNs >= 0) sinkOf(source)({ kind: "serviced", atNs, handlerNs });
  };

  log.drain(({ atNs, kind, source, values }) => {
    const [cpu, module, durationNs] = values;
    const key = module * (CPU_MASK + 1) + cpu;
    const previous = latest.get(cpu);
    if (KINDS[kind] === "dpc") {
      const run = awaitingDpc.get(key);
      if (run) sinkOf(run.source)({ kind: "serviced", atNs, dpcDelayNs: atNs - run.atNs });
      awaitingDpc.delete(key);
    } else if (
      KINDS[kind] !== "other runs" &&
      previous?.atNs === atNs &&
      previous.source === source
    ) {
      if (KINDS[kind] === "fragments") previous.handlerNs += durationNs;
    } else {
      if (previous) close(previous);
      const run = { source, atNs, handlerNs: durationNs };
      latest.set(cpu, run);
      checkWaiting(awaitingDpc.set(key, run).size, diagnostics);
      sinkOf(source)({ kind: "interrupt", atNs });
    }
  });
  latest.forEach(close);
};
