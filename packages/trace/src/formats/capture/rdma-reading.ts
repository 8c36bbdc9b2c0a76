import type { Diagnostics } from "../../diagnostics/diagnostics.ts";
import { counted } from "../../diagnostics/wording.ts";
import type { RequestLog } from "../../recordings/request-log.ts";
import type { Headers } from "./packets/headers.ts";
import { NONE } from "./packets/layer.ts";
import { CompletionLog, type Wanted } from "./rdma/completion-log.ts";
import { InfiniBand } from "./rdma/infiniband/infiniband.ts";
import { Iwarp } from "./rdma/iwarp/iwarp.ts";
import type { Segment } from "./tcp/segment.ts";

/** A replay of the reads leaves out every other completion, so the reads must be nearly all of them. */
const LEAST_SHARE_OF_READS: number = 0.75;

/** Finds a capture's RDMA completions, on every transport, and pairs its reads with their responses. */
export class RdmaReading {
  readonly log: CompletionLog;
  readonly #diagnostics: Diagnostics;
  readonly #infiniBand: InfiniBand;
  readonly #iwarp: Iwarp;

  constructor(wanted: Wanted, diagnostics: Diagnostics) {
    this.log = new CompletionLog(wanted, diagnostics);
    this.#diagnostics = diagnostics;
    this.#infiniBand = new InfiniBand(this.log, diagnostics);
    this.#iwarp = new Iwarp(this.log, wanted.timeline !== undefined, diagnostics);
  }

  add(segment: Segment | undefined, headers: Headers, passesFilter: boolean): void {
    if (headers.transportAt !== NONE) this.#infiniBand.add(headers, passesFilter);
    else if (segment) this.#iwarp.add(segment, headers, passesFilter);
  }

  /** Returns the reads, if they can stand for the traffic. */
  end(): RequestLog | undefined {
    this.#infiniBand.end();
    this.#iwarp.end();
    const { reads, count } = this.log;
    if (!reads?.count || reads.count < LEAST_SHARE_OF_READS * count) return undefined;
    reads.meaning =
      "Each request is an RDMA read, until the last packet of its response. The replay moderates the host that reads.";
    return reads;
  }

  /** Says what the capture lacks, which matters however it is read. */
  reportLosses(): void {
    this.#infiniBand.reportLosses();
    this.#iwarp.reportLosses();
  }

  /** Call it only if the reading's result is used. */
  report(usesReads: boolean): void {
    const { reads, count, responseCount } = this.log;
    this.#infiniBand.report(usesReads);
    this.reportLosses();
    if (usesReads && count > responseCount) {
      this.#diagnostics.warn(
        `Left out ${counted(count - responseCount, "completion")} of other operations than reads. To replay every completion, open, give the file with --arrivals and --rdma-completions.`,
      );
    } else if (!usesReads && reads && responseCount > 0) {
      const paired = reads.count === 0 ? "None" : `Only ${reads.count.toLocaleString("en-US")}`;
      this.#diagnostics.warn(
        `${paired} of the ${counted(count, "completion")} could be paired as reads, so all were read as times alone.`,
      );
    }
  }
}
