import { STATUS_SUCCESS } from "@ndkpi/types";
import type { Call, Check, Tracked, Watch } from "../rules/check.ts";

/** A receive queue, an initiator queue or a shared receive queue. */
interface Queue {
  depth: number;
  readonly cqs: Set<Cq>;
}

interface Cq {
  readonly object: Tracked;
  depth: number;
  /** The queues that complete on it, each with the open queue pairs through which it does. */
  readonly queues: Map<Queue, Set<Tracked>>;
  demand: number;
  reportedDemand: number;
}

/** Holds each CQ's depth against all that its queues can complete. */
export function cqDepthCheck(watch: Watch): Check {
  const cqs = new Map<Tracked | undefined, Cq>();
  const srqs = new Map<Tracked | undefined, Queue>();
  const queuesOfQp = new Map<Tracked, [Cq, Queue][]>();

  /** The finding keeps the highest demand, since that is the depth that is enough. */
  function judge(cq: Cq): void {
    if (cq.demand <= cq.depth || cq.demand < cq.reportedDemand) return;
    cq.reportedDemand = cq.demand;
    const message = `The CQ's queues can complete ${cq.demand} requests, but its depth is ${cq.depth}`;
    watch.report("cq-too-shallow", cq.object, message, { revises: true });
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
    queuesOfQp.delete(qp);
  }

  function onCreated({ name, args }: Call, object: Tracked): void {
    const queueOf = (depth: unknown): Queue => ({ depth: depth as number, cqs: new Set() });
    if (name === "NdkCreateCq")
      cqs.set(object, {
        object,
        depth: args[1] as number,
        queues: new Map(),
        demand: 0,
        reportedDemand: 0,
      });
    if (name === "NdkCreateSrq") srqs.set(object, queueOf(args[1]));
    if (!name.startsWith("NdkCreateQp")) return;
    attach(
      object,
      args[1],
      name === "NdkCreateQp" ? queueOf(args[4]) : srqs.get(watch.tracked(args[3])),
    );
    attach(object, args[2], queueOf(args[5]));
  }

  return {
    ended(call, status, made) {
      const { name, object } = call;
      const depth = call.args[1] as number;
      const [cq, srq] = [cqs.get(object), srqs.get(object)];
      if (status !== STATUS_SUCCESS) return;
      if (made) onCreated(call, made);
      if (name === "NdkCloseQp") detach(object);
      if (cq && name === "NdkResizeCq") {
        cq.depth = depth;
        judge(cq);
      }
      if (!srq || name !== "NdkModifySrq" || depth === 0) return;
      for (const each of srq.cqs) {
        each.demand += depth - srq.depth;
        judge(each);
      }
      srq.depth = depth;
    },
  };
}
