import type { Diagnostics } from "../diagnostics/diagnostics.ts";
import { capture } from "../formats/capture/capture.ts";
import { INTERRUPT_READERS, type InterruptFormat } from "../formats/formats.ts";
import { otlpInterrupts } from "../formats/otlp/interrupts.ts";
import { isOtlpProtobuf } from "../formats/otlp/spans/protobuf-file.ts";
import type { ByteInput } from "../input/bytes.ts";
import { asText } from "../input/encoding.ts";
import { headLines, refuseEmpty } from "../input/lines.ts";
import { refuseClassicJaeger, refuseUnreadFormat } from "../input/unread-formats.ts";
import { ARRIVALS_HINT, type InterruptReader } from "../recordings/interrupt-format.ts";

/** A recording's text, or its bytes if it is binary, and the reader of its format. */
export async function openRecording(
  bytes: ByteInput,
  format: InterruptFormat | undefined,
  diagnostics: Diagnostics,
): Promise<{ input: ByteInput; reader: InterruptReader<InterruptFormat> }> {
  refuseUnreadFormat(bytes.head, diagnostics);
  if (isOtlpProtobuf(bytes) && (format ?? "otlp") === "otlp")
    return { input: bytes, reader: otlpInterrupts };
  if (capture.recognizes(bytes)) {
    throw diagnostics.error(
      "This is a packet capture, which holds arrivals and no interrupts. Replay it with ndkpi simulate --arrivals.",
    );
  }
  const text = await asText(bytes, diagnostics);
  refuseEmpty(text, diagnostics);
  const reader = INTERRUPT_READERS.find((each) =>
    format ? each.name === format : each.recognizes(text),
  );
  if (reader) return { input: text, reader };
  refuseClassicJaeger(headLines(text), diagnostics);
  throw diagnostics.error(
    `This is no known recording of interrupts: an ndkpi trace, ftrace or perf script text, a WPA table, an xperf dump, or a table with an "event" column; --format names which. ${ARRIVALS_HINT}`,
  );
}
