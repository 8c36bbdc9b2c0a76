import type { RequestLog } from "../../../recordings/request-log.ts";
import { Headers } from "./headers.ts";
import type { Packet } from "./packet.ts";
import { type StreamReader, TcpStream } from "./tcp-stream.ts";

export interface TcpConnection {
  readonly number: number;
  /** Whether a packet of it, in either direction, has passed the user's filter. */
  isKept: boolean;
  /** The protocol sets it once it has found a message of its own. */
  isRecognized: boolean;
}

/** A protocol over TCP. A connection is followed from its first packet that may belong to it. */
export interface TcpProtocol {
  readonly serverPorts: readonly number[];
  mayBegin(payload: Buffer): boolean;
  readerFor(connection: TcpConnection, isFromServer: boolean): StreamReader;
}

interface Direction {
  readonly connection: TcpConnection & { packets: number };
  readonly stream: TcpStream;
  readonly opposite: TcpStream;
  /** The sequence number of its SYN, if that was captured. */
  initial?: number;
}

const LEAST_HEADER_BYTES: number = 20;
const FLAG = { syn: 0x02, reset: 0x04, ack: 0x10 } as const;

/** Sorts a capture's packets into the TCP connections of one protocol. */
export class TcpConnections {
  readonly #log: RequestLog;
  readonly #protocol: TcpProtocol;
  readonly #headers: Headers = new Headers();
  /** By "SOURCE DESTINATION". */
  readonly #directions: Map<string, Direction> = new Map();
  readonly #all: Direction["connection"][] = [];
  readonly #budget = { heldBytes: 0 };
  #packets: number = 0;

  constructor(log: RequestLog, protocol: TcpProtocol) {
    this.#log = log;
    this.#protocol = protocol;
  }

  /** Packets that are of no connection that was both recognized and kept. */
  get otherPackets(): number {
    const used = this.#all.filter(({ isKept, isRecognized }) => isKept && isRecognized);
    return used.reduce((rest, { packets }) => rest - packets, this.#packets);
  }

  add(packet: Packet, passesFilter: boolean): void {
    const { view, end, time, offset } = packet;
    const headers = this.#headers;
    this.#packets++;
    if (!headers.read(packet)) return;
    const { tcpAt, ipEnd } = headers;
    if (tcpAt < 0 || tcpAt + LEAST_HEADER_BYTES > end) return;
    const payloadAt = tcpAt + 4 * (view.getUint8(tcpAt + 12) >> 4);
    if (payloadAt < tcpAt + LEAST_HEADER_BYTES || payloadAt > ipEnd) return;
    const captured = Math.max(0, Math.min(end, ipEnd) - payloadAt);
    const bytes = Buffer.from(view.buffer, view.byteOffset + Math.min(payloadAt, end), captured);
    const flags = view.getUint8(tcpAt + 13);
    const sequence = view.getUint32(tcpAt + 4);
    const isSyn = (flags & FLAG.syn) !== 0;

    const ends = [this.#endName(view, 0), this.#endName(view, 1)];
    let direction = this.#directions.get(ends.join(" "));
    // The same ports may serve one connection after another, each with its own MessageIds.
    if (direction && isSyn && !(flags & FLAG.ack) && sequence !== direction.initial) {
      direction.stream.end();
      direction.opposite.end();
      direction = this.#open(ends, offset);
    }
    direction ??= this.#mayBegin(bytes) ? this.#open(ends, offset) : undefined;
    if (!direction) return;
    direction.connection.packets++;
    direction.connection.isKept ||= passesFilter;
    if (flags & FLAG.reset) return;
    if (isSyn) direction.initial = sequence;
    if (flags & FLAG.ack) direction.opposite.acknowledged(view.getUint32(tcpAt + 8));
    const length = ipEnd - payloadAt;
    direction.stream.add({ sequence: sequence + Number(isSyn), length, bytes, time, offset });
  }

  end(): void {
    for (const { stream } of this.#directions.values()) stream.end();
  }

  #mayBegin(payload: Buffer): boolean {
    const { sourcePort, destinationPort } = this.#headers;
    const { serverPorts } = this.#protocol;
    const isServerPort = serverPorts.includes(sourcePort) || serverPorts.includes(destinationPort);
    return isServerPort || this.#protocol.mayBegin(payload);
  }

  /** Side 0 is the packet's source, and side 1 its destination. */
  #endName(view: DataView, side: 0 | 1): string {
    const { addressesAt, addressBytes, sourcePort, destinationPort } = this.#headers;
    let name = String(side === 0 ? sourcePort : destinationPort);
    for (let at = 0; at < addressBytes; at += 4)
      name += `.${view.getInt32(addressesAt + side * addressBytes + at)}`;
    return name;
  }

  #open(ends: readonly string[], offset: number): Direction {
    const { sourcePort, destinationPort } = this.#headers;
    // On other ports than the protocol's own, a client's is the higher.
    const rank = (port: number): number => (this.#protocol.serverPorts.includes(port) ? -1 : port);
    const isFromServer = rank(sourcePort) < rank(destinationPort);
    const number = this.#log.connection(String(this.#all.length), offset);
    const connection = { number, isKept: false, isRecognized: false, packets: 0 };
    const streamFrom = (server: boolean): TcpStream =>
      new TcpStream(this.#protocol.readerFor(connection, server), this.#budget);
    const [stream, opposite] = [streamFrom(isFromServer), streamFrom(!isFromServer)];
    const direction = { connection, stream, opposite };
    this.#all.push(connection);
    this.#directions.set(ends.toReversed().join(" "), {
      connection,
      stream: opposite,
      opposite: stream,
    });
    this.#directions.set(ends.join(" "), direction);
    return direction;
  }
}
