import type { Diagnostics } from "../../../diagnostics/diagnostics.ts";
import { MAX_RECORDED_CONNECTIONS } from "../../../diagnostics/limits.ts";
import { counted } from "../../../diagnostics/wording.ts";
import type { Headers } from "../packets/headers.ts";
import type { Layer } from "../packets/layer.ts";
import { type Segment, TCP_FLAG } from "./segment.ts";
import { type StreamReader, TcpStream } from "./stream.ts";

/** Side 0 of a connection sent the packet with which it was first followed, and side 1 received it. */
export type Side = 0 | 1;

export interface TcpConnection {
  readonly number: number;
  /** Whether a packet of it, in either direction, has passed the user's filter. */
  isKept: boolean;
  /** The same, for the packets of each side. */
  readonly isSideKept: [boolean, boolean];
  /** The protocol sets it once it has found a message of its own. */
  isRecognized: boolean;
}

/** A protocol over TCP. A connection is followed from its first packet that may belong to it. */
export interface TcpProtocol {
  mayBegin(segment: Segment, headers: Headers): boolean;
  /** Returns a reader for what each side sends. */
  open(connection: TcpConnection, first: Segment, headers: Headers): [StreamReader, StreamReader];
}

interface Followed extends TcpConnection {
  packets: number;
  readonly streams: TcpStream[];
}

interface Direction {
  readonly connection: Followed;
  readonly side: Side;
  /** The sequence number of its SYN, if that was captured. */
  initial?: number;
}

/** Sorts a capture's packets into the TCP connections of one protocol. */
export class TcpConnections {
  readonly #diagnostics: Diagnostics;
  readonly #protocol: TcpProtocol;
  readonly #directions: Map<string, Direction> = new Map();
  readonly #all: Followed[] = [];
  readonly #budget = { heldBytes: 0 };

  constructor(diagnostics: Diagnostics, protocol: TcpProtocol) {
    this.#diagnostics = diagnostics;
    this.#protocol = protocol;
  }

  /** The packets of the connections that were both recognized and kept. */
  get usedPackets(): number {
    return this.#used().reduce((sum, { packets }) => sum + packets, 0);
  }

  add(segment: Segment, headers: Headers, passesFilter: boolean): void {
    const { flags } = segment;
    const isSyn = (flags & TCP_FLAG.syn) !== 0;

    let direction =
      this.#all.length > 0 ? this.#directions.get(keyOf(headers.innermost, 0)) : undefined;
    // The same ports may serve one connection after another.
    if (direction && isSyn && !(flags & TCP_FLAG.ack) && segment.sequence !== direction.initial) {
      for (const stream of direction.connection.streams) stream.end();
      direction = this.#open(segment, headers);
    }
    if (!direction && !this.#protocol.mayBegin(segment, headers)) return;
    direction ??= this.#open(segment, headers);
    const { connection, side } = direction;
    connection.packets++;
    connection.isKept ||= passesFilter;
    connection.isSideKept[side] ||= passesFilter;
    if (flags & TCP_FLAG.reset) return;
    if (isSyn) direction.initial = segment.sequence;
    if (flags & TCP_FLAG.ack) connection.streams[1 - side]?.acknowledged(segment.acknowledged);
    connection.streams[side]?.add(segment);
  }

  end(): void {
    for (const { streams } of this.#all) for (const stream of streams) stream.end();
  }

  reportGaps(): void {
    const gaps = this.#used().flatMap(({ streams }) => streams.map((stream) => stream.gaps));
    const total = (key: "count" | "bytes"): number => gaps.reduce((sum, gap) => sum + gap[key], 0);
    if (total("count") === 0) return;
    this.#diagnostics.warn(
      `The capture lacks ${counted(total("bytes"), "byte")} of its TCP streams, in ${counted(total("count"), "gap")}, so messages may be missing. Capture with a larger buffer, or on a mirror port.`,
    );
  }

  #used(): Followed[] {
    return this.#all.filter(({ isKept, isRecognized }) => isKept && isRecognized);
  }

  #open(first: Segment, headers: Headers): Direction {
    const number = this.#all.length;
    if (number === MAX_RECORDED_CONNECTIONS)
      throw this.#diagnostics.tooMany(MAX_RECORDED_CONNECTIONS, "connection", first.offset);
    const connection: Followed = {
      number,
      isKept: false,
      isSideKept: [false, false],
      isRecognized: false,
      packets: 0,
      streams: [],
    };
    for (const reader of this.#protocol.open(connection, first, headers))
      connection.streams.push(new TcpStream(reader, this.#budget));
    const direction: Direction = { connection, side: 0 };
    this.#all.push(connection);
    this.#directions.set(keyOf(headers.innermost, 1), { connection, side: 1 });
    this.#directions.set(keyOf(headers.innermost, 0), direction);
    return direction;
  }
}

/** Names what a packet's source sends, or with side 1 what its destination does. */
function keyOf({ source, destination, sourcePort, destinationPort }: Layer, side: Side): string {
  return side === 0
    ? String.fromCharCode(sourcePort, destinationPort) + source + destination
    : String.fromCharCode(destinationPort, sourcePort) + destination + source;
}
