import type { InterruptCause, Moderation, ModerationSettings, NTSTATUS } from "@ndkpi/types";

/** A CQ as an observer sees it. The values are live: read them during the call. */
export interface ObservedCq {
  /** Counts from 1 on each host. */
  readonly id: number;
  readonly hostName: string;
  readonly cpu: number;
  readonly depth: number;
  /** How many entries it holds. */
  readonly held: number;
  /** The settings in force. */
  readonly moderation: Moderation;
  readonly nowNs: number;
}

/** The entries of one poll. The object is reused: copy what you keep. */
export interface PolledBatch {
  readonly count: number;
  /** When each entry was placed; only the first `count` are meaningful. */
  readonly placedNs: Float64Array;
  /** Entry `k` is handled at `startNs + k * completionCostNs`. */
  readonly startNs: number;
  readonly completionCostNs: number;
}

/** Hears what happens on every CQ. It must not call into the simulation, except to `hold` it. */
export interface Observer {
  created?(cq: ObservedCq): void;
  moderationCalled?(cq: ObservedCq, settings: ModerationSettings, status: NTSTATUS): void;
  /** `settings` is the very object that `moderationCalled` was given. */
  moderationApplied?(cq: ObservedCq, settings: ModerationSettings): void;
  /** `type` is an NDK_CQ_NOTIFY constant. */
  armed?(cq: ObservedCq, type: number): void;
  /** `solicited` is true for whatever matches a SOLICITED arm. */
  placed?(cq: ObservedCq, solicited: boolean): void;
  /** Follows `placed` if that entry completes a send. */
  placedSend?(cq: ObservedCq): void;
  interrupted?(cq: ObservedCq, cause: InterruptCause, tally: number, windowOpenedNs: number): void;
  /** The consumer's callback is about to run. */
  notified?(cq: ObservedCq, status: NTSTATUS): void;
  /** A poll took at least one entry. */
  polled?(cq: ObservedCq, batch: PolledBatch): void;
  resized?(cq: ObservedCq): void;
  /** The CQ overran or broke. */
  failed?(cq: ObservedCq, status: NTSTATUS): void;
  closed?(cq: ObservedCq): void;
}

type Listener = (...args: unknown[]) => void;

/** Passes each event to every observer that wants it. An event that none wants costs one test. */
export class Broadcast implements Observer {
  created: Observer["created"];
  moderationCalled: Observer["moderationCalled"];
  moderationApplied: Observer["moderationApplied"];
  armed: Observer["armed"];
  placed: Observer["placed"];
  placedSend: Observer["placedSend"];
  interrupted: Observer["interrupted"];
  notified: Observer["notified"];
  polled: Observer["polled"];
  resized: Observer["resized"];
  failed: Observer["failed"];
  closed: Observer["closed"];

  readonly #observers = new Set<Observer>();

  /** Returns a function that removes the observer. */
  add(observer: Observer): () => void {
    this.#observers.add(observer);
    this.#rewire();
    return () => {
      this.#observers.delete(observer);
      this.#rewire();
    };
  }

  #rewire(): void {
    for (const event of Object.keys(this) as (keyof Observer)[]) {
      const listeners = [...this.#observers].flatMap(
        (observer) => (observer[event] as Listener | undefined)?.bind(observer) ?? [],
      );
      const toAll: Listener = (...args) => {
        for (const listener of listeners) listener(...args);
      };
      this[event] = listeners.length > 1 ? toAll : listeners[0];
    }
  }
}
