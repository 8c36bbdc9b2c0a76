import { HardwareCq } from "@ndkpi/rnic/internal";
import {
  MAXULONG,
  type NDK_CQ,
  type NDK_CQ_DISPATCH,
  NDK_CQ_NOTIFY_ERRORS,
  NDK_CQ_NOTIFY_SOLICITED,
  type NDK_OBJECT,
  type NDK_RESULT,
  NdkObjectTypeCq,
  type NTSTATUS,
  resolveModeration,
  STATUS_BUFFER_OVERFLOW,
  STATUS_INSUFFICIENT_RESOURCES,
  STATUS_INVALID_PARAMETER,
  STATUS_NOT_SUPPORTED,
  STATUS_SUCCESS,
} from "@ndkpi/types";
import { inRange } from "../arguments/in-range.ts";
import { HangError } from "../driver/hang-error.ts";
import { closeObject, ProviderObject, queryExtension } from "../driver/provider-object.ts";
import { describeCqWait, describeDeath } from "./cq-wait.ts";

/** Far more than a consumer polls before it gives up and arms. */
const MOST_EMPTY_POLLS_AT_ONCE = 250_000;

export class Cq extends ProviderObject implements NDK_CQ {
  readonly Dispatch: NDK_CQ_DISPATCH = CQ_DISPATCH;
  readonly hardware: HardwareCq;
  #emptyPolls = 0;
  #lastEmptyPollNs = 0;

  constructor(
    adapter: ProviderObject,
    depth: number,
    cpu: number,
    notify: (status: NTSTATUS) => void,
  ) {
    super(adapter.driver, NdkObjectTypeCq, "CQ", [adapter]);
    this.hardware = new HardwareCq(this.machine, depth, cpu, (status) => {
      if (this.stopped) return;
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

  poll(results: NDK_RESULT[], limit: number, extended: boolean): number {
    const count = this.hardware.poll(results, limit, extended);
    if (count === 0) this.#onEmptyPoll();
    else this.#emptyPolls = 0;
    return count;
  }

  resize(depth: number): NTSTATUS {
    if (!this.machine.limits.supportsCqResize) return STATUS_NOT_SUPPORTED;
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

  override explain(): string | null {
    const { hardware } = this;
    return hardware.status === STATUS_BUFFER_OVERFLOW
      ? describeDeath(this.fullName, hardware)
      : hardware.cause;
  }

  /** Code takes no virtual time, so a loop that only polls would keep the clock still for ever. */
  #onEmptyPoll(): void {
    const { nowNs } = this.machine.clock;
    this.#emptyPolls = nowNs === this.#lastEmptyPollNs ? this.#emptyPolls + 1 : 1;
    this.#lastEmptyPollNs = nowNs;
    if (this.#emptyPolls < MOST_EMPTY_POLLS_AT_ONCE) return;
    throw new HangError(`The simulation hangs at ${nowNs} ns: a loop spins on an empty CQ.`, [
      `${this.machine.name}: ${this.label} was polled ${this.#emptyPolls} times while the clock stood still. Arm it, or let time pass between polls with host.spin, host.after or simulation.sleep`,
      ...this.driver.describeWaits().map((wait) => `${this.machine.name}: ${wait}`),
    ]);
  }

  protected override describeOpenWait(): string | null {
    return describeCqWait(this.label, this.hardware);
  }

  protected override onClosed(): void {
    this.hardware.close();
  }
}

/** Why a CQ that holds completions gives no callback. Null for any other object. */
export function describeUnpolled(object: NDK_OBJECT): string | null {
  const isHolding = object instanceof Cq && object.hardware.alive && object.hardware.held > 0;
  return isHolding ? describeCqWait(object.fullName, object.hardware) : null;
}

const CQ_DISPATCH: NDK_CQ_DISPATCH = {
  NdkCloseCq: closeObject,
  NdkQueryExtension: queryExtension,
  NdkResizeCq: (cq, depth, ...completion) =>
    (cq as Cq).finish(() => (cq as Cq).resize(depth), completion),
  NdkArmCq: (cq, type) => (cq as Cq).arm(type),
  NdkGetCqResults: (cq, results, limit) => (cq as Cq).poll(results, limit, false),
  NdkControlCqInterruptModeration: (cq, intervalUs, count) =>
    (cq as Cq).moderate(intervalUs, count),
  NdkGetCqResultsEx: (cq, results, limit) => (cq as Cq).poll(results, limit, true),
};
