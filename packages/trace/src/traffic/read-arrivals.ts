import { Diagnostics } from "../diagnostics/diagnostics.ts";
import type { ArrivalFormat } from "../formats/formats.ts";
import { type ByteInput, nameOf, type Source, withBytes } from "../input/bytes.ts";
import { checkOptions } from "../recordings/reading-options.ts";
import { commonStepNs } from "../time/resolution.ts";
import { type NamedRecording, readRecording } from "./detect.ts";
import { arrivalsOptionsSchema, type ReadArrivalsOptions } from "./options.ts";

export interface RecordedArrivals {
  /** What messages call the input. */
  name: string;
  format: ArrivalFormat;
  /** Whole nanoseconds, sorted, the first of them 0. Worker threads can share its memory. */
  timesNs: Float64Array;
  /** The largest step that divides every gap between the times. */
  resolutionNs: number;
  /** One sentence: what these times really are. */
  meaning: string;
  /** What was sorted, rounded or skipped, as sentences for the user. */
  warnings: string[];
}

/**
 * Reads the times of a recording from a path or a stream of bytes, gzipped or not.
 * @throws InputError if the input or the options cannot be used.
 */
export async function readArrivals(
  input: string | AsyncIterable<Uint8Array>,
  options: ReadArrivalsOptions = {},
): Promise<RecordedArrivals> {
  return (await readTimes(input, options)).arrivals;
}

/** `tap` may look at the decompressed bytes on their way. */
export async function readTimes(
  input: Source,
  given: ReadArrivalsOptions,
  tap: (bytes: ByteInput) => ByteInput = (bytes) => bytes,
): Promise<{ arrivals: RecordedArrivals; lacksRequests: boolean }> {
  const name = nameOf(input, given.name);
  const options = checkOptions(arrivalsOptionsSchema, given, name);
  const diagnostics = new Diagnostics(name, options.skipDamaged ?? false);
  const recording = await withBytes(input, diagnostics, (bytes) =>
    readRecording(tap(bytes), { options, diagnostics, requests: undefined }),
  );
  const { lacksRequests = false } = recording;
  return { arrivals: arrivalsOf(name, recording, diagnostics), lacksRequests };
}

export function arrivalsOf(
  name: string,
  { format, meaning, tickNs, whenEmpty, timeline }: NamedRecording,
  diagnostics: Diagnostics,
): RecordedArrivals {
  const timesNs = timeline.finish();
  if (!timesNs) throw diagnostics.error([...diagnostics.warnings, whenEmpty].join(" "));
  const resolutionNs = commonStepNs(timesNs) || tickNs;
  return { name, format, timesNs, resolutionNs, meaning, warnings: diagnostics.warnings };
}
