import type { Diagnostics } from "../../diagnostics/diagnostics.ts";
import type { RequestLog } from "../../recordings/request-log.ts";
import type { Span } from "./spans/span-reader.ts";

/** Spans that agree in all of these share a connection. */
const CONNECTION_ATTRIBUTES: readonly string[] = [
  "network.peer.address",
  "network.peer.port",
  "network.local.port",
  "thread.id",
];

/** Takes other programs' spans for requests. */
export class SpanRequests {
  readonly #log: RequestLog;
  readonly #diagnostics: Diagnostics;
  #firstName: string | undefined;
  #hasOtherNames: boolean = false;

  constructor(log: RequestLog, diagnostics: Diagnostics) {
    this.#log = log;
    this.#diagnostics = diagnostics;
    log.meaning = "Each request is a span, from its start to its end.";
  }

  /** Returns false for a span that has no end. */
  add({ name, start, end, attributes, line }: Span): boolean {
    if (end === start || (end.seconds === 0 && end.nanoseconds === 0 && start.nsAfter(end) > 0)) {
      this.#log.lacks("completion", line);
      return false;
    }
    this.#firstName ??= name;
    this.#hasOtherNames ||= name !== this.#firstName;
    const connection = CONNECTION_ATTRIBUTES.map((key) => attributes.text(key)).join();
    this.#log.add(end, end.nsAfter(start), this.#log.connection(connection, line), line);
    return true;
  }

  /** A CQ's own completions, where the file has any, go before other spans. */
  end(hasCompletions: boolean): void {
    if (hasCompletions) this.#log.discard();
    else if (this.#hasOtherNames) {
      this.#diagnostics.warn(
        "Spans of several names were all taken for requests, also one that lies inside another. Pick one kind with --span-name.",
      );
    }
  }
}
