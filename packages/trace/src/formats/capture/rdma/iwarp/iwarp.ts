import type { Diagnostics } from "../../../../diagnostics/diagnostics.ts";
import type { Headers } from "../../packets/headers.ts";
import { TcpConnections } from "../../tcp/connections.ts";
import type { Segment } from "../../tcp/segment.ts";
import type { CompletionLog } from "../completion-log.ts";
import { holdsUntaggedFpdu, isFramed } from "./fpdu.ts";
import { IwarpSide } from "./iwarp-side.ts";
import { MpaStream, mayBeginStartFrame } from "./mpa-stream.ts";

/** Finds the completions in iWARP, on any TCP port. */
export class Iwarp {
  readonly #diagnostics: Diagnostics;
  readonly #connections: TcpConnections;
  readonly #sides: IwarpSide[] = [];

  /** `searchesPayloads` takes time in proportion to all other TCP traffic. */
  constructor(log: CompletionLog, searchesPayloads: boolean, diagnostics: Diagnostics) {
    // A capture may begin after the connection did.
    const holdsFpdus = ({ bytes, length }: Segment): boolean =>
      isFramed(bytes, 0, length) || (searchesPayloads && holdsUntaggedFpdu(bytes));
    this.#diagnostics = diagnostics;
    this.#connections = new TcpConnections(diagnostics, {
      mayBegin: (segment) => mayBeginStartFrame(segment.bytes) || holdsFpdus(segment),
      open: (connection, first, headers) => {
        const flow = log.flows.of(headers);
        const sender = new IwarpSide(connection, 0, flow, log);
        const receiver = new IwarpSide(connection, 1, log.flows.opposite(flow), log);
        [sender.peer, receiver.peer] = [receiver, sender];
        connection.isRecognized = holdsFpdus(first);
        this.#sides.push(sender, receiver);
        return [new MpaStream(sender), new MpaStream(receiver)];
      },
    });
  }

  add(segment: Segment, headers: Headers, passesFilter: boolean): void {
    this.#connections.add(segment, headers, passesFilter);
  }

  end(): void {
    this.#connections.end();
    for (const side of this.#sides) side.end();
  }

  reportLosses(): void {
    this.#connections.reportGaps();
    const kept = this.#sides.filter(({ isKept }) => isKept);
    const total = (key: keyof IwarpSide["losses"]): number =>
      kept.reduce((sum, { losses }) => sum + losses[key], 0);
    this.#diagnostics.warnOf(
      kept.filter(({ isJoinedLate }) => isJoinedLate).length,
      "iWARP stream",
      "The capture lacks the start of #, so the first few completions may be missing.",
    );
    this.#diagnostics.warnOf(
      total("bytes"),
      "byte",
      "Passed over # of iWARP in which no message's start was to be found, so completions may be missing. Capture whole packets, from before the connection is made.",
    );
    this.#diagnostics.warnOf(
      total("ambiguousReads"),
      "read",
      "Could not pair #: they share one buffer, and the capture lacks a part of their connection.",
    );
  }
}
