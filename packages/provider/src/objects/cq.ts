import { HardwareCq } from "@ndkpi/rnic/internal";
import {
  MAXULONG,
  type NDK_CQ,
  type NDK_CQ_DISPATCH,
  NDK_CQ_NOTIFY_ERRORS,
  NDK_CQ_NOTIFY_SOLICITED,
  NdkObjectTypeCq,
  type NTSTATUS,
  resolveModeration,
  STATUS_BUFFER_OVERFLOW,
  STATUS_INSUFFICIENT_RESOURCES,
  STATUS_INVALID_PARAMETER,
  STATUS_SUCCESS,
} from "@ndkpi/types";
import { inRange } from "../arguments/in-range.ts";
import { closeObject, ProviderObject, queryExtension } from "../driver/provider-object.ts";
import { describeCqWait } from "./cq-wait.ts";

export class Cq extends ProviderObject implements NDK_CQ {
  readonly Dispatch: NDK_CQ_DISPATCH = CQ_DISPATCH;
  readonly hardware: HardwareCq;

  constructor(
    adapter: ProviderObject,
    depth: number,
    cpu: number,
    notify: (status: NTSTATUS) => void,
  ) {
    super(adapter.driver, NdkObjectTypeCq, "CQ", [adapter]);
    this.hardware = new HardwareCq(this.machine, depth, cpu, (status) => {
      if (this.closing) return;
      this.enterCallback();
      notify(status);
      this.leaveCallback();
    });
  }

  moderate(intervalUs: number, count: number): NTSTATUS {
    if (!inRange(intervalUs, 0, MAXULONG) || !inRange(count, 0, MAXULONG))
      return STATUS_INVALID_PARAMETER;
    const settings = { intervalUs, count };
    const supported = this.machine.profile.supportsModeration;
    let { status } = resolveModeration(settings, { depth: this.hardware.depth, supported });
    if (
      status === STATUS_SUCCESS &&
      this.driver.lacksResources("NdkControlCqInterruptModeration")
    ) {
      status = STATUS_INSUFFICIENT_RESOURCES;
    }
    this.machine.observer.moderationCalled?.(this.hardware, settings, status);
    if (status === STATUS_SUCCESS) this.hardware.moderate(settings);
    return status;
  }

  resize(depth: number): NTSTATUS {
    if (!inRange(depth, 1, this.machine.profile.maxCqDepth)) return STATUS_INVALID_PARAMETER;
    if (depth < this.hardware.held) return STATUS_BUFFER_OVERFLOW;
    if (this.driver.lacksResources("NdkResizeCq")) return STATUS_INSUFFICIENT_RESOURCES;
    this.hardware.resize(depth);
    return STATUS_SUCCESS;
  }

  arm(type: number): void {
    // The call has no status to fail with, and ignoring it would look like a lost wake-up.
    if (!inRange(type, NDK_CQ_NOTIFY_ERRORS, NDK_CQ_NOTIFY_SOLICITED)) {
      throw new RangeError(`NdkArmCq: ${type} is not an NDK_CQ_NOTIFY type.`);
    }
    this.hardware.arm(type);
  }

  protected override describeOpenWait(): string | null {
    return describeCqWait(this.label, this.hardware);
  }

  protected override onClosed(): void {
    this.hardware.close();
  }
}

const CQ_DISPATCH: NDK_CQ_DISPATCH = {
  NdkCloseCq: closeObject,
  NdkQueryExtension: queryExtension,
  NdkResizeCq: (cq, depth, ...completion) =>
    (cq as Cq).finish((cq as Cq).resize(depth), completion),
  NdkArmCq: (cq, type) => (cq as Cq).arm(type),
  NdkGetCqResults: (cq, results, limit) => (cq as Cq).hardware.poll(results, limit, false),
  NdkControlCqInterruptModeration: (cq, intervalUs, count) =>
    (cq as Cq).moderate(intervalUs, count),
  NdkGetCqResultsEx: (cq, results, limit) => (cq as Cq).hardware.poll(results, limit, true),
};
