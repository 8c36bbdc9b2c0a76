import {
  NDK_OP_FLAG_DEFER,
  NDK_OP_FLAG_INLINE,
  NDK_OP_FLAG_SILENT_SUCCESS,
  type NDK_RESULT,
  STATUS_SUCCESS,
} from "@ndkpi/types";
import {
  type Call,
  type Check,
  initiatorFlags,
  isPoll,
  type Tracked,
  type Watch,
} from "./check.ts";
import { Registrations, Snapshot } from "./send-buffers.ts";

interface Queue {
  readonly owner: Tracked;
  /** Undefined for a shared receive queue, whose receives complete on many CQs, in no one order. */
  readonly cq: Tracked | undefined;
  posted: number;
  latestCompleted: number;
  /** Requests up to this number were flushed. */
  flushed: number;
  chainIsOpen: boolean;
}

/** Stands in for the consumer's context, which need not be unique, until the completion is polled. */
class Request {
  state: "outstanding" | "refused" | "completed" = "outstanding";
  outgoing: Snapshot | null = null;
  incoming: readonly Uint8Array[] = [];
  readonly number: number;

  constructor(
    readonly name: string,
    readonly queue: Queue,
    readonly context: unknown,
    readonly silent: boolean,
  ) {
    this.number = ++queue.posted;
  }

  toString(): string {
    return `${this.name}, request ${this.number} of its queue,`;
  }
}

const DRAIN_BATCH = 256;

/** Follows every request from its post to its completion. */
export class RequestCheck implements Check {
  readonly #watch: Watch;
  readonly #registrations: Registrations;
  readonly #queues = new Map<Tracked, { receive: Queue; initiator: Queue }>();
  /** Those that must give a completion. */
  readonly #outstanding = new Set<Request>();
  readonly #deadCqs = new WeakSet<Tracked>();

  constructor(watch: Watch) {
    this.#watch = watch;
    this.#registrations = new Registrations(watch);
  }

  before(call: Call): void {
    const { name, object, args } = call;
    const queues = this.#queues.get(object);
    const flags = initiatorFlags(call);
    if (name === "NdkCloseCq" && object.state === "open")
      this.#settleAccounts(object, (request) => request.queue.owner.state === "closed");
    if (!queues) return;
    if (name === "NdkCloseQp") this.#checkChain(queues.initiator);
    if (name === "NdkFlush")
      for (const queue of Object.values(queues)) queue.flushed = queue.posted;
    if (flags === null && !name.endsWith("Receive")) return;

    const request = new Request(
      name,
      flags === null ? queues.receive : queues.initiator,
      args[1],
      ((flags ?? 0) & NDK_OP_FLAG_SILENT_SUCCESS) !== 0,
    );
    args[1] = request;
    if (request.silent) return;
    this.#watchBuffers(request, call, flags);
    this.#outstanding.add(request);
  }

  after(call: Call, returned: unknown): void {
    const [, second] = call.args;
    this.#registrations.note(call, returned);
    if (isPoll(call.name))
      for (const result of (second as NDK_RESULT[]).slice(0, returned as number))
        this.#complete(result);
    if (!(second instanceof Request)) return;
    second.queue.chainIsOpen =
      returned === STATUS_SUCCESS && ((initiatorFlags(call) ?? 0) & NDK_OP_FLAG_DEFER) !== 0;
    if (returned === STATUS_SUCCESS) return;
    second.state = "refused";
    this.#outstanding.delete(second);
  }

  ended({ name, args }: Call, _status: number, made: Tracked | undefined): void {
    if (!made || !/^NdkCreate(Qp|Srq)/.test(name)) return;
    const queueOn = (cq: unknown): Queue => ({
      owner: made,
      cq: this.#watch.tracked(cq),
      posted: 0,
      latestCompleted: 0,
      flushed: 0,
      chainIsOpen: false,
    });
    this.#queues.set(made, { receive: queueOn(args[1]), initiator: queueOn(args[2]) });
  }

  event(object: Tracked, [, status]: readonly unknown[]): void {
    if (status !== STATUS_SUCCESS) this.#deadCqs.add(object);
  }

  finish(hung: boolean): void {
    for (const { initiator } of this.#queues.values()) this.#checkChain(initiator);
    const isDue = ({ name, queue, number }: Request): boolean =>
      queue.owner.state === "closed" ||
      (hung && (number <= queue.flushed || (!name.endsWith("Receive") && !queue.chainIsOpen)));
    for (const cq of new Set([...this.#outstanding].map(({ queue }) => queue.cq))) {
      if (cq?.state === "open") this.#settleAccounts(cq, isDue);
    }
  }

  #watchBuffers(request: Request, call: Call, flags: number | null): void {
    if (flags === null || call.name === "NdkRead") {
      request.incoming = this.#registrations.viewsOf(call);
      if (request.incoming.length > 0)
        for (const { outgoing } of this.#outstanding) outgoing?.excuse(request.incoming);
    } else if (/^Ndk(Send|Write)/.test(call.name) && !(flags & NDK_OP_FLAG_INLINE)) {
      request.outgoing = new Snapshot(this.#registrations.viewsOf(call));
      for (const { incoming } of this.#outstanding)
        if (incoming.length > 0) request.outgoing.excuse(incoming);
    }
  }

  #complete(result: NDK_RESULT, seenByConsumer = true): void {
    const request = result.RequestContext;
    if (!(request instanceof Request)) return;
    result.RequestContext = request.context;
    const { queue, state } = request;
    const report = (rule: Parameters<Watch["report"]>[0], what: string): void =>
      this.#watch.report(rule, queue.owner, `${request} ${what}`);
    const succeeded = result.Status === STATUS_SUCCESS;

    if (state === "completed") report("request-completed-twice", "completed a second time");
    else if (state === "refused")
      report("request-completed-wrongly", "completed though its post had failed");
    else if (request.silent && succeeded)
      report("request-completed-wrongly", "completed though it was silent and succeeded");
    else if (queue.cq && request.number < queue.latestCompleted)
      report("request-out-of-order", `completed after request ${queue.latestCompleted}`);
    // A consumer that never polls a completion may have learnt of it from the peer's answer.
    if (seenByConsumer && succeeded && request.outgoing?.changed)
      report("send-buffer-reused", "had its buffer changed before its completion");

    request.state = "completed";
    queue.latestCompleted = Math.max(queue.latestCompleted, request.number);
    this.#outstanding.delete(request);
  }

  /** Takes what the consumer left in the CQ, and reports the requests that are due but were not there. */
  #settleAccounts(cq: Tracked, isDue: (request: Request) => boolean): void {
    if (
      this.#deadCqs.has(cq) ||
      ![...this.#outstanding].some((request) => request.queue.cq === cq && isDue(request))
    )
      return;
    const results = Array.from(
      { length: DRAIN_BATCH },
      (): NDK_RESULT => ({ Status: 0, BytesTransferred: 0, QPContext: null, RequestContext: null }),
    );
    // Bounded, in case a faulty provider never runs dry.
    for (
      let count = DRAIN_BATCH, left = this.#outstanding.size + DRAIN_BATCH * DRAIN_BATCH;
      count > 0 && left > 0;
      left -= count
    ) {
      count = cq.entries.NdkGetCqResults?.(cq.ndk, results, DRAIN_BATCH) as number;
      for (const result of results.slice(0, count)) this.#complete(result, false);
    }
    for (const request of this.#outstanding) {
      if (request.queue.cq === cq && isDue(request))
        this.#watch.report(
          "request-never-completed",
          request.queue.owner,
          `${request} never completed`,
        );
    }
  }

  #checkChain({ chainIsOpen, owner }: Queue): void {
    if (chainIsOpen)
      this.#watch.report(
        "deferred-chain-not-ended",
        owner,
        "Its last request has NDK_OP_FLAG_DEFER, so the adapter need never start it",
      );
  }
}
