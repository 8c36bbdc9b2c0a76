import type { NdkHost, NTSTATUS } from "@ndkpi/types";
import type { Trace } from "../machine/crash.ts";
import type { Machine } from "../machine/machine.ts";
import type { Memory } from "../machine/memory.ts";
import type { Routine } from "../machine/processor.ts";
import { DebugOutput } from "./debug-output.ts";
import type { Dice } from "./freedoms.ts";
import { irqlName } from "./irql.ts";
import { Scheduler } from "./scheduler.ts";
import type { Shortages } from "./shortages.ts";

export type Routines = Readonly<Record<string, Routine>>;

/** A call that failed, which may be why DriverEntry does. */
export interface Refusal {
  readonly why: string;
  readonly trace: Trace;
}

/** What all services of one run share. */
export class Kernel {
  readonly memory: Memory;
  readonly scheduler: Scheduler;
  readonly output = new DebugOutput();
  /** The latest of each status. The last entry is the latest of all. */
  readonly refusals = new Map<NTSTATUS, Refusal>();
  /** Hears of each wait for an object that has timed out, on the stack of its thread. */
  onTimeout: (timeoutNs: number) => void = () => {};
  /** The stack of every call that failed. */
  readonly refusedCalls = new WeakSet<Trace>();

  constructor(
    readonly machine: Machine,
    readonly host: NdkHost,
    readonly dice: Dice,
    readonly shortages: Shortages,
  ) {
    this.memory = machine.memory;
    this.scheduler = new Scheduler(machine, host, dice);
  }

  requireAtMost(limit: number, condition = ""): void {
    const { irql, locks } = this.scheduler.current;
    if (irql <= limit) return;
    const [takenAt] = locks.values();
    const cause = takenAt
      ? `The caller holds the lock that it took at ${this.machine.placeOf(takenAt)}`
      : `The caller runs in ${this.scheduler.current.name}`;
    this.machine.fail(
      "irql-too-high",
      `${this.machine.routine} was called${condition} at ${irqlName(irql)}, above ${irqlName(limit)}. ${cause}.`,
    );
  }

  misuse(what: string): never {
    this.machine.fail("invalid-kernel-call", `${this.machine.routine} ${what}.`);
  }

  /** Returns the status. */
  refuse(status: NTSTATUS, why: string, trace: Trace = this.machine.trace): NTSTATUS {
    this.refusals.delete(status);
    this.refusals.set(status, { why, trace });
    this.refusedCalls.add(trace);
    return status;
  }
}
