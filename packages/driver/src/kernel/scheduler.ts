import { DISPATCH_LEVEL, type NdkHost } from "@ndkpi/types";
import type { Trace } from "../machine/crash.ts";
import type { Machine } from "../machine/machine.ts";
import { type Answer, FUEL, type Steps } from "../machine/processor.ts";
import { STACK } from "../machine/violations.ts";
import { STACK_BYTES } from "../wasm/layout.ts";
import { wasm } from "../wasm/runtime.ts";
import { Cpus } from "./cpus.ts";
import type { Dice } from "./freedoms.ts";
import { irqlName } from "./irql.ts";
import { Task, type TaskOptions, ThreadExit, type Wait } from "./task.ts";

/** Loops and wake-ups take a little time, so that what they wait for can come. Assumptions. */
const ROUND_NS = 10;
const WAKE_NS = 50;
/** Tasks that only wake each other are polling too. This many wakes count as one time-out. */
const WAKES_PER_TIME_UP = 100;
const POLLS_AT_ONCE = 8;
const [SHORTEST_POLL_PAUSE_NS, LONGEST_POLL_PAUSE_NS] = [200, 250_000];
/** A time-out or a timer that is further away than this never comes. */
export const DAY_NS = 86_400e9;

/** A task has run for too long without getting anywhere. */
export class EndlessSpin extends Error {
  constructor(readonly task: Task) {
    super();
  }
}

/** Runs threads and DPCs, one at a time, on the host's virtual clock. */
export class Scheduler {
  /** Those that have not ended, oldest first. */
  readonly tasks = new Set<Task>();
  /** Hears each time that time alone made something run: a timer, a time-out, or a thread's spin. */
  onTimeUp: () => void = () => {};
  /** In rounds of a loop. A task that goes past it spins for ever. */
  mostEffort = Infinity;
  /** Counts the times that a task got somewhere. */
  progressCount = 0;
  #running: Task | null = null;
  readonly #machine: Machine;
  readonly #host: NdkHost;
  readonly #dice: Dice;
  readonly #cpus: Cpus;
  readonly #spareStacks: number[] = [];
  #threadCount = 0;
  #wakesWithoutProgress = 0;

  constructor(machine: Machine, host: NdkHost, dice: Dice) {
    this.#machine = machine;
    this.#host = host;
    this.#dice = dice;
    this.#cpus = new Cpus(host.cpuCount);
    machine.origin = () => this.#running?.origin ?? [];
  }

  /** Null between tasks. */
  get running(): Task | null {
    return this.#running;
  }

  /** The caller of a kernel routine. */
  get current(): Task {
    return this.#running as Task;
  }

  setIrql(irql: number): void {
    this.current.irql = irql;
    this.#machine.processor.forbidPaging(irql >= DISPATCH_LEVEL);
  }

  /** The task begins when those `after` have ended. A callback with none begins at once, if it can. */
  spawn(options: TaskOptions, steps: Steps<unknown>, after: readonly Task[] = []): Task {
    const cpu = options.cpu ?? this.#threadCount++ % this.#cpus.count;
    const task = new Task({ ...options, cpu }, steps);
    this.tasks.add(task);
    if (task.kind === "callback" && !this.#running && after.every(({ hasEnded }) => hasEnded))
      this.#run(task);
    else whenEnded(after, () => this.#ready(task));
    return task;
  }

  /** Blocks the running task until `wake`. Gives false if the time ran out first. */
  *block(reason: Wait, timeoutNs = Infinity, onTimeout: () => void = () => {}): Steps<boolean> {
    const task = this.current;
    let isInTime = true;
    const what = task.purpose ?? reason.what;
    // A wait that can time out is no part of a deadlock.
    const wait = timeoutNs > DAY_NS ? { ...reason, what } : { what };
    task.wait = wait;
    this.#checkForDeadlock(task);
    this.after(timeoutNs, () => {
      if (task.wait !== wait) return false;
      isInTime = false;
      onTimeout();
      this.wake(task);
      return true;
    });
    yield;
    task.endedWait = null;
    if (task.irql < DISPATCH_LEVEL) task.progress();
    return isInTime;
  }

  wake(task: Task): void {
    task.endedWait = task.wait;
    task.wait = null;
    this.#ready(task);
  }

  /** Blocks until each of these tasks has ended. */
  *join(tasks: readonly Task[], what: string): Steps {
    const task = this.current;
    const blockers = (): Task[] => tasks.filter(({ hasEnded }) => !hasEnded);
    if (blockers().length === 0) return;
    whenEnded(tasks, () => this.wake(task));
    yield* this.block({ what, blockers });
  }

  /** `action` says whether it was still wanted. */
  after(delayNs: number, action: () => boolean): void {
    if (delayNs > DAY_NS) return;
    this.#host.after(delayNs, () => {
      if (!action()) return;
      // Time passes by itself here, so the wakes need not grow.
      this.#wakesWithoutProgress = 0;
      this.onTimeUp();
    });
  }

  /** A point at which the seed may let others run, before the caller gets `answer`. */
  maySwitch<T extends Answer>(answer: T): T | Steps<T> {
    const delayNs = this.#dice.delayNs("thread-switch");
    return delayNs === null ? answer : this.pause(this.#wakeNs + delayNs, answer);
  }

  /** The caller has looked for something in vain. Time must pass, or it would never come. */
  afterPoll<T extends Answer>(answer: T): T | Steps<T> {
    const task = this.current;
    if (task.polls++ === 0) task.pollingSinceNs = this.#host.nowNs;
    if (task.polls % POLLS_AT_ONCE !== 0) return this.maySwitch(answer);
    // The pauses grow with the wait, so a long one takes few rounds, and ends at most an eighth late.
    const pauseNs = Math.floor((this.#host.nowNs - task.pollingSinceNs) / 8);
    return this.spin(
      Math.min(Math.max(pauseNs, SHORTEST_POLL_PAUSE_NS), LONGEST_POLL_PAUSE_NS),
      answer,
    );
  }

  /** Loops have used up the processor's fuel. */
  refuel(): Steps {
    this.current.effort += FUEL;
    return this.spin(FUEL * ROUND_NS, undefined);
  }

  /** The running task has polled a completion. */
  progress(): void {
    this.current.progress();
    this.progressCount++;
    this.#wakesWithoutProgress = 0;
  }

  /** Keeps the running task busy. */
  spin<T>(durationNs: number, answer: T): Steps<T> {
    // A system thread may be meant to spin until it is told to stop.
    if (this.current.kind === "system thread") this.onTimeUp();
    return this.pause(durationNs, answer);
  }

  *pause<T>(durationNs: number, answer: T): Steps<T> {
    const task = this.current;
    if (task.effort > this.mostEffort) throw new EndlessSpin(task);
    this.#host.after(durationNs, () => this.#run(task));
    yield;
    return answer;
  }

  #ready(task: Task): void {
    if (++this.#wakesWithoutProgress % WAKES_PER_TIME_UP === 0) this.onTimeUp();
    this.#host.after(this.#wakeNs + (this.#dice.delayNs("late-start") ?? 0), () => this.#run(task));
  }

  /** It grows while nothing comes of the wakes, as the pauses of a poll do. */
  get #wakeNs(): number {
    return WAKE_NS + Math.floor(this.#wakesWithoutProgress / WAKE_NS);
  }

  #run(task: Task): void {
    if (!this.#cpus.admit(task)) return;
    const { processor } = this.#machine;
    task.stackLimit ||= this.#spareStacks.pop() ?? this.#newStack(task);
    this.#running = task;
    processor.switchTo(task);
    this.setIrql(task.irql);
    const hasEnded = this.#step(task);
    if (hasEnded) this.#checkEnd(task);
    processor.switchTo(null);
    this.#running = null;
    if (hasEnded) this.#retire(task);
    for (const waiting of this.#cpus.leave(task)) this.#ready(waiting);
  }

  #step(task: Task): boolean {
    try {
      return task.steps.next().done === true;
    } catch (error) {
      if (error instanceof ThreadExit) return true;
      if (!(error instanceof wasm.RuntimeError)) throw error;
      const why = error.message.includes("zero")
        ? "divided by zero"
        : `raised an exception (${error.message})`;
      this.#machine.fail("bug-check", `The driver ${why}.`);
    }
  }

  #checkEnd({ name, locks, irql, baseIrql }: Task): void {
    for (const takenAt of locks.values())
      this.#machine.fail(
        "invalid-kernel-call",
        `This lock was still held when ${name} ended.`,
        takenAt,
      );
    if (irql !== baseIrql)
      this.#machine.fail(
        "irql-too-high",
        `At the end of ${name} the IRQL was ${irqlName(irql)}, and not ${irqlName(baseIrql)}.`,
      );
  }

  #retire(task: Task): void {
    const { stackLimit, stackPointer, followers } = task;
    // A thread that exits leaves frames behind.
    this.#machine.memory.setRights(stackPointer, stackLimit + STACK_BYTES - stackPointer, 0);
    this.#spareStacks.push(stackLimit);
    this.tasks.delete(task);
    task.followers = null;
    for (const follower of followers ?? []) follower();
  }

  #newStack({ origin }: Task): number {
    return this.#machine.reserve({ size: STACK_BYTES, kind: STACK, rights: 0, madeAt: origin })
      .address;
  }

  #checkForDeadlock(task: Task): void {
    const ring = pathBack(task, task, new Set());
    if (!ring) return;
    const { placeOf } = this.#machine;
    const links = ring.map((each) => `${each.name} ${each.wait?.what}, at ${placeOf(each.frames)}`);
    const what =
      ring.length === 1
        ? `Nothing but ${task.name} can end its own wait: it ${task.wait?.what}.`
        : `Each of these waits for the next:\n  ${links.join("\n  ")}`;
    // The same one of them, whichever came last.
    const traces = ring
      .map(({ frames }) => frames)
      .sort((a, b) => this.#lineOf(a) - this.#lineOf(b));
    this.#machine.fail("deadlock", what, traces[0]);
  }

  #lineOf(trace: Trace): number {
    return this.#machine.stackOf(trace)[0]?.line ?? Infinity;
  }
}

function whenEnded(tasks: readonly Task[], action: () => void): void {
  const next = tasks.find(({ hasEnded }) => !hasEnded);
  if (next) next.followers?.push(() => whenEnded(tasks, action));
  else action();
}

/** The waits that lead from one task to `goal`, if any do. */
function pathBack(from: Task, goal: Task, seen: Set<Task>): Task[] | null {
  seen.add(from);
  for (const blocker of from.wait?.blockers?.() ?? []) {
    const rest = blocker === goal ? [] : seen.has(blocker) ? null : pathBack(blocker, goal, seen);
    if (rest) return [from, ...rest];
  }
  return null;
}
