import { existsSync } from "node:fs";
import { Readable } from "node:stream";
import { fileURLToPath } from "node:url";
import {
  InputError,
  type ReadArrivalsOptions,
  type ReadTrafficOptions,
  type RecordedArrivals,
  readArrivals,
  readTraffic,
} from "@ndkpi/trace";

type Content = string | Uint8Array;

export const fromRoot = (path: string): string =>
  fileURLToPath(new URL(`../../../../${path}`, import.meta.url));

/** Real recordings, which are not part of the repository. */
export const traces = fromRoot("../shared/traces");
export const hasTraces = existsSync(traces);

export async function* inPieces(bytes: Buffer, pieceBytes: number) {
  for (let at = 0; at < bytes.length; at += pieceBytes) yield bytes.subarray(at, at + pieceBytes);
}

/** Reads content as a stream named "in". */
export function read(
  content: Content,
  options: ReadArrivalsOptions = {},
): Promise<RecordedArrivals> {
  return readArrivals(Readable.from([Buffer.from(content)]), { name: "in", ...options });
}

export async function times(content: Content, options?: ReadArrivalsOptions): Promise<number[]> {
  return [...(await read(content, options)).timesNs];
}

/** The message of the InputError that the content must cause. */
export async function refusal(
  content: Content,
  options?: ReadTrafficOptions,
  reader = read,
): Promise<string> {
  const outcome = await reader(content, options).catch((error: unknown) => error);
  if (outcome instanceof InputError) return outcome.message;
  throw new Error("Expected an InputError", { cause: outcome });
}

export function traffic(content: Content, options: ReadTrafficOptions = {}) {
  return readTraffic(Readable.from([Buffer.from(content)]), { name: "in", ...options });
}

/** Each request's issue, completion and connection, with the first issue at 0. */
export async function requests(content: Content, options?: ReadTrafficOptions) {
  const { timesNs, issuedNs = [], connections = [], warnings } = await traffic(content, options);
  const originNs = Math.min(...issuedNs);
  const rows = Array.from(issuedNs, (atNs, index) => [
    atNs - originNs,
    (timesNs[index] as number) - originNs,
    connections[index],
  ]);
  return { rows, warnings };
}
