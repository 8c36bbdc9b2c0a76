import type { Flow } from "../../packets/flows.ts";
import { keptMoment, type Moment } from "../../packets/packet.ts";
import type { Side, TcpConnection } from "../../tcp/connections.ts";
import type { CompletionLog } from "../completion-log.ts";
import { OpenReads } from "../open-reads.ts";
import type { Fpdu } from "./fpdu.ts";
import type { MpaListener, StartFrame } from "./mpa-stream.ts";

interface Read extends Moment {
  readonly sink: string | undefined;
}

/** A connection's limit on reads is stated in 14 bits. */
const MOST_OPEN_READS: number = 2 ** 14;

/** Turns what one side of an iWARP connection sends into the other side's completions. */
export class IwarpSide implements MpaListener {
  /** Set once both sides exist. */
  peer: IwarpSide = this;
  readonly losses = { bytes: 0, ambiguousReads: 0 };
  readonly #connection: TcpConnection;
  readonly #side: Side;
  readonly #flow: Flow;
  readonly #log: CompletionLog;
  /** The reads that this side has asked for. */
  readonly #reads: OpenReads<Read> | undefined;
  #frame: StartFrame | undefined;
  #hasSent: boolean = false;
  #hasLostPlace: boolean = false;
  #owesReadyResponse: boolean = false;
  #lastSink: string | undefined;
  #reusesSink: boolean = false;

  constructor(connection: TcpConnection, side: Side, flow: Flow, log: CompletionLog) {
    this.#connection = connection;
    this.#side = side;
    this.#flow = flow;
    this.#log = log;
    this.#reads = log.reads && new OpenReads(log.reads, MOST_OPEN_READS);
  }

  get isKept(): boolean {
    return this.#connection.isSideKept[this.#side];
  }

  get isJoinedLate(): boolean {
    return this.#hasSent && !this.#frame && !this.peer.#frame;
  }

  isRecognized(): boolean {
    return this.#connection.isRecognized;
  }

  owesMarkers(): boolean {
    return this.peer.#frame?.wantsMarkers ?? false;
  }

  started(frame: StartFrame): void {
    this.#frame = frame;
    this.#connection.isRecognized = true;
  }

  lostPlace(): void {
    this.#hasLostPlace = true;
  }

  passedOver(bytes: number): void {
    this.losses.bytes += bytes;
  }

  fpdu(fpdu: Fpdu, moment: Moment): void {
    const { message } = fpdu;
    if (this.#isSetUp(fpdu) || !fpdu.isLast) return;
    if (message === "read request") this.#ask(fpdu, moment);
    if (message !== "send" && message !== "read response") return;
    const request = message === "read response" ? this.peer.#takeRead(fpdu) : undefined;
    this.#flow.add(this.isKept);
    if (!this.isKept) return;
    this.#log.add(moment);
    if (message === "read response")
      this.#log.addRead(request, moment, `TCP ${this.#connection.number} ${this.#side}`);
  }

  end(): void {
    if (!this.#reads) return;
    this.#reads.isKept = this.peer.isKept;
    this.#reads.end();
  }

  /** The adapters keep the "ready to receive" message to themselves, and so its response. */
  #isSetUp({ message, isEmpty }: Fpdu): boolean {
    const isFirst = !this.#hasSent && !this.#hasLostPlace && (isEmpty || message !== "send");
    this.#hasSent = true;
    const agreed = this.peer.#frame ?? this.#frame;
    if (isFirst && this.#frame?.isReply === false && agreed?.isPeerToPeer) {
      this.peer.#owesReadyResponse = message === "read request";
      return true;
    }
    if (message !== "read response" || !this.#owesReadyResponse) return false;
    this.#owesReadyResponse = false;
    return true;
  }

  #ask({ sink }: Fpdu, moment: Moment): void {
    if (!this.#reads) return;
    this.#reusesSink ||= sink === this.#lastSink;
    this.#lastSink = sink;
    this.#reads.add({ ...keptMoment(moment), sink });
  }

  /** Responses come in the order of their requests. Where some may be unseen, only the buffer tells. */
  #takeRead(response: Fpdu): Moment | undefined {
    const reads = this.#reads;
    if (!reads) return undefined;
    if (this.#isWhole() && this.peer.#isWhole()) return reads.take(0);
    const { sink } = response;
    const index = sink ? reads.list.findIndex((read) => read.sink === sink) : -1;
    if (index < 0) return undefined;
    reads.giveUp(index);
    const read = reads.take(0);
    // Reads into one buffer cannot be told apart, and a wrong pair gives a wrong number in flight.
    if (!this.#reusesSink) return read;
    this.peer.losses.ambiguousReads++;
    return undefined;
  }

  #isWhole(): boolean {
    return this.#frame !== undefined && !this.#hasLostPlace;
  }
}
