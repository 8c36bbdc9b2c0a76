import type { Diagnostics } from "../../../diagnostics/diagnostics.ts";
import { MAX_LISTED_NAMES, MAX_SOURCES } from "../../../diagnostics/limits.ts";
import { shownName } from "../../../diagnostics/wording.ts";
import { Timeline, type TimeScale } from "../../../time/timeline.ts";
import { Timestamp } from "../../../time/timestamp.ts";
import { inRun, type Resource } from "../spans/span-reader.ts";
import { PackedSpans } from "./packed-spans.ts";
import { type Audit, COLUMN } from "./span-store.ts";

/** One CQ's spans, as far as their resource tells runs apart. */
export interface Gathered {
  readonly source: string;
  readonly resource: Resource;
  readonly spans: PackedSpans;
}

/** One CQ in one run. */
export interface TracedCq extends Gathered {
  readonly name: string;
  /** CQs with the same share a clock. */
  readonly run: string;
  readonly audit: Audit;
  /** Whether only the file's order told it from the same CQ of another run. */
  readonly isCutOut?: boolean;
}

/** Sorts CQs into runs, and names each with its run if the file has several. */
export function intoRuns(gathered: readonly Gathered[], diagnostics: Diagnostics): TracedCq[] {
  const hasSeveralIds = new Set(gathered.map(({ resource }) => resource.runId)).size > 1;
  const cqs = gathered.flatMap((cq): TracedCq[] => {
    const { runId } = cq.resource;
    const name = hasSeveralIds ? inRun(cq.source, runId) : cq.source;
    const store = cq.spans.unpack();
    const audit = store.audit();
    const parts = audit.clashes > 0 ? store.splitIntoRuns() : [];
    if (parts.length < 2) return [{ ...cq, name, run: `id ${runId}`, audit }];
    if (parts.length > MAX_SOURCES) throw diagnostics.tooMany(MAX_SOURCES, "source");
    // Nothing says which of another CQ's runs belongs with this one's, so each gets its own clock.
    return parts.map((part, index) => {
      const own = inRun(name, String(index + 1));
      const spans = PackedSpans.of(part);
      return { ...cq, spans, name: own, run: own, audit: part.audit(), isCutOut: true };
    });
  });
  if (cqs.length > MAX_SOURCES) throw diagnostics.tooMany(MAX_SOURCES, "source");
  if (hasSeveralIds || cqs.length > gathered.length) noteRuns(gathered, diagnostics);
  // By name, so that the result does not depend on how a Collector batched the spans.
  const byName = new Intl.Collator("en", { numeric: true }).compare;
  return cqs.sort((a, b) => byName(a.name, b.name));
}

function noteRuns(gathered: readonly Gathered[], diagnostics: Diagnostics): void {
  const names = gathered.flatMap(({ resource: { runId, runName } }) =>
    runId && runName ? [`Run ${runId} is "${runName}".`] : [],
  );
  const shown = [...new Set(names)].slice(0, MAX_LISTED_NAMES).map(shownName);
  diagnostics.warn(
    ["The file holds several runs, and each is timed from its own start.", ...shown].join(" "),
  );
}

/** Gives the times of one run's CQs from the first of them. */
export function clockOf(cqs: readonly TracedCq[], diagnostics: Diagnostics): TimeScale {
  const timeline = new Timeline(diagnostics, { keepsTimes: false });
  const start = new Timestamp();
  for (const { spans } of cqs) {
    spans.forEach((columns) => {
      start.seconds = columns[COLUMN.seconds] as number;
      start.nanoseconds = columns[COLUMN.nanoseconds] as number;
      timeline.add(start, columns[COLUMN.line] as number);
    });
  }
  return timeline.finishAsScale();
}

/** Why a CQ's spans cannot be judged, as the rest of a sentence that begins with its name. */
export function lossOf({ audit, resource }: TracedCq): string | undefined {
  if (audit.clashes > 0) return "has spans of several runs, which cannot be told apart";
  return audit.tally.lack(resource.runId);
}
