import { Adapter, type CompletionQueue, type ModerationPolicy, NdkError } from "@ndkpi/consumer";
import type { SimulatedHost, Simulation } from "@ndkpi/provider";
import { Placer } from "@ndkpi/provider/internal";
import type { CpuUsage, ObservedCq } from "@ndkpi/rnic";
import {
  type ModerationSettings,
  type NDK_RESULT_EX,
  NdkOperationTypeSend,
  STATUS_BUFFER_OVERFLOW,
  STATUS_SUCCESS,
} from "@ndkpi/types";
import type { Assumptions } from "../machine/setup.ts";
import { MAX_BACKLOG } from "../workloads/limits.ts";
import type { CqStatistics } from "./cq-statistics.ts";
import type { CqTap } from "./cq-tap.ts";

/** How each CQ is moderated. Null makes no moderation call; a policy is made afresh for each CQ. */
export type Control = ModerationSettings | (() => ModerationPolicy) | null;

/** A request that its host is done with. It is valid only during the call that it is given to. */
export interface Finished {
  qpContext: unknown;
  requestContext: unknown;
  queue: number;
  placedNs: number;
  /** The end of its thread's work; with no such work, the start of its handling. */
  respondedNs: number;
  /** When what follows from it can begin. It is never in the past. */
  doneNs: number;
}

type Finish = (request: Finished) => void;

/** What the ends of one run share. */
export interface Network {
  readonly simulation: Simulation;
  readonly tap: CqTap;
}

/** One host of a run, with its CQs and its consumer: a DPC drains each CQ, and a thread does the work. */
export class End {
  readonly host: SimulatedHost;
  readonly adapter: Adapter;
  readonly cqs: readonly CompletionQueue[];
  readonly observedCqs: readonly ObservedCq[];
  /** The entries that each CPU's polls took. */
  readonly takenByCpu: number[];
  sendsTaken = 0;
  /** Requests whose work was dropped, because too many were waiting for it. */
  shed = 0;
  readonly #machine: Assumptions;
  // Copies, since V8 reads an object that was built by spreading slowly.
  readonly #workCostNs: number;
  readonly #sendDelayNs: number | null;
  readonly #tap: CqTap;
  readonly #receives: readonly Placer[];
  readonly #sends: readonly Placer[];
  readonly #inHand = blankFinished();
  #sendsPosted = 0;
  #backlog = 0;

  private constructor(
    host: SimulatedHost,
    adapter: Adapter,
    cqs: readonly CompletionQueue[],
    machine: Assumptions,
    tap: CqTap,
  ) {
    this.host = host;
    this.adapter = adapter;
    this.cqs = cqs;
    this.observedCqs = tap.cqsOf(host.name);
    this.takenByCpu = new Array(machine.cpus).fill(0);
    this.#machine = machine;
    this.#workCostNs = machine.workCostNs;
    this.#sendDelayNs = machine.sendCompletions ? machine.sendDelayNs : null;
    this.#tap = tap;
    this.#receives = cqs.map((cq) => new Placer(cq.ndk));
    this.#sends = cqs.map((cq) => new Placer(cq.ndk, { Type: NdkOperationTypeSend }));
  }

  static open(
    { simulation, tap }: Network,
    name: string,
    machine: Assumptions,
    control: Control,
  ): Promise<End> {
    const { deliveryNs, interruptCostNs, completionCostNs, cqDepth, queues, cpus } = machine;
    const host = simulation.addHost({
      name,
      adapter: machine.adapter,
      cpuCount: cpus,
      scheduling: "by-priority",
      deliveryNs,
      interruptCostNs,
      completionCostNs,
    });
    return simulation.run(async () => {
      const adapter = await Adapter.open(host);
      const cqs: CompletionQueue[] = [];
      for (let queue = 0; queue < queues; queue++) {
        const cq = await adapter.createCq({ depth: cqDepth, cpu: queue % cpus });
        if (typeof control === "function") cq.adapt(control());
        else if (control) cq.moderate(control);
        cqs.push(cq);
      }
      // The workload meets CQs that are already moderated.
      if (control) await simulation.sleep(host.profile.applyDelayNs);
      return new End(host, adapter, cqs, machine, tap);
    });
  }

  /** The requests that still wait in its CQs. */
  get held(): number {
    const entries = this.observedCqs.reduce((sum, cq) => sum + cq.held, 0);
    return Math.max(0, entries - (this.#sendsPosted - this.sendsTaken));
  }

  usage(): CpuUsage[] {
    return Array.from({ length: this.host.cpuCount }, (_, cpu) => this.host.cpuUsage(cpu));
  }

  /** For each CPU, so far. */
  busyNs(): number[] {
    return this.usage().map(({ busyNs }) => busyNs);
  }

  /** Starts the completion loops. A plain host needs no `finish`: its handling is only its cost. */
  consume(finish: Finish | null, statistics?: CqStatistics): void {
    const { pollBatch, dpcBudget, spinUs } = this.#machine;
    const options = { pollBatch, spinUs, dpcBudget: dpcBudget ?? undefined };
    for (const [queue, cq] of this.cqs.entries()) {
      const handler = (results: readonly NDK_RESULT_EX[]): void => {
        if (statistics) this.#measure(results, queue, statistics);
        if (finish) this.#handle(results, queue, finish);
      };
      cq.consume(handler, options).catch(allowOverrun);
    }
  }

  /** Has the adapter place one completion. */
  place(queue: number, atNs: number, requestContext: unknown): void {
    (this.#receives[queue] as Placer).placeAt(atNs, requestContext);
  }

  /** The consumer posts a send at `atNs`. */
  onSend(queue: number, atNs: number): void {
    if (this.#sendDelayNs === null) return;
    this.#sendsPosted++;
    (this.#sends[queue] as Placer).placeAt(atNs + this.#sendDelayNs, null);
  }

  #measure(results: readonly NDK_RESULT_EX[], queue: number, statistics: CqStatistics): void {
    const { count, placedNs: placements, startNs, completionCostNs } = this.#tap.batch;
    const { latencyNs: latencies, onLatency } = statistics;
    const hasSends = this.#sendDelayNs !== null;
    for (let index = 0; index < count; index++) {
      if (hasSends && isSend(results[index] as NDK_RESULT_EX)) continue;
      const placedNs = placements[index] as number;
      const latencyNs = startNs + index * completionCostNs - placedNs;
      latencies.add(latencyNs);
      if (onLatency !== null) onLatency(latencyNs, placedNs, queue);
    }
  }

  #handle(results: readonly NDK_RESULT_EX[], queue: number, finish: Finish): void {
    const { count, placedNs, startNs, completionCostNs } = this.#tap.batch;
    (this.takenByCpu[queue % this.takenByCpu.length] as number) += count;
    for (let index = 0; index < count; index++) {
      const result = results[index] as NDK_RESULT_EX;
      if (isSend(result)) this.sendsTaken++;
      if (isSend(result) || result.Status !== STATUS_SUCCESS) continue;
      const request = this.#workCostNs === 0 ? this.#inHand : blankFinished();
      request.qpContext = result.QPContext;
      request.requestContext = result.RequestContext;
      request.queue = queue;
      request.placedNs = placedNs[index] as number;
      request.respondedNs = startNs + index * completionCostNs;
      request.doneNs = request.respondedNs + completionCostNs;
      if (request === this.#inHand) finish(request);
      else this.#queueWork(request, finish);
    }
  }

  #queueWork(request: Finished, finish: Finish): void {
    if (this.#backlog === MAX_BACKLOG) {
      this.shed++;
      return;
    }
    this.#backlog++;
    this.host.queueWork(() => {
      this.#backlog--;
      request.respondedNs = request.doneNs = this.host.nowNs;
      finish(request);
    }, this.#workCostNs);
  }
}

function blankFinished(): Finished {
  return {
    qpContext: null,
    requestContext: null,
    queue: 0,
    placedNs: 0,
    respondedNs: 0,
    doneNs: 0,
  };
}

function isSend({ Type }: NDK_RESULT_EX): boolean {
  return Type === NdkOperationTypeSend;
}

/** An overrun is a result, which the statistics report. */
function allowOverrun(error: unknown): void {
  if (!(error instanceof NdkError && error.status === STATUS_BUFFER_OVERFLOW)) throw error;
}
