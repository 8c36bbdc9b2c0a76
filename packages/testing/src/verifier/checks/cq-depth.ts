import { STATUS_SUCCESS } from "@ndkpi/types";
import { isAccept, isConnect } from "../ledgers/connections.ts";
import { type Call, type Check, initiatorFlags, type Tracked, type Watch } from "../rules/check.ts";

/** A receive queue, an initiator queue or a shared receive queue. */
interface Queue {
  depth: number;
  readonly cqs: Set<Cq>;
  /** Whether anything has been posted to it. */
  isUsed: boolean;
}

interface Cq {
  readonly object: Tracked;
  depth: number;
  /** The queues that complete on it, each with the open queue pairs through which it does. */
  readonly queues: Map<Queue, Set<Tracked>>;
  demand: number;
  reportedDemand: number;
  /** Whether the queues in use have ever been able to overrun it. */
  wasAtRisk: boolean;
}

/** Holds each CQ's depth against all that its queues can complete. */
export function cqDepthCheck(watch: Watch): Check {
  const cqs = new Map<Tracked | undefined, Cq>();
  const receiveQueues = new Map<Tracked | undefined, Queue>();
  const initiatorQueues = new Map<Tracked, Queue>();
  const queuesOfQp = new Map<Tracked, [Cq, Queue][]>();

  /** The finding keeps the highest demand, since that is the depth that is enough. */
  function judge(cq: Cq): void {
    if (cq.demand <= cq.depth || cq.demand < cq.reportedDemand) return;
    cq.reportedDemand = cq.demand;
    const message = `The CQ's queues can complete ${cq.demand} requests, but its depth is ${cq.depth}`;
    watch.report("cq-too-shallow", cq.object, message, { revises: true });
  }

  function weighRisk(cq: Cq): void {
    if (cq.wasAtRisk || cq.demand <= cq.depth) return;
    const used = [...cq.queues.keys()].filter(({ isUsed }) => isUsed);
    cq.wasAtRisk = used.reduce((sum, { depth }) => sum + depth, 0) > cq.depth;
  }

  /** A consumer may add a queue first, and make room for it before it posts. */
  function resize(cq: Cq, depth: number): void {
    const shrinks = depth < cq.depth;
    cq.depth = depth;
    if (shrinks) weighRisk(cq);
    if (cq.wasAtRisk || cq.reportedDemand > depth || cq.demand > depth) {
      judge(cq);
      return;
    }
    cq.reportedDemand = 0;
    watch.withdraw("cq-too-shallow", cq.object);
  }

  function attach(qp: Tracked, ndkCq: unknown, queue: Queue | undefined): void {
    const cq = cqs.get(watch.tracked(ndkCq));
    if (!cq || !queue) return;
    const users = cq.queues.get(queue) ?? new Set();
    if (users.size === 0) cq.demand += queue.depth;
    cq.queues.set(queue, users.add(qp));
    queue.cqs.add(cq);
    queuesOfQp.set(qp, [...(queuesOfQp.get(qp) ?? []), [cq, queue]]);
    judge(cq);
  }

  function detach(qp: Tracked): void {
    for (const [cq, queue] of queuesOfQp.get(qp) ?? []) {
      const users = cq.queues.get(queue);
      if (!users?.delete(qp) || users.size > 0) continue;
      cq.queues.delete(queue);
      queue.cqs.delete(cq);
      cq.demand -= queue.depth;
    }
    for (const byQp of [queuesOfQp, receiveQueues, initiatorQueues]) byQp.delete(qp);
  }

  function onCreated({ name, args }: Call, object: Tracked): void {
    const queueOf = (depth: unknown): Queue => ({
      depth: depth as number,
      cqs: new Set(),
      isUsed: false,
    });
    if (name === "NdkCreateCq")
      cqs.set(object, {
        object,
        depth: args[1] as number,
        queues: new Map(),
        demand: 0,
        reportedDemand: 0,
        wasAtRisk: false,
      });
    if (name === "NdkCreateSrq") receiveQueues.set(object, queueOf(args[1]));
    if (!name.startsWith("NdkCreateQp")) return;
    if (name === "NdkCreateQp") receiveQueues.set(object, queueOf(args[4]));
    initiatorQueues.set(object, queueOf(args[5]));
    attach(
      object,
      args[1],
      receiveQueues.get(name === "NdkCreateQp" ? object : watch.tracked(args[3])),
    );
    attach(object, args[2], initiatorQueues.get(object));
  }

  function queuePostedTo(call: Call): Queue | undefined {
    if (call.name.endsWith("Receive")) return receiveQueues.get(call.object);
    return initiatorFlags(call) === null ? undefined : initiatorQueues.get(call.object);
  }

  return {
    before(call) {
      // A shared queue may be stocked already, and then a connection is all that it lacks.
      const joining = (isConnect(call.name) || isAccept(call.name)) && watch.tracked(call.args[1]);
      if (joining) for (const [cq] of queuesOfQp.get(joining) ?? []) weighRisk(cq);
      const queue = queuePostedTo(call);
      if (!queue) return;
      queue.isUsed = true;
      for (const cq of queue.cqs) weighRisk(cq);
    },
    ended(call, status, made) {
      const { name, object } = call;
      const depth = call.args[1] as number;
      const [cq, srq] = [cqs.get(object), receiveQueues.get(object)];
      if (status !== STATUS_SUCCESS) return;
      if (made) onCreated(call, made);
      if (name === "NdkCloseQp") detach(object);
      if (cq && name === "NdkResizeCq") resize(cq, depth);
      if (!srq || name !== "NdkModifySrq" || depth === 0) return;
      for (const each of srq.cqs) {
        each.demand += depth - srq.depth;
        judge(each);
      }
      srq.depth = depth;
    },
  };
}
