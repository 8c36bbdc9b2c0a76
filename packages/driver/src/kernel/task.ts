import { DISPATCH_LEVEL, PASSIVE_LEVEL } from "@ndkpi/types";
import type { Trace } from "../machine/crash.ts";
import type { Context, Resumption, Steps } from "../machine/processor.ts";

/** A "request" is a thread that the test sends in: DriverEntry, an IOCTL or DriverUnload. */
export type TaskKind = "request" | "system thread" | "work item" | "DPC" | "callback";

export interface Wait {
  /** The end of a sentence, such as "waits for an event". */
  readonly what: string;
  /** The tasks that must all go on before it can end, as far as that is known. */
  blockers?(): readonly Task[];
}

export interface TaskOptions {
  readonly kind: TaskKind;
  /** Such as "a work item". */
  readonly name: string;
  /** Where it was queued. */
  readonly origin: Trace;
  readonly cpu?: number;
  /** The kernel object that it runs for, such as its KDPC. */
  readonly object?: number;
}

/** A thread or a DPC. */
export class Task implements Context {
  readonly kind: TaskKind;
  readonly name: string;
  readonly object: number;
  /** The IRQL at which it begins, and must end. */
  readonly baseIrql: number;
  readonly steps: Steps<unknown>;
  origin: Trace;
  irql: number;
  cpu: number;
  /** A bit for each CPU on which it may run. */
  affinity: number;
  wait: Wait | null = null;
  /** What it has been woken from, until it runs again. */
  endedWait: Wait | null = null;
  /** What the C part says that its next wait is for, which it knows better than the primitive. */
  purpose: string | null = null;
  /** Where it took each lock that it holds, by the lock's address. */
  readonly locks = new Map<number, Trace>();
  /** How many NDK callbacks are on its stack. */
  callbackDepth = 0;
  /** How often it has looked for something in vain, and since when. */
  polls = 0;
  pollingSinceNs = 0;
  /** Null once it has ended. */
  followers: (() => void)[] | null = [];

  stackLimit = 0;
  stackPointer = 0;
  frames: Trace = [];
  resumption: Resumption | null = null;
  routine = "";
  effort = 0;

  constructor({ kind, name, origin, cpu = 0, object = 0 }: TaskOptions, steps: Steps<unknown>) {
    const isThread = kind !== "DPC" && kind !== "callback";
    this.kind = kind;
    this.name = name;
    this.object = object;
    this.origin = origin;
    this.baseIrql = isThread ? PASSIVE_LEVEL : DISPATCH_LEVEL;
    this.irql = this.baseIrql;
    this.cpu = cpu;
    this.affinity = isThread ? -1 : 1 << cpu;
    this.steps = steps;
  }

  get hasEnded(): boolean {
    return this.followers === null;
  }

  /** It got somewhere, so it is not spinning. */
  progress(): void {
    this.effort = 0;
    this.polls = 0;
  }
}

/** Thrown to end a thread from deep in its stack. */
export class ThreadExit extends Error {}
