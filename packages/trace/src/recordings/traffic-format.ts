import type { Diagnostics } from "../diagnostics/diagnostics.ts";
import type { ByteInput } from "../input/bytes.ts";
import type { Timeline } from "../time/timeline.ts";
import type { RequestLog } from "./request-log.ts";

/** What a format says of its times. */
export interface Description {
  /** One sentence: what the times really are. */
  readonly meaning: string;
  /** The finest step that the format can express. */
  readonly tickNs: number;
  /** Why a file of this format may hold no arrivals, and what to do. */
  readonly whenEmpty: string;
  /** Whether a search of this file for requests would be in vain. */
  readonly lacksRequests?: boolean | undefined;
}

/** A file that has been read to its end. Its times count only if it gave no requests. */
export interface Recording extends Description {
  readonly timeline: Timeline;
  /** In place of the task's own log, for a file that had two kinds of requests to choose from. */
  readonly requests?: RequestLog | undefined;
}

/** What every format's reader is given. `Options` are those that the format heeds. */
export interface Task<Options> {
  readonly options: Options & { readonly format?: string | undefined };
  readonly diagnostics: Diagnostics;
  /** Where requests go. Undefined if only times are wanted. */
  readonly requests: RequestLog | undefined;
}

/** A format of requests or times whose reader walks through the file by itself. */
export interface StreamFormat<Name extends string, Options> {
  /** What --format calls it. */
  readonly names: readonly Name[];
  /** Whether it takes the file's bytes as they are, or its text as UTF-8. */
  readonly takes: "bytes" | "text";
  recognizes(input: ByteInput): boolean;
  /** Returns the name that fits this file, and a function that reads it. */
  open(input: ByteInput, task: Task<Options>): { format: Name; read(): Promise<Recording> };
}
