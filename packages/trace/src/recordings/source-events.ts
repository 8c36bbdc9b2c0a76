import type { InterruptCause } from "@ndkpi/types";

export type ArmType = "any" | "solicited" | "errors";

interface Happening {
  /** From the recording's first event. */
  readonly atNs: number;
}

/** What a recording can tell of one source of interrupts. A reader gives what its file holds. */
export type SourceEvent = Happening &
  (
    | { readonly kind: "placed"; readonly solicited: boolean }
    | { readonly kind: "armed"; readonly type: ArmType }
    | {
        readonly kind: "interrupt";
        readonly cause?: InterruptCause | undefined;
        /** From the opening of its window. */
        readonly deferralNs?: number | undefined;
        /** Time in the interrupt handler. */
        readonly handlerNs?: number | undefined;
        /** Until its DPC, softirq or callback began. */
        readonly dpcDelayNs?: number | undefined;
      }
    /** Its handler was called for another device's interrupt, on a shared IRQ. */
    | { readonly kind: "unhandled" }
    /** The callback of the last interrupt began, in a file that gives this as an event of its own. */
    | { readonly kind: "notified" }
    /** What an earlier interrupt took, in a file that tells it only afterwards. */
    | {
        readonly kind: "serviced";
        readonly handlerNs?: number | undefined;
        readonly dpcDelayNs?: number | undefined;
      }
    /** One poll, which took the oldest `count` entries. */
    | { readonly kind: "polled"; readonly count: number }
    /**
     * The start of a completion's handling, in a file that records more than the poll. It comes
     * straight after that poll, so its time may lie ahead of the events that follow it. `isSend` is absent
     * if the source has no sends.
     */
    | {
        readonly kind: "handled";
        readonly latencyNs: number;
        readonly isSend?: boolean | undefined;
      }
    /** An accepted moderation call. */
    | {
        readonly kind: "moderated";
        readonly intervalUs: number;
        readonly count: number;
        /** Until it took effect, if the file says. */
        readonly appliedAfterNs?: number | undefined;
      }
    /** As a source's first event, and unless `isResize`, this is the CQ's creation. */
    | { readonly kind: "sized"; readonly depth: number; readonly isResize?: boolean | undefined }
    /** The CQ overran, broke or was closed: it owes no interrupt after this. */
    | { readonly kind: "ended" }
  );

/** What a reader knows of a source beside its events. */
export interface SourceFacts {
  /** Sources of different runs share no clock. The default is one run for the whole file. */
  readonly run?: string;
  /** Why some of its events are missing, if any are. */
  readonly loss?: string | undefined;
}

export type OpenSource = (name: string, facts?: SourceFacts) => SourceSink;

/** Takes one source's events, in the order in which they happened, except for "handled". */
export type SourceSink = (event: SourceEvent) => void;
