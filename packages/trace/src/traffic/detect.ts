import { isCapture, readCapture } from "../formats/capture/capture.ts";
import { readOtlp } from "../formats/otlp/arrivals.ts";
import { isOtlp } from "../formats/otlp/spans.ts";
import type { ByteInput } from "../input/bytes.ts";
import { asText } from "../input/encoding.ts";
import type { Recording, Task } from "../recordings/traffic-format.ts";
import { CAPTURE_FORMATS } from "./options.ts";
import { readText } from "./text.ts";

/** Hands the bytes to the reader of their format. */
export async function readRecording(bytes: ByteInput, task: Task): Promise<Recording> {
  const { format } = task.options;
  if (format ? CAPTURE_FORMATS.includes(format) : isCapture(bytes)) return readCapture(bytes, task);
  const text = await asText(bytes, task.diagnostics);
  return (format ? format === "otlp" : isOtlp(text)) ? readOtlp(text, task) : readText(text, task);
}
