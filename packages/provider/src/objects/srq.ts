import type { ReceiveQueue } from "@ndkpi/rnic/internal";
import {
  type NDK_SRQ,
  type NDK_SRQ_DISPATCH,
  NdkObjectTypeSrq,
  type NTSTATUS,
  STATUS_INVALID_PARAMETER,
  STATUS_SUCCESS,
} from "@ndkpi/types";
import { inRange } from "../arguments/in-range.ts";
import { closeObject, ProviderObject, queryExtension } from "../driver/provider-object.ts";
import { postReceive, type QueueLimits } from "./receive-posting.ts";

export interface SrqSetup {
  readonly limits: QueueLimits;
  readonly threshold: number;
  readonly cpu: number;
  readonly notify: () => void;
}

export class Srq extends ProviderObject implements NDK_SRQ {
  readonly Dispatch: NDK_SRQ_DISPATCH = SRQ_DISPATCH;
  readonly queue: ReceiveQueue;
  readonly limits: QueueLimits;
  readonly #onLow: () => void;

  constructor(domain: ProviderObject, { limits, threshold, cpu, notify }: SrqSetup) {
    super(domain.driver, NdkObjectTypeSrq, "SRQ", [domain]);
    this.queue = this.driver.engine.createReceiveQueue(domain);
    this.limits = limits;
    this.#onLow = () => this.announce(notify, cpu);
    this.queue.watch(threshold, this.#onLow);
  }

  modify(depth: number, threshold: number): NTSTATUS {
    if (depth !== 0 && !inRange(depth, this.queue.size, this.driver.info.MaxSrqDepth))
      return STATUS_INVALID_PARAMETER;
    if (depth !== 0) this.limits.depth = depth;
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
    (srq as Srq).finish((srq as Srq).modify(depth, threshold), completion),
  NdkSrqReceive: (srq, context, sgl, count) =>
    postReceive((srq as Srq).queue, (srq as Srq).limits, context, sgl, count),
};
