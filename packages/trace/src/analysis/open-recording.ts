import type { Diagnostics } from "../diagnostics/diagnostics.ts";
import { capture } from "../formats/capture/capture.ts";
import { INTERRUPT_READERS, type InterruptFormat } from "../formats/formats.ts";
import type { ByteInput } from "../input/bytes.ts";
import { asText } from "../input/encoding.ts";
import { refuseEmpty } from "../input/lines.ts";
import { ARRIVALS_HINT, type InterruptReader } from "../recordings/interrupt-format.ts";

const BINARY_RECORDINGS: [start: RegExp, problem: string][] = [
  [/^.{3}tracing/s, "This is trace-cmd's binary file. Convert it with trace-cmd report -t."],
  [/^PERFILE2/, "This is perf's binary file. Convert it with perf script --ns."],
];

/** A recording's text, and the reader of its format. */
export async function openRecording(
  bytes: ByteInput,
  format: InterruptFormat | undefined,
  diagnostics: Diagnostics,
): Promise<{ text: ByteInput; reader: InterruptReader<InterruptFormat> }> {
  refuseBinary(bytes, diagnostics);
  const text = await asText(bytes, diagnostics);
  refuseEmpty(text, diagnostics);
  const reader = INTERRUPT_READERS.find((each) =>
    format ? each.name === format : each.recognizes(text),
  );
  if (reader) return { text, reader };
  throw diagnostics.error(
    `This is no known recording of interrupts: an ndkpi trace, ftrace or perf script text, a WPA table, an xperf dump, or a table with an "event" column; --format names which. ${ARRIVALS_HINT}`,
  );
}

function refuseBinary(bytes: ByteInput, diagnostics: Diagnostics): void {
  const { head } = bytes;
  if (capture.recognizes(bytes)) {
    throw diagnostics.error(
      "This is a packet capture, which holds arrivals and no interrupts. Replay it with ndkpi simulate --arrivals.",
    );
  }
  const known = BINARY_RECORDINGS.find(([start]) => start.test(head.toString("latin1", 0, 10)));
  if (known && head.includes(0)) throw diagnostics.error(known[1]);
}
