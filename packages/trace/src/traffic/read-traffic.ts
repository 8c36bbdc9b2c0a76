import { Diagnostics } from "../diagnostics/diagnostics.ts";
import { InputError } from "../diagnostics/input-error.ts";
import { REQUEST_SAMPLE_BYTES } from "../diagnostics/limits.ts";
import { type ByteInput, nameOf, type Source, withBytes } from "../input/bytes.ts";
import { checkOptions } from "../recordings/reading-options.ts";
import { RequestLog } from "../recordings/request-log.ts";
import { commonStepNs } from "../time/resolution.ts";
import { readRecording } from "./detect.ts";
import {
  type ReadArrivalsOptions,
  type ReadTrafficOptions,
  trafficOptionsSchema,
} from "./options.ts";
import { arrivalsOf, type RecordedArrivals, readTimes } from "./read-arrivals.ts";

/** A recording's requests, in the order of their completion times, `timesNs`; or its times alone. */
export interface RecordedTraffic extends RecordedArrivals {
  /** When each request was issued, so that the first are below 0. Absent for times alone. */
  issuedNs?: Float64Array;
  /** Each request's connection, as a number. Absent for times alone. */
  connections?: Uint32Array;
}

/**
 * Reads a recording's requests from a path or a stream of bytes, gzipped or not. A file that holds
 * no requests gives its times, as `readArrivals` does.
 * @throws InputError if the input or the options cannot be used.
 */
export async function readTraffic(
  input: string | AsyncIterable<Uint8Array>,
  options: ReadTrafficOptions = {},
): Promise<RecordedTraffic> {
  const name = nameOf(input, options.name);
  const checked = checkOptions(trafficOptionsSchema, options, name);
  const diagnostics = new Diagnostics(name, checked.skipDamaged ?? false);
  const log = new RequestLog(diagnostics);
  const recording = await withBytes(input, diagnostics, (bytes) =>
    readRecording(bytes, { options: checked, diagnostics, requests: log }),
  );
  const requests = (recording.requests ?? log).finish();
  if (!requests) return arrivalsOf(name, recording, diagnostics);
  return {
    name,
    format: recording.format,
    ...requests,
    resolutionNs: commonStepNs(requests.timesNs) || recording.tickNs,
    warnings: diagnostics.warnings,
  };
}

/** `readArrivals`, and as `sample` whatever `readTraffic` makes of the file's start. */
export async function readArrivalsAndSample(
  input: Source,
  options: ReadArrivalsOptions,
): Promise<RecordedArrivals & { sample: RecordedTraffic | undefined }> {
  const start: Buffer[] = [];
  const { arrivals, lacksRequests } = await readTimes(input, options, (bytes) => ({
    ...bytes,
    chunks: copyingStart(bytes, start),
  }));
  if (lacksRequests) return { ...arrivals, sample: undefined };
  async function* again(): AsyncGenerator<Buffer> {
    yield* start;
  }
  const sample = await readTraffic(again(), {
    ...options,
    timeColumn: undefined,
    skipDamaged: true,
  }).catch((error: unknown) => {
    if (error instanceof InputError) return undefined;
    throw error;
  });
  return { ...arrivals, sample };
}

async function* copyingStart({ chunks }: ByteInput, start: Buffer[]): AsyncGenerator<Buffer> {
  let room = REQUEST_SAMPLE_BYTES;
  for await (const chunk of chunks) {
    if (room > 0) start.push(Buffer.from(chunk.subarray(0, room)));
    room -= chunk.length;
    yield chunk;
  }
}
