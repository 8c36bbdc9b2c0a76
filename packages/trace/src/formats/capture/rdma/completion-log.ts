import type { Diagnostics } from "../../../diagnostics/diagnostics.ts";
import { RequestLog } from "../../../recordings/request-log.ts";
import type { Timeline } from "../../../time/timeline.ts";
import { Flows } from "../packets/flows.ts";
import type { Moment } from "../packets/packet.ts";

export interface Wanted {
  /** Where the completions' times go. Undefined if only reads are of interest. */
  readonly timeline: Timeline | undefined;
  readonly pairsReads: boolean;
}

/** Gathers what the transports find: completions, and the reads among them. */
export class CompletionLog {
  readonly flows: Flows = new Flows("completion");
  /** Undefined if reads are not to be paired. */
  readonly reads: RequestLog | undefined;
  /** These count only what passed the filter. */
  count: number = 0;
  responseCount: number = 0;
  readonly #timeline: Timeline | undefined;

  constructor({ timeline, pairsReads }: Wanted, diagnostics: Diagnostics) {
    this.#timeline = timeline;
    this.reads = pairsReads ? new RequestLog(diagnostics) : undefined;
  }

  add({ time, offset }: Moment): void {
    this.count++;
    this.#timeline?.add(time, offset);
  }

  /** Call beside `add`, for the end of a read's response. */
  addRead(request: Moment | undefined, { time, offset }: Moment, connection: string): void {
    const { reads } = this;
    this.responseCount++;
    // The clocks of two capture ports may disagree by more than a read takes.
    if (!request || time.nsAfter(request.time) < 0) reads?.lacks("issue", offset);
    else reads?.add(time, time.nsAfter(request.time), reads.connection(connection, offset), offset);
  }
}
