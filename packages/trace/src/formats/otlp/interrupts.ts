import type { Diagnostics } from "../../diagnostics/diagnostics.ts";
import { MAX_OTLP_SPANS } from "../../diagnostics/limits.ts";
import { counted, quote } from "../../diagnostics/wording.ts";
import type { ByteInput } from "../../input/bytes.ts";
import { ARRIVALS_HINT, type InterruptReader } from "../../recordings/interrupt-format.ts";
import type { OpenSource } from "../../recordings/source-events.ts";
import { PackedSpans } from "./history/packed-spans.ts";
import { replay } from "./history/replay.ts";
import { clockOf, type Gathered, intoRuns, lossOf, type TracedCq } from "./history/runs.ts";
import { ABSENT, toRow } from "./history/span-rows.ts";
import { noteRepeats } from "./recent-spans.ts";
import { isOtlpJson } from "./spans/json-spans.ts";
import { readSpans } from "./spans/read-spans.ts";
import { ATTRIBUTE_NAMES } from "./spans/span-names.ts";
import { inRun } from "./spans/span-reader.ts";

const SAMPLED: string =
  "The trace is sampled, so counts are too low and gaps too long. Record it whole to check the contract.";

const ROUNDED: string =
  "The trace's times were rounded to microseconds, as some back ends store them, so the figures are no finer. Check the contract on a --trace file.";

export const otlpInterrupts: InterruptReader<"otlp"> = {
  name: "otlp",
  meaning: "The interrupts are those of a simulation, at the instant when the adapter raised them.",
  whenEmpty: `The trace has no arms or interrupts of ndkpi's. ${ARRIVALS_HINT}`,
  isSimulated: true,
  recognizes: isOtlpJson,
  async read(input, { diagnostics }, openSource) {
    const { sampled, missingCqs } = await readOtlpInterrupts(input, diagnostics, openSource);
    if (sampled) diagnostics.warn(SAMPLED);
    if (missingCqs === 0) return;
    diagnostics.lostSources(
      `The trace lacks every span of ${counted(missingCqs, "CQ")}. Export the run again.`,
    );
  },
};

/** Reads one of our own traces, and gives each CQ's events to a sink of its own, in order. */
export async function readOtlpInterrupts(
  input: ByteInput,
  diagnostics: Diagnostics,
  openSource: OpenSource,
): Promise<{ sampled: boolean; missingCqs: number }> {
  const cqs = intoRuns(await gather(input, diagnostics), diagnostics);
  const isSampled = ({ resource }: TracedCq): boolean => resource.sampleRatio < 1;
  const isRounded = ({ audit }: TracedCq): boolean => audit.hasRoundedTimes;
  const losses: string[] = [];
  let [repeats, missingCqs] = [0, 0];
  const runs = new Map<string, TracedCq[]>();
  for (const cq of cqs) {
    const own = runs.get(cq.run) ?? [];
    runs.set(cq.run, own);
    own.push(cq);
  }
  for (const [run, own] of runs) {
    const scale = clockOf(own, diagnostics);
    // Not every CQ shows it, but a back end rounds them all.
    const rounding = own.some(isRounded) ? ROUNDED : undefined;
    // A CQ that had to be cut into runs stands alone.
    if (!own.some(({ isCutOut }) => isCutOut))
      missingCqs += Math.max(0, ...own.map(({ audit }) => audit.cqCount - own.length));
    for (const cq of own) {
      const lack = isSampled(cq) ? undefined : lossOf(cq);
      if (lack) losses.push(`${quote(cq.name)} ${lack}`);
      const gap = isSampled(cq) ? SAMPLED : lack && `The trace of this CQ ${lack}.`;
      repeats += replay(cq, scale, openSource(cq.name, { run, loss: gap ?? rounding }));
    }
  }
  noteRepeats(repeats, diagnostics);
  if (cqs.some(isRounded)) diagnostics.warn(ROUNDED);
  const unended = cqs.find(
    (cq) => cq.audit.tally.highest >= 0 && !cq.audit.tally.hasEnd && !lossOf(cq),
  );
  if (unended) {
    diagnostics.warn(
      `The trace ends while ${quote(unended.name)} is open. If it was cut short, the verdict holds only for what is left.`,
    );
  }
  if (losses.length > 0) {
    const others =
      losses.length > 1 ? `, and ${counted(losses.length - 1, "more CQ")} likewise` : "";
    diagnostics.warn(
      `The trace is not whole: ${losses[0]}${others}. The figures may be wrong, and the contract cannot be checked. Export the run again.`,
    );
  }
  return { sampled: cqs.some(isSampled), missingCqs };
}

async function gather(input: ByteInput, diagnostics: Diagnostics): Promise<Gathered[]> {
  const cqs = new Map<string, Gathered>();
  let count = 0;
  await readSpans(input, diagnostics, (span) => {
    const { source, resource, start, line } = span;
    if (source === undefined) {
      diagnostics.skipped("unrelated span", line);
      return;
    }
    if (++count > MAX_OTLP_SPANS) throw diagnostics.tooMany(MAX_OTLP_SPANS, "span", line);
    const sequence = span.attributes.number(ATTRIBUTE_NAMES.sequence) ?? ABSENT;
    const row = toRow(span);
    const key = inRun(source, resource.runId);
    const cq = cqs.get(key) ?? { source, resource, spans: new PackedSpans() };
    cqs.set(key, resource.sampleRatio < cq.resource.sampleRatio ? { ...cq, resource } : cq);
    cq.spans.add(start, line, sequence, row);
  });
  if (cqs.size > 0) return [...cqs.values()];
  throw diagnostics.error(
    "This OTLP file has none of ndkpi's spans, so it holds no interrupts. To replay its spans as completions, use simulate --arrivals.",
  );
}
