import type { Diagnostics } from "../../../diagnostics/diagnostics.ts";
import type { RequestLog } from "../../../recordings/request-log.ts";
import type { Recording } from "../../../recordings/traffic-format.ts";
import { Timeline } from "../../../time/timeline.ts";
import { type Flow, Flows } from "../packets/flows.ts";
import type { Headers } from "../packets/headers.ts";
import { keptMoment, type Moment } from "../packets/packet.ts";
import { type TcpConnection, TcpConnections } from "../tcp/connections.ts";
import type { Segment } from "../tcp/segment.ts";
import { mayBeginMessage, type SmbHeader, type SmbMessage, SmbMessages } from "./messages.ts";

const SERVER_PORTS: readonly number[] = [445, 139];
/** It has no response of its own. */
const CANCEL: number = 0x0c;
/** A server's notice, such as a broken lease, which nobody asked for. */
const UNSOLICITED_ID: bigint = 2n ** 64n - 1n;

/** One side of a connection. */
interface Sender {
  readonly connection: TcpConnection;
  readonly isServer: boolean;
  readonly flow: Flow;
}

/** The end with the lower rank is the server. On other ports than SMB's own, a client's is the higher. */
function rankOf(port: number): number {
  return SERVER_PORTS.includes(port) ? -1 : port;
}

export function mayBeSmb({ bytes }: Segment, { innermost }: Headers): boolean {
  const lowest = Math.min(rankOf(innermost.sourcePort), rankOf(innermost.destinationPort));
  return lowest < 0 || mayBeginMessage(bytes);
}

/** Pairs SMB2 and SMB3 requests with their responses, by MessageId, on each TCP connection. */
export class SmbPairing {
  /** Whether the capture has shown something better than its packets' times. */
  hasReplies: boolean = false;
  /** Of the replies that were kept. */
  readonly flows: Flows = new Flows("response");
  readonly #log: RequestLog;
  readonly #diagnostics: Diagnostics;
  readonly #connections: TcpConnections;
  readonly #open: Map<TcpConnection, Map<bigint, Moment>> = new Map();
  readonly #encryptedReplies: Timeline;
  readonly #hidden = { encrypted: 0, compressed: 0, SMB1: 0, headerless: 0 };
  #encryptedReplyCount: number = 0;

  constructor(log: RequestLog, diagnostics: Diagnostics) {
    this.#log = log;
    this.#diagnostics = diagnostics;
    this.#encryptedReplies = new Timeline(diagnostics);
    this.#connections = new TcpConnections(diagnostics, {
      mayBegin: mayBeSmb,
      open: (connection, _, headers) => {
        const { sourcePort, destinationPort } = headers.innermost;
        const isServer = rankOf(sourcePort) < rankOf(destinationPort);
        const flow = this.flows.of(headers);
        const reader = (sender: Sender): SmbMessages =>
          new SmbMessages((message, at) => this.#take(sender, message, at));
        return [
          reader({ connection, isServer, flow }),
          reader({ connection, isServer: !isServer, flow: this.flows.opposite(flow) }),
        ];
      },
    });
    log.meaning =
      "Each request is an SMB2 request, until its final response. The replay moderates the client, which receives those responses.";
  }

  add(segment: Segment, headers: Headers, passesFilter: boolean): void {
    this.#connections.add(segment, headers, passesFilter);
  }

  /** Returns the times of the encrypted replies, if they are most of the traffic. */
  end(): Pick<Recording, "timeline" | "meaning"> | undefined {
    this.#connections.end();
    for (const [{ isKept }, requests] of this.#open)
      for (const { offset } of isKept ? requests.values() : [])
        this.#log.lacks("completion", offset);
    if (this.#encryptedReplyCount <= this.#log.count) return undefined;
    this.#log.discard();
    return {
      timeline: this.#encryptedReplies,
      meaning:
        "The times are of encrypted SMB3 messages from the server, whose requests are hidden.",
    };
  }

  #take(from: Sender, message: SmbMessage, moment: Moment): void {
    from.connection.isRecognized = true;
    if (typeof message !== "string" && message.length > 0) {
      for (const header of message) this.#pair(from, header, moment);
      this.hasReplies ||= this.#log.count > 0;
    } else if (from.connection.isKept) {
      this.#hidden[typeof message === "string" ? message : "headerless"]++;
      if (message !== "encrypted" || !from.isServer) return;
      from.flow.add(true);
      this.#encryptedReplies.add(moment.time, moment.offset);
      this.#encryptedReplyCount++;
      this.hasReplies = true;
    }
  }

  #pair({ connection, flow }: Sender, header: SmbHeader, moment: Moment): void {
    const { time, offset } = moment;
    const { messageId, command, isResponse, isInterim } = header;
    if (command === CANCEL || messageId === UNSOLICITED_ID || (isResponse && isInterim)) return;
    const open = this.#open.get(connection) ?? new Map<bigint, Moment>();
    const request = open.get(messageId);
    const before = open.size;
    if (!isResponse) open.set(messageId, keptMoment(moment));
    else open.delete(messageId);
    this.#log.opened(open.size - before, offset);
    if (open.size > 0) this.#open.set(connection, open);
    else this.#open.delete(connection);

    if (!connection.isKept) return;
    if (request && isResponse) {
      this.#log.add(time, time.nsAfter(request.time), connection.number, offset);
      flow.add(true);
    } else if (request) this.#log.lacks("completion", request.offset);
    else if (isResponse) this.#log.lacks("issue", offset);
  }

  /** Call it after `end`. */
  report(packetCount: number): void {
    const { encrypted, compressed, SMB1, headerless } = this.#hidden;
    this.#diagnostics.warnOf(
      encrypted,
      "encrypted SMB3 message",
      "The capture holds #, which cannot be paired: encryption hides the MessageId. Record with SMB encryption off.",
    );
    this.#diagnostics.warnOf(
      compressed,
      "compressed SMB3 message",
      "The capture holds #, which cannot be paired. Record with SMB compression off.",
    );
    this.#diagnostics.warnOf(SMB1, "SMB1 message", "Passed over #: only SMB2 and SMB3 are paired.");
    this.#diagnostics.warnOf(
      headerless,
      "SMB2 message",
      "The capture lacks the header of #. Capture whole packets, with no snap length.",
    );
    if (this.hasReplies) {
      this.#diagnostics.warnOf(
        packetCount - this.#connections.usedPackets,
        "packet",
        "Left out # of other protocols than SMB, or of connections that the filter does not name.",
      );
      this.#connections.reportGaps();
    }
  }
}
