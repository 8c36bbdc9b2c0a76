import type { Diagnostics } from "../diagnostics/diagnostics.ts";
import type { Timeline } from "../time/timeline.ts";
import type { ArrivalFormat, ReadTrafficOptions } from "../traffic/options.ts";
import type { RequestLog } from "./request-log.ts";

/** What a format says of its times. */
export interface Description {
  readonly format: ArrivalFormat;
  /** One sentence: what the times really are. */
  readonly meaning: string;
  /** The finest step that the format can express. */
  readonly tickNs: number;
  /** Why a file of this format may hold no arrivals, and what to do. */
  readonly whenEmpty: string;
}

/** A file that has been read to its end. Its times count only if it gave no requests. */
export interface Recording extends Description {
  readonly timeline: Timeline;
}

/** What every format's reader is given. */
export interface Task {
  readonly options: ReadTrafficOptions;
  readonly diagnostics: Diagnostics;
  /** Where requests go. Undefined if only times are wanted. */
  readonly requests: RequestLog | undefined;
}
