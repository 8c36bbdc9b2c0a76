import type { Diagnostics } from "../../../../diagnostics/diagnostics.ts";
import { MAX_QUEUE_PAIRS } from "../../../../diagnostics/limits.ts";
import type { Address } from "../../packets/endpoint.ts";
import type { Flow } from "../../packets/flows.ts";
import type { Headers } from "../../packets/headers.ts";
import type { Layer } from "../../packets/layer.ts";
import {
  DATAGRAM_HEADER_BYTES,
  OPERATIONS,
  type Operation,
  TRANSPORT_HEADER_BYTES,
} from "../../packets/opcodes.ts";
import type { CompletionLog } from "../completion-log.ts";
import { type Asked, QueuePair } from "./queue-pair.ts";

/** What goes from one host to another. */
interface Route {
  readonly flow: Flow;
  /** By their numbers at the receiving host. */
  readonly queuePairs: Map<number, QueuePair>;
  readonly asked: Asked;
  opposite: Route;
}

const LOW_24_BITS: number = 0xffffff;
/** Queue pairs 0 and 1 manage the subnet and connections. No consumer's CQ sees their traffic. */
const LAST_MANAGEMENT_QP: number = 1;
const MANAGEMENT = { classAt: 1, attributeAt: 16, headerBytes: 24, connectionClass: 7 } as const;
/** Where a connection request, and its reply, give the sender's queue pair. */
const QUEUE_PAIR_AT: ReadonlyMap<number, number> = new Map([
  [0x10, 32],
  [0x13, 12],
]);

/** Finds the completions in InfiniBand's transport, which RoCE shares. */
export class InfiniBand {
  readonly #log: CompletionLog;
  readonly #diagnostics: Diagnostics;
  /** By source, and then by destination. */
  readonly #routes: Map<Address, Map<Address, Route>> = new Map();
  readonly #counts = { queuePairs: 0, management: 0, repeats: 0, guesses: 0, lost: 0 };

  constructor(log: CompletionLog, diagnostics: Diagnostics) {
    this.#log = log;
    this.#diagnostics = diagnostics;
  }

  add(headers: Headers, passesFilter: boolean): void {
    const { packet, transportAt } = headers;
    const operation = OPERATIONS.get(packet.view.getUint8(transportAt));
    if (!operation) return;
    const number = packet.view.getUint32(transportAt + 4) & LOW_24_BITS;
    if (number <= LAST_MANAGEMENT_QP) {
      if (passesFilter) this.#counts.management++;
      this.#noteNewConnection(headers);
    } else if (operation.isDatagram) {
      this.#log.flows.of(headers).add(passesFilter);
      if (passesFilter) this.#log.add(packet);
    } else this.#addConnected(headers, operation, number, passesFilter);
  }

  end(): void {
    for (const { queuePairs } of [...this.#routes.values()].flatMap((to) => [...to.values()]))
      for (const queuePair of queuePairs.values()) this.#close(queuePair);
  }

  reportLosses(): void {
    this.#diagnostics.warnOf(
      this.#counts.lost,
      "packet",
      "By their sequence numbers, the capture lacks # of its RC connections, so completions may be missing. Capture with a larger buffer, or on a mirror port.",
    );
  }

  report(usesReads: boolean): void {
    const { management, repeats, guesses } = this.#counts;
    const diagnostics = this.#diagnostics;
    diagnostics.warnOf(
      management,
      "packet",
      "Left out # to queue pairs 0 and 1, which manage the subnet and connections.",
    );
    diagnostics.warnOf(repeats, "retransmitted completion", "Left out #.");
    diagnostics.warnOf(
      usesReads ? guesses : 0,
      "read response",
      "# fitted the requests of several queue pairs, which use the same PSNs. The likeliest request was taken, so latencies may be mixed up.",
    );
  }

  #addConnected(headers: Headers, operation: Operation, number: number, passes: boolean): void {
    const { packet, transportAt } = headers;
    const log = this.#log;
    const route = this.#routeOf(headers);
    const queuePair = route.queuePairs.get(number) ?? this.#open(route, number, packet.offset);
    const psn = packet.view.getUint32(transportAt + 8) & LOW_24_BITS;
    const isResponse = operation.kind === "read response";
    const seen = isResponse ? queuePair.responses : queuePair.requests;
    // Only the first packet of an IPoIB message has its IP addresses.
    if (operation.begins && !isResponse) queuePair.isMessageKept = passes;
    const isKept = passes || (!isResponse && queuePair.isMessageKept);
    const isRead = operation.kind === "read request";
    queuePair.isKept ||= isKept;
    queuePair.sourcePort = (headers.hosts as Layer).sourcePort;

    if (operation.isReliable && !seen.arrive(psn, isRead, packet.time.seconds)) {
      if (isKept && operation.completes) this.#counts.repeats++;
      return;
    }
    if (log.reads && isRead) queuePair.ask(psn, packet, route.asked, log.reads);
    const request = isResponse
      ? queuePair.answer(psn, operation, isKept, route.opposite.asked)
      : undefined;
    if (!operation.completes) return;
    route.flow.add(isKept);
    if (!isKept) return;
    log.add(packet);
    if (isResponse) log.addRead(request, packet, queuePair.name);
    if (request && queuePair.isPeerGuessed) this.#counts.guesses++;
  }

  #routeOf(headers: Headers): Route {
    const { source, destination } = headers.hosts as Layer;
    const known = this.#routes.get(source)?.get(destination);
    if (known) return known;
    const create = (from: Address, to: Address, flow: Flow): Route => {
      const routes = this.#routes.get(from) ?? new Map<Address, Route>();
      const route = routes.get(to) ?? ({ flow, queuePairs: new Map(), asked: new Map() } as Route);
      this.#routes.set(from, routes.set(to, route));
      return route;
    };
    const route = create(source, destination, this.#log.flows.of(headers));
    route.opposite = create(destination, source, this.#log.flows.opposite(route.flow));
    route.opposite.opposite = route;
    return route;
  }

  #open(route: Route, number: number, offset: number): QueuePair {
    if (this.#counts.queuePairs++ === MAX_QUEUE_PAIRS)
      throw this.#diagnostics.tooMany(MAX_QUEUE_PAIRS, "queue pair", offset);
    const queuePair = new QueuePair(`queue pair ${this.#counts.queuePairs}`);
    route.queuePairs.set(number, queuePair);
    return queuePair;
  }

  #close(queuePair: QueuePair): void {
    queuePair.end();
    if (queuePair.isKept) this.#counts.lost += queuePair.requests.lost;
  }

  /** A queue pair that connects again may use the same PSNs again. */
  #noteNewConnection({ packet: { view }, hosts, transportAt, end }: Headers): void {
    const at = transportAt + TRANSPORT_HEADER_BYTES + DATAGRAM_HEADER_BYTES;
    if (at + MANAGEMENT.headerBytes > end) return;
    if (view.getUint8(at + MANAGEMENT.classAt) !== MANAGEMENT.connectionClass) return;
    const fieldAt = QUEUE_PAIR_AT.get(view.getUint16(at + MANAGEMENT.attributeAt));
    const numberAt = at + MANAGEMENT.headerBytes + (fieldAt ?? Number.POSITIVE_INFINITY);
    if (numberAt + 4 > end) return;
    const { source, destination } = hosts as Layer;
    const queuePairs = this.#routes.get(destination)?.get(source)?.queuePairs;
    const number = view.getUint32(numberAt) >>> 8;
    const old = queuePairs?.get(number);
    if (old) this.#close(old);
    queuePairs?.delete(number);
  }
}
