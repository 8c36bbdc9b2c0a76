import type { Kernel } from "../kernel/kernel.ts";
import type { Task } from "../kernel/task.ts";
import type { Trace } from "../machine/crash.ts";
import type { Steps } from "../machine/processor.ts";
import type { Lane } from "./objects.ts";

export interface Callback {
  /** Such as "the completion routine of NdkConnect". */
  readonly name: string;
  readonly routine: number;
  /** The call that handed the routine to the provider. */
  readonly origin: Trace;
  readonly lane: Lane;
  readonly endsClose: boolean;
  /** Writes the call's outputs, just before the routine runs, and gives the routine's arguments. */
  prepare(): readonly (number | bigint)[];
}

/**
 * Runs the provider's callbacks in the driver. To the provider a callback returns at once, but the
 * scheduler may hold it up. So the promises that depend on its return are kept here: an object's
 * callbacks do not overlap, and a close ends only after the callbacks that were running.
 */
export class Callbacks {
  readonly #kernel: Kernel;
  readonly #unfinished = new Set<Task>();
  #inline: Callback | null = null;

  constructor(kernel: Kernel) {
    this.#kernel = kernel;
  }

  /** Those that the provider thinks have returned. */
  get unfinished(): Task[] {
    for (const task of this.#unfinished) if (task.hasEnded) this.#unfinished.delete(task);
    return [...this.#unfinished];
  }

  deliver(callback: Callback): void {
    const { scheduler, host } = this.#kernel;
    const { name, origin, lane, endsClose } = callback;
    const after = endsClose
      ? this.unfinished
      : lane.latest && !lane.latest.hasEnded
        ? [lane.latest]
        : [];
    if (scheduler.running && after.length === 0) {
      this.#inline = callback;
      return;
    }
    lane.latest = scheduler.spawn(
      { kind: "callback", name, origin, cpu: host.currentCpu },
      this.run(callback),
      after,
    );
    if (!lane.latest.hasEnded) this.#unfinished.add(lane.latest);
  }

  /** A completion that came inside the call. It is to run on the caller's stack, before the call returns. */
  takeInline(): Callback | null {
    const callback = this.#inline;
    this.#inline = null;
    return callback;
  }

  *run({ name, routine, prepare }: Callback): Steps {
    const { machine, scheduler } = this.#kernel;
    const task = scheduler.current;
    task.routine = "The provider";
    const args = prepare();
    if (routine === 0) machine.fail("null-access", `The provider called ${name}, which is NULL.`);
    task.callbackDepth++;
    yield* machine.call(routine, ...args);
    task.callbackDepth--;
  }
}
