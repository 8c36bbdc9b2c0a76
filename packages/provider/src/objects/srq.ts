import type { HardwareQp, QueueLimits, ReceiveQueue } from "@ndkpi/rnic/internal";
import {
  type NDK_SGE,
  type NDK_SRQ,
  type NDK_SRQ_DISPATCH,
  NdkObjectTypeSrq,
  type NTSTATUS,
  STATUS_CANCELLED,
  STATUS_INTERNAL_ERROR,
  STATUS_INVALID_PARAMETER,
  STATUS_SUCCESS,
} from "@ndkpi/types";
import { inRange } from "../arguments/in-range.ts";
import { closeObject, type ProviderObject, queryExtension } from "../driver/provider-object.ts";
import { QueueOwner } from "./queue-owner.ts";
import { postReceive } from "./receive-posting.ts";

export interface SrqSetup {
  readonly limits: QueueLimits;
  readonly threshold: number;
  readonly cpu: number;
  readonly notify: (status: NTSTATUS) => void;
}

export class Srq extends QueueOwner implements NDK_SRQ {
  readonly Dispatch: NDK_SRQ_DISPATCH = SRQ_DISPATCH;
  readonly queue: ReceiveQueue;
  /** Its queue pairs, which die with it. */
  readonly users = new Set<HardwareQp>();
  readonly #notify: (status: NTSTATUS) => void;
  readonly #onLow = (): void => this.#notify(STATUS_SUCCESS);

  constructor(domain: ProviderObject, { limits, threshold, cpu, notify }: SrqSetup) {
    super(domain.driver, NdkObjectTypeSrq, "SRQ", [domain]);
    this.queue = this.driver.engine.createReceiveQueue(domain, limits);
    this.#notify = (status) => this.announce(() => notify(status), cpu);
    this.queue.watch(threshold, this.#onLow);
  }

  receive(context: unknown, sgl: readonly NDK_SGE[], count: number): NTSTATUS {
    if (!this.queue.alive) return STATUS_INTERNAL_ERROR;
    return postReceive(this, this.queue, context, sgl, count);
  }

  /** Kills it, as a hardware fault would. */
  fail(): void {
    if (!this.queue.alive) return;
    this.queue.alive = false;
    this.#notify(STATUS_INTERNAL_ERROR);
    for (const qp of this.users) {
      qp.blame(`${qp.name} died with its ${this.label}, and completes no more requests`);
      qp.fail(STATUS_CANCELLED);
    }
  }

  override explain(): string | null {
    return this.queue.alive ? super.explain() : `${this.fullName} has died`;
  }

  protected override describeOpenWait(): string | null {
    return this.queue.alive ? null : `${this.label} died with STATUS_INTERNAL_ERROR`;
  }

  modify(depth: number, threshold: number): NTSTATUS {
    if (!this.queue.alive) return STATUS_INTERNAL_ERROR;
    if (depth !== 0 && !inRange(depth, this.queue.size, this.driver.info.MaxSrqDepth))
      return STATUS_INVALID_PARAMETER;
    if (depth !== 0) this.queue.depth = depth;
    if (threshold > 0) {
      this.queue.watch(threshold, this.#onLow);
      this.queue.checkThreshold();
    }
    return STATUS_SUCCESS;
  }
}

const SRQ_DISPATCH: NDK_SRQ_DISPATCH = {
  NdkCloseSrq: closeObject,
  NdkQueryExtension: queryExtension,
  NdkModifySrq: (srq, depth, threshold, ...completion) =>
    (srq as Srq).finish(() => (srq as Srq).modify(depth, threshold), completion),
  NdkSrqReceive: (srq, context, sgl, count) => (srq as Srq).receive(context, sgl, count),
};
