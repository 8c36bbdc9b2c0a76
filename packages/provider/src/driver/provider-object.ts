import type { Machine } from "@ndkpi/rnic/internal";
import {
  type NDK_FN_CLOSE_COMPLETION,
  type NDK_FN_CLOSE_OBJECT,
  type NDK_FN_CREATE_COMPLETION,
  type NDK_FN_QUERY_EXTENSION_INTERFACE,
  type NDK_FN_REQUEST_COMPLETION,
  type NDK_OBJECT,
  type NDK_OBJECT_HEADER,
  type NTSTATUS,
  type Out,
  STATUS_INSUFFICIENT_RESOURCES,
  STATUS_INVALID_PARAMETER,
  STATUS_NOT_SUPPORTED,
  STATUS_PENDING,
  STATUS_SUCCESS,
} from "@ndkpi/types";
import { NDK_REVISION } from "./adapter-info.ts";
import type { Driver, OpenObject } from "./driver.ts";
import type { FallibleCall } from "./fallible-calls.ts";

/** The last three arguments of every creation. */
export type Creation<T extends NDK_OBJECT> = [NDK_FN_CREATE_COMPLETION<T>, unknown, Out<T>];
/** The last two arguments of a call that may pend. */
export type Completion = [NDK_FN_REQUEST_COMPLETION, unknown];

/** What all objects share: a header, completion inline or later, and the rules of closing. */
export abstract class ProviderObject implements NDK_OBJECT, OpenObject {
  readonly Header: NDK_OBJECT_HEADER;
  readonly driver: Driver;
  readonly machine: Machine;
  /** Such as "CQ 1", for messages. */
  readonly label: string;

  readonly #antecedents = new Set<ProviderObject>();
  readonly #successors = new Set<ProviderObject>();
  /** Callbacks that are queued or running. */
  #callbacks = 0;
  #closing = false;
  #finishClose: (() => void) | null = null;

  constructor(driver: Driver, type: number, kind: string, antecedents: ProviderObject[]) {
    this.Header = {
      Version: NDK_REVISION,
      ObjectType: type,
      NdkReserved: { rf: [null, null, null, null] },
    };
    this.driver = driver;
    this.machine = driver.machine;
    this.label = driver.register(this, kind);
    for (const antecedent of antecedents) this.dependOn(antecedent);
  }

  get closing(): boolean {
    return this.#closing;
  }

  protected get hasSuccessors(): boolean {
    return this.#successors.size > 0;
  }

  /** Whether `object` is an open object of this kind, on this host. */
  canUse<T extends ProviderObject>(
    object: unknown,
    kind: abstract new (...args: never[]) => T,
  ): object is T {
    return object instanceof kind && object.driver === this.driver && !object.closing;
  }

  /** Keeps `antecedent` from closing until this object has closed or let go. */
  dependOn(antecedent: ProviderObject): void {
    this.#antecedents.add(antecedent);
    antecedent.#successors.add(this);
  }

  letGoOf(antecedent: ProviderObject): void {
    this.#antecedents.delete(antecedent);
    antecedent.#successors.delete(this);
    antecedent.#closeIfFree();
  }

  /** Ends a call with `status`: inline, or through its completion routine. */
  finish(status: NTSTATUS, completion: Completion): NTSTATUS {
    const [routine, context] = completion;
    return this.#pend(() => routine(context, status)) ? STATUS_PENDING : status;
  }

  /** Ends a call that returned STATUS_PENDING. */
  complete(status: NTSTATUS, [routine, context]: Completion): void {
    this.callBack(() => routine(context, status));
  }

  /** Makes a child, or fails with the status that `make` returns. */
  create<T extends NDK_OBJECT>(
    call: FallibleCall,
    creation: Creation<T>,
    make: () => T | NTSTATUS,
  ): NTSTATUS {
    const [routine, context, out] = creation;
    const made = this.driver.lacksResources(call) ? STATUS_INSUFFICIENT_RESOURCES : make();
    const [status, child] = typeof made === "number" ? [made, null] : [STATUS_SUCCESS, made];
    if (this.#pend(() => routine(context, status, child))) return STATUS_PENDING;
    if (child) out.value = child;
    return status;
  }

  /** Queues a callback to the consumer. A close waits for it. */
  callBack(callback: () => void, cpu = 0): void {
    this.#callbacks++;
    this.machine.processors.defer(cpu, 0, () => {
      callback();
      this.leaveCallback();
    });
  }

  /** Queues an event callback, which a close cancels. */
  announce(callback: () => void, cpu = 0): void {
    if (this.#closing) return;
    this.callBack(() => {
      if (!this.#closing) callback();
    }, cpu);
  }

  protected enterCallback(): void {
    this.#callbacks++;
  }

  protected leaveCallback(): void {
    this.#callbacks--;
    this.#closeIfFree();
  }

  close(routine: NDK_FN_CLOSE_COMPLETION, context: unknown): NTSTATUS {
    if (this.#closing) return STATUS_INVALID_PARAMETER;
    this.#closing = true;
    this.onCloseRequested();
    if (this.#isFree() && this.driver.pendingNs() === null) {
      this.onClosed();
      this.#retire();
      return STATUS_SUCCESS;
    }
    this.#finishClose = () => {
      this.onClosed();
      routine(context);
      // Only now: an antecedent's close must not end before this callback has returned.
      this.#retire();
    };
    this.#closeIfFree();
    return STATUS_PENDING;
  }

  describeWait(): string | null {
    if (!this.#closing) return this.describeOpenWait();
    const open = [...this.#successors].map(({ label }) => label);
    return `${this.label} cannot close before ${open.join(", ")} ${open.length === 1 ? "is" : "are"} closed`;
  }

  protected describeOpenWait(): string | null {
    return null;
  }

  /** Cancels whatever would keep the object busy. */
  protected onCloseRequested(): void {}

  /** Gives back what the object held. */
  protected onClosed(): void {}

  /** Has a call end through `callback`, unless it is to end inline. */
  #pend(callback: () => void): boolean {
    if (this.machine.chaos?.takes("completion-inside-call")) {
      this.enterCallback();
      callback();
      this.leaveCallback();
      return true;
    }
    const delayNs = this.driver.pendingNs();
    if (delayNs === null) return false;
    this.enterCallback();
    this.machine.processors.runAt(0, this.machine.clock.nowNs + delayNs, () => {
      callback();
      this.leaveCallback();
    });
    return true;
  }

  #isFree(): boolean {
    return this.#callbacks === 0 && this.#successors.size === 0;
  }

  #closeIfFree(): void {
    const finishClose = this.#finishClose;
    if (!finishClose || !this.#isFree()) return;
    this.#finishClose = null;
    this.machine.processors.defer(0, 0, finishClose);
  }

  #retire(): void {
    this.driver.unregister(this);
    for (const antecedent of this.#antecedents) this.letGoOf(antecedent);
  }
}

export const closeObject: NDK_FN_CLOSE_OBJECT = (object, routine, context) =>
  object instanceof ProviderObject ? object.close(routine, context) : STATUS_INVALID_PARAMETER;

/** NDKPI defines no extension, and this provider adds none. */
export const queryExtension: NDK_FN_QUERY_EXTENSION_INTERFACE = () => STATUS_NOT_SUPPORTED;
