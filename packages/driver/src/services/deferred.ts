import { DISPATCH_LEVEL } from "@ndkpi/types";
import type { Kernel, Routines } from "../kernel/kernel.ts";
import { type Task, type TaskKind, ThreadExit } from "../kernel/task.ts";
import type { Trace } from "../machine/crash.ts";
import { type Steps, unwound } from "../machine/processor.ts";
import { STACK } from "../machine/violations.ts";
import type { Dispatcher } from "./dispatcher.ts";

/** By NDKPI_WORK in shim/include/wdm/primitives.h. */
const KINDS: readonly TaskKind[] = ["DPC", "work item", "system thread"];
const ANY_CPU = 0xffff_ffff;

/** An object that the kernel will come back to. */
export interface Engagement {
  readonly address: number;
  /** Such as "timer that was set". */
  readonly what: string;
  readonly trace: Trace;
}

interface Job {
  readonly object: number;
  readonly routine: number;
  readonly kind: TaskKind;
  readonly cpu: number;
  readonly origin: Trace;
}

/** DPCs, work items, threads and timers. Each runs as `routine(object)`, where the C part unpacks the object. */
export class DeferredWork {
  readonly timers = new Map<number, Engagement>();
  readonly #queued = new Map<number, Engagement>();
  readonly #kernel: Kernel;
  readonly #dispatcher: Dispatcher;

  constructor(kernel: Kernel, dispatcher: Dispatcher) {
    this.#kernel = kernel;
    this.#dispatcher = dispatcher;
  }

  get routines(): Routines {
    const { scheduler, machine } = this.#kernel;
    const tasks = (): Task[] => [...scheduler.tasks];
    return {
      NdkpiQueue: (object, routine, kind, cpu) =>
        this.#queue({ object, routine, kind: KINDS[kind] as TaskKind, cpu, origin: machine.trace }),
      NdkpiUnqueue: (object) => this.#queued.delete(object),
      NdkpiSetTimer: (timer, delayNs, periodNs, dpc, routine, cpu) => {
        const wasSet = this.timers.has(timer);
        this.#setTimer(timer, delayNs, periodNs, {
          object: dpc,
          routine,
          kind: "DPC",
          cpu,
          origin: machine.trace,
        });
        return wasSet;
      },
      NdkpiCancelTimer: (timer) => this.timers.delete(timer),
      NdkpiIsTimerSet: (timer) => this.timers.has(timer),
      NdkpiJoinDpcs: (dpc) =>
        scheduler.join(
          tasks().filter(
            ({ baseIrql, object }) => baseIrql === DISPATCH_LEVEL && (dpc === 0 || object === dpc),
          ),
          "waits for DPCs to end",
        ),

      NdkpiThreadObject: () =>
        scheduler.current.kind === "system thread" ? scheduler.current.object : 0,
      NdkpiTaskId: () => scheduler.current.stackLimit,
      NdkpiIsTaskId: (value) => machine.heap.blockNear(value)?.kind === STACK,
      NdkpiExitThread: () =>
        unwound(() => {
          throw new ThreadExit();
        }),
    };
  }

  /** A timer or a queued object within these bytes. */
  engagementIn(start: number, length: number): Engagement | undefined {
    for (const engagements of [this.timers, this.#queued])
      for (const engagement of engagements.values())
        if (engagement.address >= start && engagement.address < start + length) return engagement;
    return undefined;
  }

  /** False if the object is queued already. */
  #queue({ object, routine, kind, cpu, origin }: Job): boolean {
    if (this.#queued.has(object)) return false;
    const entry = { address: object, what: `${kind} that was queued`, trace: origin };
    this.#queued.set(object, entry);
    const options = {
      kind,
      name: `a ${kind}`,
      origin,
      object,
      cpu: cpu === ANY_CPU ? undefined : cpu,
    };
    this.#kernel.scheduler.spawn(options, this.#runUnlessRemoved(entry, routine));
    return true;
  }

  *#runUnlessRemoved(entry: Engagement, routine: number): Steps {
    if (this.#queued.get(entry.address) !== entry) return;
    this.#queued.delete(entry.address);
    yield* this.#kernel.machine.call(routine, entry.address);
  }

  #setTimer(timer: number, delayNs: number, periodNs: number, dpc: Job): void {
    const { scheduler, machine, memory } = this.#kernel;
    const entry = { address: timer, what: "timer that was set", trace: dpc.origin };
    const expire = (): boolean => {
      if (this.timers.get(timer) !== entry) return false;
      if (memory.rightsAt(timer) === 0)
        machine.fail(
          "use-after-free",
          "This timer expired after the function that held it on its stack had returned.",
          dpc.origin,
        );
      if (periodNs > 0) scheduler.after(periodNs, expire);
      else this.timers.delete(timer);
      this.#dispatcher.signal(timer, 1);
      if (dpc.object !== 0) this.#queue(dpc);
      return true;
    };
    this.timers.set(timer, entry);
    scheduler.after(delayNs, expire);
  }
}
