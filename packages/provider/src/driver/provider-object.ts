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

/** How long chaos may put off a call's effect or its completion. An assumption. */
export const LONGEST_PENDING_NS = 20_000;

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
  /** Callbacks that chaos has put off, and that later ones must not overtake. */
  readonly #delayed = { count: 0, untilNs: 0 };
  #closing = false;
  #stopped = false;
  #stopsAfterSuccessors = false;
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

  /** Such as "host1 CQ 1". */
  get fullName(): string {
    return `${this.machine.name} ${this.label}`;
  }

  /** Whether its close has taken effect, which ends its event callbacks. */
  protected get stopped(): boolean {
    return this.#stopped;
  }

  protected get successors(): ReadonlySet<ProviderObject> {
    return this.#successors;
  }

  /** Whether `object` is an open object of this kind, on this adapter. */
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
    if (antecedent.#stopsAfterSuccessors && antecedent.#successors.size === 0) antecedent.#stop();
    antecedent.#closeIfFree();
  }

  /**
   * Has a call take `effect` and end with its status: inline, or through its completion routine.
   * An effect that returns STATUS_PENDING ends the call itself, with `complete`.
   */
  finish(effect: () => NTSTATUS, [routine, context]: Completion): NTSTATUS {
    return this.#end(effect, (status) => {
      if (status !== STATUS_PENDING) routine(context, status);
    });
  }

  /** Ends a call that returned STATUS_PENDING. */
  complete(status: NTSTATUS, [routine, context]: Completion, delayNs = 0): void {
    this.callBack(() => routine(context, status), 0, delayNs);
  }

  /** Makes a child, or fails with the status that `make` returns. */
  create<T extends NDK_OBJECT>(
    call: FallibleCall,
    creation: Creation<T>,
    make: () => T | NTSTATUS,
  ): NTSTATUS {
    const [routine, context, out] = creation;
    // Made at once, to hold its antecedents open. The consumer cannot reach it before the end.
    const made = this.driver.lacksResources(call) ? STATUS_INSUFFICIENT_RESOURCES : make();
    const [status, child] = typeof made === "number" ? [made, null] : [STATUS_SUCCESS, made];
    const returned = this.#end(
      () => status,
      () => routine(context, status, child),
    );
    if (child && returned !== STATUS_PENDING) out.value = child;
    return returned;
  }

  /** Queues a callback to the consumer, behind its earlier ones. A close waits for it. */
  callBack(callback: () => void, cpu = 0, delayNs = 0): void {
    const { processors, clock } = this.machine;
    const delayed = this.#delayed;
    const queue = (): void =>
      processors.defer(cpu, 0, () => {
        callback();
        this.leaveCallback();
      });
    this.enterCallback();
    if (delayNs === 0 && delayed.count === 0) {
      queue();
      return;
    }
    delayed.count++;
    delayed.untilNs = Math.max(delayed.untilNs, clock.nowNs + delayNs);
    processors.runAt(cpu, delayed.untilNs, () => {
      delayed.count--;
      queue();
    });
  }

  /** Queues an event callback, which a close cancels. */
  announce(callback: () => void, cpu = 0): void {
    if (this.#stopped) return;
    this.callBack(() => {
      if (!this.#stopped) callback();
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
    const { chaos } = this.machine;
    const finishClose = (tell: () => void): void => {
      this.onClosed();
      tell();
      // Only now: an antecedent's close must not end before this callback has returned.
      this.#retire();
    };
    this.#closing = true;
    this.#stopsAfterSuccessors =
      this.#successors.size > 0 && chaos?.takes("close-after-successors") === true;
    if (!this.#stopsAfterSuccessors) this.#stop();

    if (this.#isFree() && chaos?.takes("close-inside-call")) {
      finishClose(() => routine(context));
      return STATUS_PENDING;
    }
    if (this.#isFree() && !chaos?.takes("pending-completion") && !this.driver.alwaysPends) {
      finishClose(() => {});
      return STATUS_SUCCESS;
    }
    this.#finishClose = () => finishClose(() => routine(context));
    this.#closeIfFree();
    return STATUS_PENDING;
  }

  /** Why its calls or requests fail; null if that is not known. */
  explain(): string | null {
    return null;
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

  /** Returns the status of `effect`; or STATUS_PENDING, and gives that status to `report`. */
  #end(effect: () => NTSTATUS, report: (status: NTSTATUS) => void): NTSTATUS {
    const { chaos } = this.machine;
    if (chaos?.takes("completion-inside-call")) {
      this.enterCallback();
      report(effect());
      this.leaveCallback();
    } else if (chaos?.takes("pending-completion")) {
      this.#later(chaos.below("pending-completion", LONGEST_PENDING_NS), () => report(effect()));
    } else {
      const status = effect();
      if (!this.driver.alwaysPends) return status;
      this.#later(0, () => report(status));
    }
    return STATUS_PENDING;
  }

  /** Has the close take effect: at once, or under chaos a little later. */
  #stop(): void {
    const { chaos } = this.machine;
    const stop = (): void => {
      this.#stopped = true;
      this.onCloseRequested();
    };
    this.#stopsAfterSuccessors = false;
    if (chaos?.takes("late-close"))
      this.#later(chaos.below("late-close", LONGEST_PENDING_NS), stop);
    else stop();
  }

  /** A close waits for `work`. */
  #later(delayNs: number, work: () => void): void {
    this.enterCallback();
    this.machine.processors.runAt(0, this.machine.clock.nowNs + delayNs, () => {
      work();
      this.leaveCallback();
    });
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
