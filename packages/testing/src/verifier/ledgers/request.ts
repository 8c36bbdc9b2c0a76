import type { CallSite, Tracked } from "../rules/check.ts";
import type { Region } from "./memory.ts";

export interface Queue {
  readonly owner: Tracked;
  /** Undefined for a shared receive queue, whose receives complete on many CQs, in no one order. */
  readonly cq: Tracked | undefined;
  /** The shared receive queue of its queue pair, whose death ends all completions. */
  readonly srq: Tracked | undefined;
  readonly depth: number;
  /** Its latest accepted requests. It holds no more than `depth`, so any before these has ended. */
  readonly latest: Request[];
  posted: number;
  latestCompleted: number;
  /** Requests up to this number were flushed. */
  flushed: number;
  /** Its latest request, if that was deferred. */
  deferred: Request | null;
  /** The number of the call that closed its owner. */
  closedAt: number;
}

/** Stands in for the consumer's context, which need not be unique, until the completion is polled. */
export class Request {
  state: "outstanding" | "refused" | "completed" = "outstanding";
  regions: readonly Region[] = [];
  /** The number of the call that posted it. */
  postedAt = 0;
  site?: CallSite;
  readonly number: number;

  constructor(
    readonly name: string,
    readonly queue: Queue,
    readonly context: unknown,
    readonly silent: boolean,
  ) {
    this.number = ++queue.posted;
  }

  get isReceive(): boolean {
    return this.name.endsWith("Receive");
  }

  toString(): string {
    return `${this.name}, request ${this.number} of its queue,`;
  }
}
