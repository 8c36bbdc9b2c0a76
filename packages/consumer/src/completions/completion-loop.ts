import {
  type NDK_CQ,
  type NDK_RESULT_EX,
  type NdkHost,
  NdkOperationTypeReceiveAndInvalidate,
  type NTSTATUS,
  PASSIVE_LEVEL,
  STATUS_BUFFER_OVERFLOW,
  STATUS_SUCCESS,
} from "@ndkpi/types";
import { COMPLETIONS_PER_RUN } from "../moderation/moderation-policy.ts";
import { explained, NdkError } from "../resources/ndk-error.ts";
import type { ParentAdapter } from "../resources/parents.ts";
import { blankResult } from "./completion.ts";

/** The context of a request that this API posted for itself. No user sees its completion. */
export const OWN_REQUEST: unique symbol = Symbol("the consumer API's own request");

/** How to poll and arm. */
export interface Demand {
  readonly pollBatch: number;
  readonly armType: number;
  readonly dpcBudget: number;
  readonly spinNs: number;
}

/** Someone who waits for completions. */
export interface Taker {
  readonly demand: Demand;
  /** Whether it wants every batch, or only the next. */
  readonly stays: boolean;
  take(results: readonly NDK_RESULT_EX[], count: number): void;
  /** The CQ closed (null) or died, or `take` threw. */
  end(error: NdkError | null): void;
}

interface Ending {
  readonly error: NdkError | null;
}

/**
 * Polls until a poll finds nothing, and only then arms. That loses no wake-up: a completion placed
 * between the empty poll and the arm is new, and NDKPI makes a new entry satisfy an arm at once.
 */
export class CompletionLoop {
  /** Told how many completions each run of the handler took. */
  onRun: ((completions: number) => void) | null = null;
  mayHoldOwnRequests = false;
  readonly #host: NdkHost;
  readonly #cq: NDK_CQ;
  readonly #revocations: ParentAdapter["revocations"];
  readonly #results: NDK_RESULT_EX[] = [];
  readonly #takers: Taker[] = [];
  #sleepers: Pick<Taker, "end">[] = [];
  #cpu: number;
  #takenInRun = 0;
  #takenInDpc = 0;
  /** Whether the last poll found entries. Only then is a spin worth its time. */
  #isWarm = false;
  /** "handling" lasts from a poll that found entries until the CPU is asked for the next. */
  #state: "idle" | "handling" | "queued" | "armed" = "idle";
  /** The close or death of the CQ. */
  #ending: Ending | null = null;
  #outages: Ending[] = [];

  constructor({ host, revocations }: ParentAdapter, cq: NDK_CQ, cpu: number) {
    this.#host = host;
    this.#revocations = revocations;
    this.#cq = cq;
    this.#cpu = cpu;
  }

  /** Takes up to `limit` entries into a reused array, which `results` returns. */
  poll(limit: number): number {
    const error = this.#stoppage?.error;
    if (error) throw error;
    while (this.#results.length < limit) this.#results.push(blankResult());
    let count = this.#cq.Dispatch.NdkGetCqResultsEx(this.#cq, this.#results, limit);
    if (this.mayHoldOwnRequests && count > 0) {
      count = this.#dropOwnRequests(count);
      // Only an empty CQ may give 0, since that is the sign to arm.
      if (count === 0) return this.poll(limit);
    }
    if (this.#revocations.size > 0) this.#noteRevocations(count);
    this.#takenInRun += count;
    if (count === 0 || this.#takenInRun >= COMPLETIONS_PER_RUN) this.#endRun();
    return count;
  }

  get results(): readonly NDK_RESULT_EX[] {
    return this.#results;
  }

  add(taker: Taker): void {
    if (this.#stoppage) {
      taker.end(this.#stoppage.error);
      return;
    }
    this.#takers.push(taker);
    if (this.#state === "idle") this.#step();
    else if (this.#state === "handling") this.#queueStep();
  }

  /** Arms by hand. `sleeper` hears of the next callback, or of the end. */
  arm(armType: number, sleeper: Pick<Taker, "end">): void {
    if (this.#stoppage) {
      sleeper.end(this.#stoppage.error);
      return;
    }
    this.#sleepers.push(sleeper);
    this.#cq.Dispatch.NdkArmCq(this.#cq, armType);
  }

  onNotification(status: NTSTATUS): void {
    if (status !== STATUS_SUCCESS) {
      const death = new NdkError(status, "The CQ is dead, and so are its queue pairs");
      this.end(status === STATUS_BUFFER_OVERFLOW ? explained(death, this.#host, this.#cq) : death);
      return;
    }
    this.#cpu = this.#host.currentCpu;
    this.#takenInDpc = 0;
    if (this.#sleepers.length > 0)
      for (const sleeper of this.#sleepers.splice(0)) sleeper.end(null);
    if (this.#state === "armed") this.#step();
  }

  end(error: NdkError | null): void {
    this.#ending ??= { error };
    this.#dismissAll(error);
  }

  /** Fails every wait and poll with `error`, until the function that it returns is called. */
  suspend(error: NdkError): () => void {
    const outage = { error };
    this.#outages.push(outage);
    // The next taker may need a wider arm.
    if (this.#state === "armed") this.#state = "idle";
    this.#dismissAll(error);
    return () => {
      this.#outages = this.#outages.filter((other) => other !== outage);
    };
  }

  get #stoppage(): Ending | undefined {
    return this.#ending ?? this.#outages[0];
  }

  #noteRevocations(count: number): void {
    for (let index = 0; index < count; index++) {
      const result = this.#results[index] as NDK_RESULT_EX;
      if (result.Status === STATUS_SUCCESS && result.Type === NdkOperationTypeReceiveAndInvalidate)
        this.#revocations.get(result.TypeSpecificCompletionOutput)?.();
    }
  }

  #dismissAll(error: NdkError | null): void {
    for (const waiter of [...this.#takers.splice(0), ...this.#sleepers.splice(0)])
      waiter.end(error);
  }

  #dropOwnRequests(count: number): number {
    const results = this.#results;
    let kept = 0;
    for (let index = 0; index < count; index++) {
      const result = results[index] as NDK_RESULT_EX;
      if (result.RequestContext === OWN_REQUEST) continue;
      results[index] = results[kept] as NDK_RESULT_EX;
      results[kept++] = result;
    }
    return kept;
  }

  #endRun(): void {
    const taken = this.#takenInRun;
    this.#takenInRun = 0;
    if (taken > 0) this.onRun?.(taken);
  }

  #queueStep(): void {
    this.#state = "queued";
    this.#takenInDpc = 0;
    this.#host.defer(this.#step, 0, this.#cpu);
  }

  #resumeStep(): void {
    this.#state = "queued";
    if (this.#host.resume) this.#host.resume(this.#step, this.#cpu);
    else this.#host.defer(this.#step, 0, this.#cpu);
  }

  #spin(limitNs: number): void {
    this.#state = "queued";
    this.#isWarm = false;
    this.#takenInDpc = 0;
    this.#host.spin?.(this.#cq, limitNs, this.#step);
  }

  readonly #step = (): void => {
    const taker = this.#takers[0];
    if (!taker) {
      this.#state = "idle";
      return;
    }
    const { pollBatch, armType, dpcBudget, spinNs } = taker.demand;
    const allowance = dpcBudget - this.#takenInDpc;
    if (allowance <= 0) {
      this.#queueStep();
      return;
    }
    const count = this.poll(Math.min(pollBatch, allowance));
    if (count > 0) this.#hand(taker, count);
    else if (spinNs > 0 && this.#isWarm) this.#spin(spinNs);
    else {
      this.#state = "armed";
      this.#cq.Dispatch.NdkArmCq(this.#cq, armType);
    }
  };

  #hand(taker: Taker, count: number): void {
    this.#isWarm = true;
    this.#takenInDpc += count;
    if (!taker.stays) this.#takers.shift();
    const goesOn = this.#takers.length > 0;
    const { spinNs } = taker.demand;
    const isPollingThread = spinNs > 0 && this.#host.currentIrql === PASSIVE_LEVEL;
    if (!goesOn) this.#state = "handling";
    else if (isPollingThread) this.#state = "queued";
    else this.#resumeStep();
    try {
      taker.take(this.#results, count);
    } catch (error) {
      this.#dismiss(taker, error);
    }
    // Only now, so that the thread first does the work that the handler gave it.
    if (goesOn && isPollingThread) this.#spin(spinNs);
  }

  /** A handler's post fails whenever a connection has just broken, and its owner must hear of it. */
  #dismiss(taker: Taker, error: unknown): void {
    if (!(error instanceof NdkError)) throw error;
    if (this.#takers[0] === taker) this.#takers.shift();
    taker.end(error);
  }
}
