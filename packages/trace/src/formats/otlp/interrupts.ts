import type { Diagnostics } from "../../diagnostics/diagnostics.ts";
import { MAX_OTLP_SPANS } from "../../diagnostics/limits.ts";
import type { ByteInput } from "../../input/bytes.ts";
import { ARRIVALS_HINT, type InterruptReader } from "../../recordings/interrupt-format.ts";
import type { SourceSink } from "../../recordings/source-events.ts";
import { Timeline } from "../../time/timeline.ts";
import { CqHistory } from "./cq-history.ts";
import { noteRepeats } from "./recent-spans.ts";
import { ATTRIBUTE_NAMES } from "./span-names.ts";
import { ABSENT, toRow } from "./span-rows.ts";
import { isOtlp, readSpans } from "./spans.ts";

export const otlpInterrupts: InterruptReader<"otlp"> = {
  name: "otlp",
  meaning: "The interrupts are those of a simulation, at the instant when the adapter raised them.",
  whenEmpty: `The trace has no arms or interrupts of ndkpi's. ${ARRIVALS_HINT}`,
  isSimulated: true,
  recognizes: isOtlp,
  async read(text, { diagnostics }, openSource) {
    const { sampled } = await readOtlpInterrupts(text, diagnostics, openSource);
    if (!sampled) return;
    diagnostics.lost(
      "The trace is sampled, so counts are too low and gaps too long. Record it whole to check the contract.",
    );
  },
};

/** Reads one of our own traces, and gives each CQ's events to a sink of its own, in order. */
export async function readOtlpInterrupts(
  text: ByteInput,
  diagnostics: Diagnostics,
  openSource: (name: string) => SourceSink,
): Promise<{ sampled: boolean }> {
  const histories = new Map<string, CqHistory>();
  const timeline = new Timeline(diagnostics);
  let count = 0;
  const { sampleRatio } = await readSpans(text, diagnostics, (span) => {
    const { source, start, line } = span;
    if (source === undefined) {
      diagnostics.skipped("unrelated span", line);
      return;
    }
    if (++count > MAX_OTLP_SPANS) throw diagnostics.tooMany(MAX_OTLP_SPANS, "span", line);
    const sequence = span.attributes.number(ATTRIBUTE_NAMES.sequence) ?? ABSENT;
    const row = toRow(span);
    const history = histories.get(source) ?? new CqHistory();
    histories.set(source, history);
    timeline.add(start, line);
    if (row) history.add(start, sequence, row);
  });
  if (histories.size === 0) {
    throw diagnostics.error(
      "This OTLP file has none of ndkpi's spans, so it holds no interrupts. To replay its spans as completions, use simulate --arrivals.",
    );
  }

  const scale = timeline.finishAsScale();
  // By name, so that the result does not depend on how a Collector batched the spans.
  const byName = new Intl.Collator("en", { numeric: true }).compare;
  let repeats = 0;
  for (const [name, history] of [...histories].sort(([a], [b]) => byName(a, b))) {
    repeats += history.replay(scale, openSource(name));
  }
  noteRepeats(repeats, diagnostics);
  return { sampled: sampleRatio < 1 };
}
