import { availableParallelism } from "node:os";
import { setImmediate as nextTurn } from "node:timers/promises";
import { ClockRangeError, OptionError } from "@ndkpi/rnic";
import type { Piscina } from "piscina";
import * as z from "zod";
import type { Subject } from "./subject.ts";
import { runTask, type TaskInput, type TaskName, type TaskOutput } from "./tasks.ts";
import { WORKER_PATH } from "./worker-path.ts";

export interface Progress {
  /** Pieces of work. The total grows as a search goes on. */
  readonly done: number;
  readonly total: number;
}

export interface PoolOptions {
  /** Default: one for each core, up to 8, and none for a search that is over before they would start. */
  readonly threads?: number;
  /** Stops the search, which then rejects. */
  readonly signal?: AbortSignal;
  readonly onProgress?: (progress: Progress) => void;
}

export type Reply = { output: unknown } | { error: Error; errorName: string };

export const threadsSchema = z.int().min(0).max(256).optional();

const MOST_THREADS = 8;
/** Completions times settings that take about as long as starting threads does. */
const WORK_WORTH_THREADS = 3e7;

/** Runs tasks on a pool of threads, or on this one. */
export class Workers {
  readonly #pool: Piscina | null;
  readonly #options: PoolOptions;
  readonly #progress = { done: 0, total: 0 };
  #queue: Promise<unknown> = Promise.resolve();

  private constructor(pool: Piscina | null, options: PoolOptions) {
    this.#pool = pool;
    this.#options = options;
    options.signal?.addEventListener("abort", this.close);
  }

  static async start(expectedWork: number, options: PoolOptions): Promise<Workers> {
    const threads =
      options.threads ??
      (expectedWork < WORK_WORTH_THREADS ? 0 : Math.min(MOST_THREADS, availableParallelism()));
    if (threads === 0) return new Workers(null, options);
    const { Piscina } = await import("piscina");
    // Without the caller's Node flags: a thread refuses some, such as --input-type.
    return new Workers(
      new Piscina({
        filename: WORKER_PATH,
        minThreads: threads,
        maxThreads: threads,
        execArgv: [],
      }),
      options,
    );
  }

  async run<Name extends TaskName>(
    name: Name,
    subject: Subject,
    input: TaskInput<Name>,
  ): Promise<TaskOutput<Name>> {
    const { signal, onProgress } = this.#options;
    const task = { name, subject, input };
    this.#progress.total++;
    try {
      signal?.throwIfAborted();
      const output = await (this.#pool?.run(task).then(unwrap) ??
        this.#runHere(() => runTask(task)));
      this.#progress.done++;
      onProgress?.({ ...this.#progress });
      return output as TaskOutput<Name>;
    } catch (error) {
      throw signal?.aborted ? signal.reason : error;
    }
  }

  readonly close = async (): Promise<void> => {
    this.#options.signal?.removeEventListener("abort", this.close);
    await this.#pool?.destroy();
  };

  /** One at a time, with a turn of the event loop between, in which an abort can arrive. */
  #runHere(work: () => Promise<unknown>): Promise<unknown> {
    const done = this.#queue
      .then(() => nextTurn(undefined, { signal: this.#options.signal }))
      .then(work);
    this.#queue = done.catch(() => {});
    return done;
  }
}

function unwrap(reply: Reply): unknown {
  if ("output" in reply) return reply.output;
  if (reply.errorName === "OptionError") throw new OptionError(reply.error.message);
  throw reply.errorName === "ClockRangeError"
    ? new ClockRangeError(reply.error.message)
    : reply.error;
}
