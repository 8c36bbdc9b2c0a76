import type { InterruptCause } from "@ndkpi/types";
import type { ArmType, SourceEvent } from "../../../recordings/source-events.ts";
import { ItemProblem } from "../spans/attributes.ts";
import { ATTRIBUTE_NAMES as KEYS, SPAN_NAMES } from "../spans/span-names.ts";
import type { Span } from "../spans/span-reader.ts";

/** Where a trace has no sequence numbers, the events of one nanosecond take this order. */
export const KIND = {
  sized: 0,
  moderated: 1,
  armed: 2,
  placed: 3,
  interrupt: 4,
  polled: 5,
  ended: 6,
  // These two are no events. They only have a number in the sequence.
  none: 7,
  traceEnd: 8,
} as const;

/** What a span says beside its time, as numbers, so that millions fit in memory. */
export type Row = readonly [kind: number, durationNs: number, a: number, b: number, c: number];

/** In a row, for a value that the span does not give. */
export const ABSENT: number = -1;

/** Some back ends keep only microseconds, as Jaeger does in most of its stores. */
const STORED_STEP_NS: number = 1000;
const MARK = { solicited: 1, send: 2 } as const;
const STATES = ["created", "resized", "failed", "closed"] as const;
const OUTCOMES = ["handled", "unhandled"] as const;
const ARM_TYPES: readonly ArmType[] = ["any", "solicited", "errors"];
const CAUSES: readonly InterruptCause[] = ["unmoderated", "count", "interval"];

export function isLastState(state: string | undefined): boolean {
  return state === "failed" || state === "closed";
}

export function toRow({ name, start, end, attributes }: Span): Row {
  const durationNs = end.nsAfter(start);
  if (durationNs < 0 || !Number.isSafeInteger(durationNs)) {
    throw new ItemProblem("it ends before it starts, or more than 2^53 ns after.");
  }
  const none: Row = [KIND.none, durationNs, ABSENT, ABSENT, ABSENT];
  const ending = (kind: number): Row => [
    kind,
    durationNs,
    attributes.number(KEYS.cqCount) ?? ABSENT,
    ABSENT,
    ABSENT,
  ];
  switch (name) {
    case SPAN_NAMES.traceEnd:
      return ending(KIND.traceEnd);
    case SPAN_NAMES.completion: {
      const marks =
        (attributes.text(KEYS.solicited) === "true" ? MARK.solicited : 0) |
        (attributes.text(KEYS.send) === "true" ? MARK.send : 0);
      const isHandled = attributes.oneOf(KEYS.completionOutcome, OUTCOMES) !== "unhandled";
      const queuedNs = isHandled ? (attributes.number(KEYS.queuedNs) ?? durationNs) : ABSENT;
      const slackNs = durationNs % STORED_STEP_NS === 0 ? STORED_STEP_NS - 1 : 0;
      if (queuedNs > durationNs + slackNs)
        throw new ItemProblem(`${KEYS.queuedNs} lies past its end.`);
      const pollSequence = attributes.number(KEYS.pollSequence) ?? ABSENT;
      return [KIND.placed, durationNs, marks, queuedNs, pollSequence];
    }
    case SPAN_NAMES.interrupt: {
      const cause = attributes.oneOf(KEYS.cause, CAUSES);
      return [
        KIND.interrupt,
        durationNs,
        cause ? CAUSES.indexOf(cause) : ABSENT,
        attributes.number(KEYS.deferralNs) ?? durationNs,
        attributes.number(KEYS.callbackDelayNs) ?? ABSENT,
      ];
    }
    case SPAN_NAMES.arm: {
      const type = attributes.oneOf(KEYS.armType, ARM_TYPES) ?? "any";
      return [KIND.armed, durationNs, ARM_TYPES.indexOf(type), ABSENT, ABSENT];
    }
    case SPAN_NAMES.moderation: {
      const outcome = attributes.text(KEYS.moderationOutcome);
      const status = attributes.text(KEYS.status);
      if (status ? status !== "STATUS_SUCCESS" : outcome === "refused") return none;
      const intervalUs = attributes.number(KEYS.requestedIntervalUs);
      const count = attributes.number(KEYS.requestedCount);
      if (intervalUs === undefined || count === undefined) {
        throw new ItemProblem("it lacks the requested interval or count.");
      }
      const appliedAfterNs = outcome === "applied" ? durationNs : ABSENT;
      return [KIND.moderated, durationNs, intervalUs, count, appliedAfterNs];
    }
    default: {
      if (isLastState(attributes.oneOf(KEYS.state, STATES))) return ending(KIND.ended);
      const depth = attributes.number(KEYS.depth);
      return depth === undefined ? none : [KIND.sized, durationNs, depth, ABSENT, ABSENT];
    }
  }
}

export function toEvent([kind, , a, b, c]: Row, atNs: number): SourceEvent {
  switch (kind) {
    case KIND.placed:
      return { kind: "placed", atNs, solicited: (a & MARK.solicited) !== 0 };
    case KIND.interrupt:
      return {
        kind: "interrupt",
        atNs,
        deferralNs: b,
        ...(a !== ABSENT && { cause: CAUSES[a] as InterruptCause }),
        ...(c !== ABSENT && { dpcDelayNs: c }),
      };
    case KIND.armed:
      return { kind: "armed", atNs, type: ARM_TYPES[a] as ArmType };
    case KIND.moderated:
      return {
        kind: "moderated",
        atNs,
        intervalUs: a,
        count: b,
        ...(c !== ABSENT && { appliedAfterNs: c }),
      };
    case KIND.sized:
      return { kind: "sized", atNs, depth: a };
    default:
      return { kind: "ended", atNs };
  }
}

/** The poll that took a completion, if the row is one and a poll did. */
export function pollOf([kind, , , queuedNs, sequence]: Row):
  | { readonly queuedNs: number; readonly sequence: number }
  | undefined {
  return kind === KIND.placed && queuedNs !== ABSENT ? { queuedNs, sequence } : undefined;
}

export function isSend([kind, , marks]: Row): boolean {
  return kind === KIND.placed && (marks & MARK.send) !== 0;
}

/** Only rounding puts a completion's poll after the end of its span. */
export function isRounded(row: Row): boolean {
  return (pollOf(row)?.queuedNs ?? 0) > row[1];
}
