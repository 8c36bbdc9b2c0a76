import type { LossAwareDiagnostics } from "../diagnostics/loss-aware-diagnostics.ts";
import { isCapture } from "../formats/capture/capture.ts";
import { eventCsv } from "../formats/csv/event-table.ts";
import { ftrace, perf } from "../formats/linux/ftrace.ts";
import { readOtlpInterrupts } from "../formats/otlp/interrupts.ts";
import { isOtlp } from "../formats/otlp/spans.ts";
import { wpa } from "../formats/windows/wpa.ts";
import { xperf } from "../formats/windows/xperf.ts";
import type { ByteInput } from "../input/bytes.ts";
import { asText } from "../input/encoding.ts";
import { headLines, readLines } from "../input/lines.ts";
import { EventLog } from "../recordings/event-log.ts";
import { ARRIVALS_HINT, type Reading, type TextFormat } from "../recordings/interrupt-format.ts";
import type { SourceSink } from "../recordings/source-events.ts";
import type { AnalyzeOptions, InterruptFormat } from "./options.ts";

/** A recording whose format is known, and which is yet to be read. */
export interface Recording {
  readonly format: InterruptFormat;
  /** One sentence: what the interrupts really are. */
  readonly meaning: string;
  /** Why it may hold no interrupts, and what to do. */
  readonly whenEmpty: string;
  read(openSource: (name: string) => SourceSink): Promise<void>;
}

const TEXT_FORMATS: readonly TextFormat[] = [xperf, wpa, eventCsv, perf, ftrace];

const BINARY_RECORDINGS: [start: RegExp, problem: string][] = [
  [/^.{3}tracing/s, "This is trace-cmd's binary file. Convert it with trace-cmd report -t."],
  [/^PERFILE2/, "This is perf's binary file. Convert it with perf script --ns."],
];

export async function openRecording(
  bytes: ByteInput,
  options: AnalyzeOptions,
  diagnostics: LossAwareDiagnostics,
): Promise<Recording> {
  refuseBinary(bytes, diagnostics);
  const text = await asText(bytes, diagnostics);
  const head = headLines(text);
  if (text.headIsWhole && head.every((line) => line.trim() === ""))
    throw diagnostics.error("The file is empty. Check that the recording was written.");
  if (options.format ? options.format === "otlp" : isOtlp(text)) return openOtlp(text, diagnostics);

  const format = TEXT_FORMATS.find((candidate) =>
    options.format ? candidate.name === options.format : candidate.recognizes(head),
  );
  if (format)
    return openText(text, format, { head, options, log: new EventLog(diagnostics), diagnostics });
  throw diagnostics.error(
    `This is no known recording of interrupts: an ndkpi trace, ftrace or perf script text, a WPA table, an xperf dump, or a table with an "event" column; --format names which. ${ARRIVALS_HINT}`,
  );
}

function refuseBinary(bytes: ByteInput, diagnostics: LossAwareDiagnostics): void {
  const { head } = bytes;
  if (isCapture(bytes)) {
    throw diagnostics.error(
      "This is a packet capture, which holds arrivals and no interrupts. Replay it with ndkpi simulate --arrivals.",
    );
  }
  const known = BINARY_RECORDINGS.find(([start]) => start.test(head.toString("latin1", 0, 10)));
  if (known && head.includes(0)) throw diagnostics.error(known[1]);
}

function openOtlp(text: ByteInput, diagnostics: LossAwareDiagnostics): Recording {
  return {
    format: "otlp",
    meaning:
      "The interrupts are those of a simulation, at the instant when the adapter raised them.",
    whenEmpty: `The trace has no arms or interrupts of ndkpi's. ${ARRIVALS_HINT}`,
    async read(openSource) {
      const { sampled } = await readOtlpInterrupts(text, diagnostics, openSource);
      if (!sampled) return;
      diagnostics.lost(
        "The trace is sampled, so counts are too low and gaps too long. Record it whole to check the contract.",
      );
    },
  };
}

function openText(text: ByteInput, format: TextFormat, reading: Reading): Recording {
  const { log, diagnostics } = reading;
  return {
    format: format.name,
    meaning: format.meaning,
    whenEmpty: format.whenEmpty,
    async read(openSource) {
      await readLines(text, format.open(reading), diagnostics);
      format.interpret(
        log.sorted(),
        (source) => openSource(log.sources.names[source] as string),
        diagnostics,
      );
    },
  };
}
