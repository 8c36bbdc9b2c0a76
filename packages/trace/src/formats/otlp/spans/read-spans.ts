import type { Diagnostics } from "../../../diagnostics/diagnostics.ts";
import type { ByteInput } from "../../../input/bytes.ts";
import { readJsonSpans } from "./json-spans.ts";
import { isOtlpProtobuf } from "./protobuf-file.ts";
import { readProtobufSpans } from "./protobuf-spans.ts";
import { type Span, SpanReader } from "./span-reader.ts";

/**
 * Hands over each span of a protobuf file or of JSON text, in the file's order. `onSpan` may throw an
 * ItemProblem. It returns the lowest share of its spans that any resource kept.
 */
export async function readSpans(
  input: ByteInput,
  diagnostics: Diagnostics,
  onSpan: (span: Span) => void,
): Promise<{ sampleRatio: number }> {
  const reader = new SpanReader(diagnostics, onSpan);
  await (isOtlpProtobuf(input) ? readProtobufSpans : readJsonSpans)(input, reader, diagnostics);
  return { sampleRatio: reader.sampleRatio };
}
