import {
  NDK_OP_FLAG_DEFER,
  NDK_OP_FLAG_SILENT_SUCCESS,
  type NDK_RESULT,
  STATUS_ACCESS_VIOLATION,
  STATUS_SUCCESS,
} from "@ndkpi/types";
import type { Connections } from "../ledgers/connections.ts";
import { addressOf, type Memory } from "../ledgers/memory.ts";
import { type Queue, Request } from "../ledgers/request.ts";
import { SendBuffers } from "../ledgers/send-buffers.ts";
import {
  type Call,
  type Check,
  initiatorFlags,
  isClose,
  isPoll,
  type Tracked,
  type Watch,
} from "../rules/check.ts";
import { checkedSges } from "./buffers.ts";
import type { MappingCheck } from "./mappings.ts";

const DRAIN_BATCH = 256;

/** Follows every request from its post to its completion. */
export class RequestCheck implements Check {
  readonly #watch: Watch;
  readonly #memory: Memory;
  readonly #connections: Connections;
  readonly #mappings: MappingCheck;
  readonly #buffers = new SendBuffers();
  readonly #queues = new Map<Tracked, { receive: Queue; initiator: Queue }>();
  /** Those that must give a completion. */
  readonly #outstanding = new Set<Request>();
  /** CQs and shared receive queues that have reported their death. */
  readonly #dead = new WeakSet<Tracked>();

  constructor(watch: Watch, memory: Memory, connections: Connections, mappings: MappingCheck) {
    this.#connections = connections;
    this.#watch = watch;
    this.#memory = memory;
    this.#mappings = mappings;
  }

  before(call: Call): void {
    const { name, object, args } = call;
    const queues = this.#queues.get(object);
    const flags = initiatorFlags(call);
    if (name === "NdkCloseCq" && object.state === "open")
      this.#settleAccounts(object, (request) => request.queue.owner.state === "closed");
    if (!queues) return;
    if (name === "NdkCloseQp") this.#checkChain(queues.initiator);
    if (isClose(name))
      for (const queue of Object.values(queues)) queue.closedAt = this.#watch.calls.latest;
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
    request.postedAt = this.#watch.calls.latest;
    request.site = call.site;
    request.regions = checkedSges(call).flatMap((sge) => this.#memory.regionFor(sge) ?? []);
    this.#buffers.watch(request, this.#viewsOf(call));
    if (!request.silent) this.#outstanding.add(request);
  }

  after(call: Call, returned: unknown): void {
    const [, second] = call.args;
    if (isPoll(call.name))
      for (const result of (second as NDK_RESULT[]).slice(0, returned as number)) {
        const request = this.#complete(result);
        if (request) this.#mappings.onPolled(request, result, call.name.endsWith("Ex"));
      }
    if (!(second instanceof Request)) return;
    const isDeferred = ((initiatorFlags(call) ?? 0) & NDK_OP_FLAG_DEFER) !== 0;
    second.queue.deferred = returned === STATUS_SUCCESS && isDeferred ? second : null;
    if (returned === STATUS_SUCCESS) {
      this.#mappings.onPosted(second, call);
      if (!second.isReceive) this.#takeSlot(second);
      return;
    }
    second.state = "refused";
    this.#buffers.release(second);
    this.#outstanding.delete(second);
  }

  ended(call: Call, status: number, made: Tracked | undefined): void {
    const { name, args } = call;
    const stopped = this.#connections.stoppedBy(call, status);
    if (stopped) this.#buffers.releaseAllOf(stopped);
    if (!made || !/^NdkCreate(Qp|Srq)/.test(name)) return;
    const srq = name === "NdkCreateQpWithSrq" ? this.#watch.tracked(args[3]) : undefined;
    const queueOn = (cq: unknown, depth: unknown): Queue => ({
      owner: made,
      cq: this.#watch.tracked(cq),
      srq,
      depth: depth as number,
      latest: [],
      posted: 0,
      latestCompleted: 0,
      flushed: 0,
      deferred: null,
      closedAt: Infinity,
    });
    this.#queues.set(made, { receive: queueOn(args[1], 0), initiator: queueOn(args[2], args[5]) });
  }

  event(object: Tracked, [, status]: readonly unknown[]): void {
    if (status !== STATUS_SUCCESS) this.#dead.add(object);
  }

  finish(hung: boolean): void {
    for (const { initiator } of this.#queues.values()) this.#checkChain(initiator);
    const isDue = ({ isReceive, queue, number }: Request): boolean =>
      queue.owner.state === "closed" ||
      (hung && (number <= queue.flushed || (!isReceive && !queue.deferred)));
    for (const cq of new Set([...this.#outstanding].map(({ queue }) => queue.cq))) {
      if (cq?.state === "open") this.#settleAccounts(cq, isDue);
    }
  }

  /** The provider has accepted `request`, so the one a whole queue before it has ended. */
  #takeSlot(request: Request): void {
    const { latest, depth, latestCompleted, owner } = request.queue;
    const ended = latest.push(request) > depth ? latest.shift() : undefined;
    if (ended) this.#buffers.release(ended);
    if (ended?.silent && ended.number > latestCompleted)
      this.#watch.report(
        "silent-slots-not-freed",
        owner,
        `${request} took the slot of a silent request in a queue of ${depth}, before any later completion was polled. On many adapters that queue is still full`,
      );
  }

  /** The bytes that a call names, where only the consumer and its own requests may change them. */
  #viewsOf(call: Call): Uint8Array[] {
    return checkedSges(call).flatMap((sge) => {
      const registration = this.#memory.regionFor(sge)?.registration;
      if (!registration?.watchedBytes || addressOf(sge) < registration.address) return [];
      const offset = Number(addressOf(sge) - registration.address);
      return [registration.watchedBytes.subarray(offset, offset + sge.Length)];
    });
  }

  /** Returns the request, if the completion is of one that the verifier saw posted. */
  #complete(result: NDK_RESULT, seenByConsumer = true): Request | null {
    const request = result.RequestContext;
    if (!(request instanceof Request)) return null;
    result.RequestContext = request.context;
    const { queue, state } = request;
    const report = (rule: Parameters<Watch["report"]>[0], what: string): void =>
      this.#watch.report(rule, queue.owner, `${request} ${what}`, { site: request.site });
    const succeeded = result.Status === STATUS_SUCCESS;

    if (state === "completed") report("request-completed-twice", "completed a second time");
    else if (state === "refused")
      report("request-completed-wrongly", "completed though its post had failed");
    else if (request.silent && succeeded)
      report("request-completed-wrongly", "completed though it was silent and succeeded");
    else if (queue.cq && request.number < queue.latestCompleted)
      report("request-out-of-order", `completed after request ${queue.latestCompleted}`);
    // A consumer that never polls a completion may have learnt of it from the peer's answer.
    if (this.#buffers.release(request) && seenByConsumer && succeeded)
      report("send-buffer-reused", "had its buffer changed before its completion");
    for (const { object, withdrawnAt } of request.regions)
      if (
        result.Status === STATUS_ACCESS_VIOLATION &&
        request.postedAt < withdrawnAt &&
        withdrawnAt < queue.closedAt
      )
        this.#watch.report(
          "memory-released-in-use",
          object,
          `It was deregistered or closed under ${request.name}, request ${request.number} of ${queue.owner.label}`,
        );

    request.state = "completed";
    queue.latestCompleted = Math.max(queue.latestCompleted, request.number);
    this.#outstanding.delete(request);
    return request;
  }

  /** Takes what the consumer left in the CQ, and reports the requests that are due but were not there. */
  #settleAccounts(cq: Tracked, isDue: (request: Request) => boolean): void {
    if (
      this.#dead.has(cq) ||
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
      if (request.queue.cq === cq && isDue(request) && !this.#hasDeadSrq(request.queue))
        this.#watch.report(
          "request-never-completed",
          request.queue.owner,
          `${request} never completed`,
          { site: request.site },
        );
    }
  }

  /** The callback that would tell is optional, and a close may cancel it. */
  #hasDeadSrq({ srq }: Queue): boolean {
    return (
      srq !== undefined && (this.#dead.has(srq) || Boolean(this.#watch.host.causeOf?.(srq.ndk)))
    );
  }

  #checkChain({ deferred, owner }: Queue): void {
    if (deferred)
      this.#watch.report(
        "deferred-chain-not-ended",
        owner,
        "Its last request has NDK_OP_FLAG_DEFER, so the adapter need never start it",
        { site: deferred.site },
      );
  }
}
