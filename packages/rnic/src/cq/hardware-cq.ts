import {
  type Moderation,
  type ModerationSettings,
  NDK_CQ_NOTIFY_ANY,
  NDK_CQ_NOTIFY_ERRORS,
  NDK_CQ_NOTIFY_SOLICITED,
  type NDK_RESULT,
  type NDK_RESULT_EX,
  NdkOperationTypeSend,
  NO_MODERATION,
  type NTSTATUS,
  STATUS_BUFFER_OVERFLOW,
  STATUS_SUCCESS,
} from "@ndkpi/types";
import type { Machine } from "../machine/machine.ts";
import type { ObservedCq } from "../machine/observer.ts";
import { Timer } from "../time/timer.ts";
import { CompletionRing } from "./completion-ring.ts";
import { CqChaos, type Source } from "./cq-chaos.ts";
import { effectiveModeration } from "./effective-moderation.ts";
import { FailedEntries } from "./failed-entries.ts";
import { Moderator } from "./moderator.ts";
import { SettingsLatch } from "./settings-latch.ts";
import { Spinners } from "./spinners.ts";

const UNARMED = -1;
const ARM_TYPES_BY_WIDTH = [
  UNARMED,
  NDK_CQ_NOTIFY_ERRORS,
  NDK_CQ_NOTIFY_SOLICITED,
  NDK_CQ_NOTIFY_ANY,
];

/** A completion queue in the adapter: its entries, its arm, and its interrupt. */
export class HardwareCq implements ObservedCq {
  readonly id: number;
  readonly cpu: number;
  /** Events to set off if the CQ dies: its queue pairs die with it. */
  readonly dependents = new Set<Timer>();
  readonly spinners: Spinners;
  readonly #machine: Machine;
  readonly #callback: (status: NTSTATUS) => void;
  readonly #ring = new CompletionRing();
  readonly #failures = new FailedEntries();
  readonly #moderator: Moderator;
  readonly #latch: SettingsLatch;
  readonly #chaos: CqChaos | null;
  readonly #batch = { count: 0, placedNs: new Float64Array(16), startNs: 0, completionCostNs: 0 };

  #depth = 0;
  #applied: ModerationSettings = NO_MODERATION;
  #arm = UNARMED;
  #status = STATUS_SUCCESS;
  #errorReported = false;
  #closed = false;

  // Entries are numbered from 1, so that "new since the last callback" is a comparison.
  #newest = 0;
  #newestSolicited = 0;
  #newestAtCallback = 0;

  constructor(machine: Machine, depth: number, cpu: number, callback: (status: NTSTATUS) => void) {
    this.id = machine.nextCqId();
    this.cpu = cpu;
    this.#machine = machine;
    this.spinners = new Spinners(machine, this);
    this.#depth = depth;
    this.#callback = callback;
    this.#batch.completionCostNs = machine.costs.completionCostNs;
    this.#chaos =
      machine.chaos &&
      new CqChaos(machine.chaos, machine.clock, (result, solicited, source) => {
        this.#chaos?.onEntered(source);
        this.#enter(result, solicited, source);
        if (!this.alive) this.#chaos?.onLeft();
      });
    this.#latch = new SettingsLatch(machine.clock, (settings) => this.#apply(settings));
    this.#moderator = new Moderator(
      machine.clock,
      machine.profile.timerStart,
      this.#chaos,
      (cause, tally, openedNs) => {
        machine.observer.interrupted?.(this, cause, tally, openedNs);
        this.#interrupt(this.#notifySuccess);
      },
    );
    machine.observer.created?.(this);
  }

  get hostName(): string {
    return this.#machine.name;
  }

  get nowNs(): number {
    return this.#machine.clock.nowNs;
  }

  get depth(): number {
    return this.#depth;
  }

  get held(): number {
    return this.#ring.size;
  }

  get moderation(): Moderation {
    return this.#moderator.moderation;
  }

  /** STATUS_SUCCESS, or the error that killed the CQ. */
  get status(): NTSTATUS {
    return this.#status;
  }

  /** Whether it still takes completions. */
  get alive(): boolean {
    return this.#status === STATUS_SUCCESS && !this.#closed;
  }

  /** An NDK_CQ_NOTIFY constant, or null. */
  get armType(): number | null {
    return this.#arm === UNARMED ? null : this.#arm;
  }

  /** Why the failed completion that was polled last had failed; null if that is not known. */
  get cause(): string | null {
    return this.#failures.latestUpTo(this.#polled)?.cause ?? null;
  }

  get #polled(): number {
    return this.#newest - this.#ring.size;
  }

  get windowOpen(): boolean {
    return this.#moderator.windowOpen;
  }

  place(result: NDK_RESULT_EX, solicitedEvent: boolean, source: Source | null = null): void {
    if (this.#chaos === null) this.#enter(result, solicitedEvent, source);
    else this.#chaos.place(result, solicitedEvent, source);
  }

  /** Lets in whatever chaos is holding back. */
  catchUp(): void {
    this.#chaos?.release();
    this.#chaos?.reveal();
  }

  /** Under chaos, makes it seem that a queue pair's newest entries are still on their way. */
  conceal(qp: Source["qp"]): void {
    this.#chaos?.conceal(qp);
  }

  /** Takes up to `limit` entries, and books their handling on the CQ's CPU, or on a polling thread's. */
  poll(results: NDK_RESULT[], limit: number, extended: boolean): number {
    const count = Math.min(limit, this.#chaos ? this.#visibleUnder(this.#chaos) : this.#ring.size);
    if (!(count > 0 && this.alive)) return 0;

    const batch = this.#batch;
    if (batch.placedNs.length < count) batch.placedNs = new Float64Array(2 * count);
    this.#ring.take(results, count, extended, batch.placedNs);
    this.#chaos?.onLeft(count);
    batch.count = count;
    batch.startNs = this.#machine.processors.charge(this.cpu, count * batch.completionCostNs);
    this.#machine.observer.polled?.(this, batch);
    return count;
  }

  arm(type: number): void {
    if (this.#closed) return;
    this.#chaos?.beforeCall();
    this.#machine.observer.armed?.(this, type);
    if (this.#moderator.windowOpen) return;
    if (this.#arm === UNARMED) {
      this.#moderator.onArmed(this.#ring.size);
      this.#arm = type;
    } else if (ARM_TYPES_BY_WIDTH.indexOf(type) > ARM_TYPES_BY_WIDTH.indexOf(this.#arm)) {
      this.#arm = type;
    }

    if (this.#status !== STATUS_SUCCESS) this.#reportError();
    else if (this.#holdsNewMatch() || this.#takesOldEntries())
      this.#moderator.raiseWithoutDeferral();
  }

  /** Takes settings that the provider has accepted. */
  moderate(settings: ModerationSettings): void {
    const { profile } = this.#machine;
    this.#latch.request(settings, this.#chaos?.applyTiming(profile) ?? profile);
  }

  resize(depth: number): void {
    this.#depth = depth;
    this.#machine.observer.resized?.(this);
    this.#resolveSettings();
  }

  /** Kills the CQ. The current arm, or the next, is told at once. */
  fail(status: NTSTATUS): void {
    if (!this.alive) return;
    this.#status = status;
    this.#machine.deadCqCount++;
    this.#chaos?.onLeft();
    this.#moderator.stop();
    this.#machine.observer.failed?.(this, status);
    for (const timer of this.dependents) this.#machine.clock.schedule(timer, this.nowNs);
    if (this.#arm !== UNARMED) this.#reportError();
  }

  close(): void {
    this.#closed = true;
    this.#chaos?.onLeft();
    this.#moderator.stop();
    this.#latch.stop();
    this.#machine.observer.closed?.(this);
  }

  #enter(result: NDK_RESULT_EX, solicitedEvent: boolean, source: Source | null): void {
    if (!this.alive) return;
    if (this.#ring.size >= this.#depth) {
      this.fail(STATUS_BUFFER_OVERFLOW);
      return;
    }
    const solicited = solicitedEvent || result.Status !== STATUS_SUCCESS;
    this.#ring.push(result, this.#machine.clock.nowNs);
    this.#newest++;
    if (solicited) this.#newestSolicited = this.#newest;
    if (result.Status !== STATUS_SUCCESS)
      this.#failures.note(this.#newest, source?.qp ?? null, this.#polled);
    const { observer } = this.#machine;
    observer.placed?.(this, solicited);
    if (observer.placedSend && result.Type === NdkOperationTypeSend) observer.placedSend(this);
    this.spinners.onEntry();

    const arm = this.#arm;
    if (arm === UNARMED) return;
    this.#moderator.onPlaced(
      arm === NDK_CQ_NOTIFY_ANY || (solicited && arm === NDK_CQ_NOTIFY_SOLICITED),
    );
  }

  #visibleUnder(chaos: CqChaos): number {
    chaos.beforeCall();
    return this.#ring.size - chaos.reveal(this.#newest - this.#newestAtCallback);
  }

  #apply(settings: ModerationSettings): void {
    this.#applied = settings;
    this.#resolveSettings();
    this.#machine.observer.moderationApplied?.(this, settings);
  }

  #resolveSettings(): void {
    const moderation = effectiveModeration(this.#applied, this.#depth, this.#machine.profile);
    this.#moderator.apply(this.#chaos?.rounded(moderation) ?? moderation);
  }

  #takesOldEntries(): boolean {
    return (
      this.#ring.size > 0 &&
      this.#arm !== NDK_CQ_NOTIFY_ERRORS &&
      this.#chaos?.oldEntriesSatisfy() === true
    );
  }

  #holdsNewMatch(): boolean {
    const seen = Math.max(this.#newestAtCallback, this.#polled);
    if (this.#arm === NDK_CQ_NOTIFY_ANY) return this.#newest > seen;
    return this.#arm === NDK_CQ_NOTIFY_SOLICITED && this.#newestSolicited > seen;
  }

  #reportError(): void {
    if (this.#errorReported) return;
    this.#errorReported = true;
    this.#interrupt(this.#handler(this.#status));
  }

  #interrupt(handler: () => void): void {
    const { processors, clock, costs } = this.#machine;
    this.#arm = UNARMED;
    const arrivalNs = clock.nowNs + costs.deliveryNs;
    if (costs.deliveryNs === 0) handler();
    else if (handler === this.#notifySuccess && !this.#delivery.isSet)
      clock.schedule(this.#delivery, arrivalNs);
    else processors.runAt(this.cpu, arrivalNs, handler);
  }

  readonly #notifySuccess = this.#handler(STATUS_SUCCESS);
  /** Nearly every interrupt is the only one on its way, and an event of its own is the quickest. */
  readonly #delivery = new Timer("host", this.#notifySuccess);

  /** What the CPU does when the interrupt reaches it: pay for it, then call the consumer. */
  #handler(status: NTSTATUS): () => void {
    const notify = (): void => {
      if (this.#closed) return;
      this.#newestAtCallback = this.#newest;
      this.#chaos?.reveal();
      this.#machine.observer.notified?.(this, status);
      this.#callback(status);
    };
    return () =>
      this.#machine.processors.interrupt(this.cpu, this.#machine.costs.interruptCostNs, notify);
  }
}
