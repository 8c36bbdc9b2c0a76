import type { ObservedCq, PolledBatch } from "@ndkpi/rnic";
import { Ring } from "@ndkpi/rnic/internal";
import { ATTRIBUTE_NAMES as KEY, SPAN_NAMES } from "@ndkpi/trace/internal";
import {
  type InterruptCause,
  type ModerationSettings,
  NDK_CQ_NOTIFY_ANY,
  NDK_CQ_NOTIFY_SOLICITED,
  type NTSTATUS,
  STATUS_SUCCESS,
  statusName,
} from "@ndkpi/types";
import type { Attributes } from "@opentelemetry/api";
import type { SpanRecord } from "./span-outlet.ts";

/** Where a span starts, until its end is known. */
interface Opening {
  startNs: number;
  attributes: Attributes;
}

/** Turns one CQ's events into spans. */
export class CqSpans {
  readonly #cq: ObservedCq;
  readonly #identity: Attributes;
  readonly #emit: (record: SpanRecord) => void;
  #sequence = 0;
  readonly #calls = new Map<ModerationSettings, Opening>();
  /** In the CQ's order. A Map's discarded tables would keep ended spans alive until a full collection. */
  readonly #completions = new Ring<Opening>(() => ({ startNs: 0, attributes: {} }));
  /** Those of the completion that was placed last. */
  #newest: Attributes = {};
  /** Interrupts that have not reached their callback. */
  readonly #raised: SpanRecord[] = [];
  #beingHandled: SpanRecord | null = null;

  constructor(cq: ObservedCq, identity: Attributes, emit: (record: SpanRecord) => void) {
    this.#cq = cq;
    this.#identity = identity;
    this.#emit = emit;
  }

  state(state: "created" | "resized" | "failed" | "closed", more: Attributes = {}): void {
    const { attributes } = this.#open({
      [KEY.state]: state,
      [KEY.depth]: this.#cq.depth,
      [KEY.cpu]: this.#cq.cpu,
      ...more,
    });
    this.#emit({ ...this.#instant(SPAN_NAMES.state, attributes), failed: state === "failed" });
  }

  moderationCalled(settings: ModerationSettings, status: NTSTATUS): void {
    const call = this.#open({
      [KEY.requestedIntervalUs]: settings.intervalUs,
      [KEY.requestedCount]: settings.count,
      [KEY.status]: statusName(status),
    });
    if (status === STATUS_SUCCESS) this.#calls.set(settings, call);
    else this.#endCall(call, "refused");
  }

  moderationApplied(applied: ModerationSettings): void {
    if (!this.#calls.has(applied)) return;
    for (const [settings, call] of this.#calls) {
      this.#calls.delete(settings);
      if (settings !== applied) {
        this.#endCall(call, "superseded");
        continue;
      }
      Object.assign(call.attributes, this.#settingsInForce());
      this.#endCall(call, "applied");
      return;
    }
  }

  armed(type: number): void {
    const name =
      type === NDK_CQ_NOTIFY_ANY
        ? "any"
        : type === NDK_CQ_NOTIFY_SOLICITED
          ? "solicited"
          : "errors";
    this.#emit({
      ...this.#instant(SPAN_NAMES.arm, this.#open({ [KEY.armType]: name }).attributes),
      parent: this.#beingHandled,
    });
  }

  placed(solicited: boolean): void {
    const opening = this.#open(solicited ? { [KEY.solicited]: true } : {});
    this.#newest = Object.assign(this.#completions.push(), opening).attributes;
  }

  placedSend(): void {
    this.#newest[KEY.send] = true;
  }

  interrupted(cause: InterruptCause, tally: number, windowOpenedNs: number): void {
    const { startNs: endNs, attributes } = this.#open({
      [KEY.cause]: cause,
      [KEY.tally]: tally,
      [KEY.deferralNs]: this.#cq.nowNs - windowOpenedNs,
      ...this.#settingsInForce(),
    });
    this.#raised.push({ name: SPAN_NAMES.interrupt, startNs: windowOpenedNs, endNs, attributes });
  }

  notified(status: NTSTATUS): void {
    const interrupt = status === STATUS_SUCCESS ? this.#raised.shift() : undefined;
    if (!interrupt) return;
    interrupt.attributes[KEY.callbackDelayNs] = this.#cq.nowNs - interrupt.endNs;
    this.#beingHandled = interrupt;
    this.#emit(interrupt);
  }

  polled({ count, startNs: firstHandledNs, completionCostNs }: PolledBatch): void {
    const pollSequence = this.#sequence++;
    const placedBeforeInstrumenting = this.#cq.held + count - this.#completions.size;
    for (let index = placedBeforeInstrumenting; index < count; index++) {
      const { startNs, attributes } = this.#completions.shift();
      attributes[KEY.completionOutcome] = "handled";
      attributes[KEY.queuedNs] = this.#cq.nowNs - startNs;
      attributes[KEY.pollSequence] = pollSequence;
      const endNs = firstHandledNs + index * completionCostNs;
      this.#emit({
        name: SPAN_NAMES.completion,
        startNs,
        endNs,
        attributes,
        parent: this.#beingHandled,
      });
    }
  }

  /** Ends every span that is still open. */
  end(): void {
    for (const interrupt of this.#raised.splice(0)) this.#emit(interrupt);
    for (const call of this.#calls.values()) this.#endCall(call, "unapplied");
    while (this.#completions.size > 0) {
      const { startNs, attributes } = this.#completions.shift();
      attributes[KEY.completionOutcome] = "unhandled";
      this.#emit({ name: SPAN_NAMES.completion, startNs, endNs: this.#cq.nowNs, attributes });
    }
    this.#calls.clear();
  }

  /** For a CQ that is still open. Without it, a reader could not tell whether the last spans are missing. */
  markEndOfTrace(attributes: Attributes): void {
    this.#emit(this.#instant(SPAN_NAMES.traceEnd, this.#open(attributes).attributes));
  }

  #open(attributes: Attributes): Opening {
    Object.assign(attributes, this.#identity)[KEY.sequence] = this.#sequence++;
    return { startNs: this.#cq.nowNs, attributes };
  }

  #instant(name: string, attributes: Attributes): SpanRecord {
    return { name, startNs: this.#cq.nowNs, endNs: this.#cq.nowNs, attributes };
  }

  #endCall(
    { startNs, attributes }: Opening,
    outcome: "applied" | "superseded" | "refused" | "unapplied",
  ): void {
    attributes[KEY.moderationOutcome] = outcome;
    this.#emit({
      name: SPAN_NAMES.moderation,
      startNs,
      endNs: this.#cq.nowNs,
      attributes,
      failed: outcome === "refused",
    });
  }

  #settingsInForce(): Attributes {
    return {
      [KEY.intervalUs]: this.#cq.moderation.intervalUs,
      [KEY.count]: this.#cq.moderation.count,
    };
  }
}
