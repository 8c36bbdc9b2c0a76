import type { ObservedCq, Observer } from "@ndkpi/rnic";
import { ATTRIBUTE_NAMES as KEY } from "@ndkpi/trace/internal";
import { statusName } from "@ndkpi/types";
import type { CqSpans } from "./cq-spans.ts";

/** Sends each event to its CQ's spans. `end` ends the spans of CQs that were never closed. */
export function spanObserver(open: (cq: ObservedCq) => CqSpans): Observer & { end(): void } {
  const byCq = new Map<ObservedCq, CqSpans>();
  let cqCount = 0;
  function spansOf(cq: ObservedCq): CqSpans {
    let spans = byCq.get(cq);
    if (!spans) {
      spans = open(cq);
      byCq.set(cq, spans);
      cqCount++;
    }
    return spans;
  }

  return {
    created: (cq) => spansOf(cq).state("created"),
    moderationCalled: (cq, settings, status) => spansOf(cq).moderationCalled(settings, status),
    moderationApplied: (cq, settings) => spansOf(cq).moderationApplied(settings),
    armed: (cq, type) => spansOf(cq).armed(type),
    placed: (cq, solicited) => spansOf(cq).placed(solicited),
    placedSend: (cq) => spansOf(cq).placedSend(),
    interrupted: (cq, cause, tally, openedNs) => spansOf(cq).interrupted(cause, tally, openedNs),
    notified: (cq, status) => spansOf(cq).notified(status),
    polled: (cq, batch) => spansOf(cq).polled(batch),
    resized: (cq) => spansOf(cq).state("resized"),
    failed: (cq, status) => spansOf(cq).state("failed", { [KEY.status]: statusName(status) }),
    closed(cq) {
      spansOf(cq).end();
      spansOf(cq).state("closed", { [KEY.cqCount]: cqCount });
      byCq.delete(cq);
    },
    end() {
      for (const spans of byCq.values()) {
        spans.end();
        spans.markEndOfTrace({ [KEY.cqCount]: cqCount });
      }
      byCq.clear();
    },
  };
}
