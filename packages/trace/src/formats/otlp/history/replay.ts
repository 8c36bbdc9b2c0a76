import type { SourceSink } from "../../../recordings/source-events.ts";
import { sortIndexes } from "../../../time/sort-indexes.ts";
import type { TimeScale } from "../../../time/timeline.ts";
import type { TracedCq } from "./runs.ts";
import { ABSENT, isSend, KIND, pollOf, toEvent } from "./span-rows.ts";
import { COLUMN, type SpanStore } from "./span-store.ts";

// Span n has two moments: 2n is its own event, and 2n + 1 the poll that took a completion.

interface Order {
  readonly moments: Uint32Array;
  /** These two are by moment. */
  readonly timesNs: Float64Array;
  readonly sequences: Float64Array;
}

/**
 * Gives one CQ's events to a sink, in the order in which they happened. Returns how many spans it left
 * out because they repeat another, as a retried export does.
 */
export function replay(cq: TracedCq, scale: TimeScale, sink: SourceSink): number {
  const spans = cq.spans.unpack();
  const { hasSends } = cq.audit;
  const { moments, timesNs, sequences } = orderOf(spans, scale);
  let repeats = 0;
  const isRepeatAt = (at: number): boolean => {
    const [moment, previous] = [moments[at] as number, moments[at - 1] as number];
    return (
      at > 0 && isPoll(moment) === isPoll(previous) && spans.isRepeat(moment >>> 1, previous >>> 1)
    );
  };
  let count = 0;
  let pollStart = 0;
  moments.forEach((moment, at) => {
    const atNs = timesNs[moment] as number;
    if (!isPoll(moment)) {
      if (isRepeatAt(at)) repeats++;
      else sink(toEvent(spans.row(moment >>> 1), atNs));
      pollStart = at + 1;
      return;
    }
    if (!isRepeatAt(at)) count++;
    const next = moments[at + 1] ?? 0;
    if (isPoll(next) && timesNs[next] === atNs && sequences[next] === sequences[moment]) return;
    sink({ kind: "polled", atNs, count });
    for (; pollStart <= at; pollStart++) {
      if (isRepeatAt(pollStart)) continue;
      const completion = (moments[pollStart] as number) >>> 1;
      const row = spans.row(completion);
      const [, latencyNs] = row;
      const handledNs = (timesNs[2 * completion] as number) + latencyNs;
      sink({
        kind: "handled",
        atNs: handledNs,
        latencyNs,
        ...(hasSends && { isSend: isSend(row) }),
      });
    }
    count = 0;
  });
  return repeats;
}

function orderOf(spans: SpanStore, scale: TimeScale): Order {
  const timesNs = new Float64Array(2 * spans.count);
  const sequences = new Float64Array(2 * spans.count);
  const moments = new Uint32Array(2 * spans.count);
  let length = 0;
  const note = (moment: number, atNs: number, sequence: number): void => {
    moments[length++] = moment;
    timesNs[moment] = atNs;
    sequences[moment] = sequence;
  };
  for (let span = 0; span < spans.count; span++) {
    const startNs = scale(spans.cell(span, COLUMN.seconds), spans.cell(span, COLUMN.nanoseconds));
    const row = spans.row(span);
    const [kind, durationNs] = row;
    if (startNs === undefined || kind === KIND.none || kind === KIND.traceEnd) continue;
    const atNs = kind === KIND.interrupt ? startNs + durationNs : startNs;
    note(2 * span, atNs, spans.cell(span, COLUMN.sequence));
    const poll = pollOf(row);
    if (!poll) continue;
    // A poll without a number still comes after the placement of what it took.
    const sequence = poll.sequence === ABSENT ? Number.MAX_SAFE_INTEGER : poll.sequence;
    note(2 * span + 1, startNs + poll.queuedNs, sequence);
  }
  const kindOf = (moment: number): number =>
    isPoll(moment) ? KIND.polled : spans.cell(moment >>> 1, COLUMN.kind);
  const compare = (a: number, b: number): number =>
    (timesNs[a] as number) - (timesNs[b] as number) ||
    (sequences[a] as number) - (sequences[b] as number) ||
    kindOf(a) - kindOf(b) ||
    (isPoll(a) ? compare(a - 1, b - 1) : 0);
  return { moments: sortIndexes(moments.subarray(0, length), compare), timesNs, sequences };
}

function isPoll(moment: number): boolean {
  return (moment & 1) === 1;
}
