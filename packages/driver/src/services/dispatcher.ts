import { DISPATCH_LEVEL } from "@ndkpi/types";
import { APC_LEVEL } from "../kernel/irql.ts";
import type { Kernel, Routines } from "../kernel/kernel.ts";
import type { Task } from "../kernel/task.ts";
import type { Trace } from "../machine/crash.ts";
import type { Steps } from "../machine/processor.ts";

const STATUS_TIMEOUT = 0x102;
const [MARK_OFFSET, STATE_OFFSET] = [2, 4];
/** What the C part writes in the header of each object that it initialises. */
const MARK = 0x4b;
const [MUTEX, THREAD] = [2, 6];

/** By DISPATCHER_HEADER.Type. A wait that is satisfied takes one from an object that `isConsumed`. */
const TYPES: Readonly<Record<number, { name: string; isConsumed: boolean }>> = {
  0: { name: "an event", isConsumed: false },
  1: { name: "an event", isConsumed: true },
  [MUTEX]: { name: "a mutex", isConsumed: true },
  5: { name: "a semaphore", isConsumed: true },
  [THREAD]: { name: "a thread", isConsumed: false },
  8: { name: "a timer", isConsumed: false },
  9: { name: "a timer", isConsumed: true },
};

interface Waiter {
  readonly task: Task;
  readonly objects: readonly number[];
  readonly needsAll: boolean;
  readonly trace: Trace;
  status: number;
}

/** The objects that a thread can wait for: events, semaphores, mutexes, timers and threads. */
export class Dispatcher {
  readonly #kernel: Kernel;
  readonly #waiters = new Set<Waiter>();
  readonly #mutexOwners = new Map<number, Task>();

  constructor(kernel: Kernel) {
    this.#kernel = kernel;
  }

  get routines(): Routines {
    const { memory, scheduler } = this.#kernel;
    return {
      NdkpiSignal: (object, state) => this.signal(this.#checked(object), state),
      NdkpiReadState: (object) => scheduler.afterPoll(this.#stateOf(this.#checked(object))),
      NdkpiReleaseMutex: (mutex) => this.#releaseMutex(this.#checked(mutex)),
      NdkpiWait: (count, array, needsAll, timeoutNs) => {
        const objects = Array.from({ length: count }, (_, index) =>
          this.#checked(memory.pointer(array + 8 * index)),
        );
        return this.#wait(objects, needsAll !== 0, timeoutNs < 0 ? Infinity : timeoutNs);
      },
    };
  }

  /** Satisfies waits at once, as Windows does, so clearing the object again loses none. Returns the old state. */
  signal(object: number, state: number): number {
    const old = this.#stateOf(object);
    this.#setState(object, state);
    for (const waiter of state > 0 ? this.#waiters : []) {
      if (!waiter.objects.includes(object) || !this.#trySatisfy(waiter)) continue;
      this.#waiters.delete(waiter);
      this.#kernel.scheduler.wake(waiter.task);
    }
    return old;
  }

  #wait(objects: readonly number[], needsAll: boolean, timeoutNs: number): number | Steps<number> {
    const kernel = this.#kernel;
    if (timeoutNs === 0) kernel.requireAtMost(DISPATCH_LEVEL);
    else kernel.requireAtMost(APC_LEVEL);
    const waiter = {
      task: kernel.scheduler.current,
      objects,
      needsAll,
      trace: kernel.machine.trace,
      status: STATUS_TIMEOUT,
    };
    return this.#trySatisfy(waiter) || timeoutNs === 0
      ? kernel.scheduler.afterPoll(waiter.status)
      : this.#block(waiter, timeoutNs);
  }

  *#block(waiter: Waiter, timeoutNs: number): Steps<number> {
    const { objects, needsAll } = waiter;
    const name =
      objects.length === 1
        ? TYPES[this.#typeOf(objects[0] as number)]?.name
        : `${needsAll ? "all" : "one"} of ${objects.length} objects`;
    const wait = {
      what: objects.length === 0 ? "sleeps" : `waits for ${name}`,
      blockers: () =>
        needsAll || objects.length === 1
          ? objects.flatMap((object) => this.#ownerOf(object) ?? [])
          : [],
    };
    this.#waiters.add(waiter);
    yield* this.#kernel.scheduler.block(wait, timeoutNs, () => this.#waiters.delete(waiter));
    if (waiter.status === STATUS_TIMEOUT && objects.length > 0) this.#kernel.onTimeout(timeoutNs);
    return waiter.status;
  }

  #trySatisfy(waiter: Waiter): boolean {
    const { task, objects, needsAll, trace } = waiter;
    const isReady = (object: number): boolean =>
      this.#stateOf(object) > 0 || this.#mutexOwners.get(object) === task;
    const index = objects.findIndex(isReady);
    if (index < 0 || (needsAll && !objects.every(isReady))) return false;
    for (const object of needsAll ? objects : objects.slice(index, index + 1)) {
      const type = this.#typeOf(object);
      if (TYPES[type]?.isConsumed) this.#setState(object, this.#stateOf(object) - 1);
      if (type !== MUTEX) continue;
      this.#mutexOwners.set(object, task);
      task.locks.set(object, trace);
    }
    waiter.status = index;
    return true;
  }

  #releaseMutex(mutex: number): number {
    const task = this.#kernel.scheduler.current;
    if (this.#mutexOwners.get(mutex) !== task)
      this.#kernel.misuse("was given a mutex that the caller does not hold");
    const state = this.#stateOf(mutex) + 1;
    if (state > 0) {
      this.#mutexOwners.delete(mutex);
      task.locks.delete(mutex);
    }
    return this.signal(mutex, state);
  }

  #ownerOf(object: number): Task | undefined {
    if (this.#typeOf(object) !== THREAD) return this.#mutexOwners.get(object);
    return [...this.#kernel.scheduler.tasks].find((task) => task.object === object);
  }

  #checked(object: number): number {
    const { memory } = this.#kernel;
    memory.check(object, 8, "write");
    if (memory.uint8(object + MARK_OFFSET) === MARK && TYPES[this.#typeOf(object)]) return object;
    return this.#kernel.misuse("was given an object that is not initialised");
  }

  #typeOf(object: number): number {
    return this.#kernel.memory.data.getUint8(object);
  }

  #stateOf(object: number): number {
    return this.#kernel.memory.data.getInt32(object + STATE_OFFSET, true);
  }

  #setState(object: number, state: number): void {
    this.#kernel.memory.data.setInt32(object + STATE_OFFSET, state, true);
  }
}
