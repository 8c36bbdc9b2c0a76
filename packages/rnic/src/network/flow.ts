import type { Clock } from "../time/clock.ts";
import { Timer } from "../time/timer.ts";
import type { Fabric } from "./fabric.ts";
import type { Port } from "./port.ts";

/** How much one flow may book on a link before others get their turn. An assumption. */
const TURN_BYTES = 65_536;
/** What an empty request counts for in a turn, since it too takes the adapter's time. */
const LEAST_REQUEST_BYTES = 128;

/** A request takes the adapter's time before it leaves. A local one then comes straight back. */
export type PacketKind = "request" | "local request" | "answer";

/** Something on its way between two ports. It can be sent again once it has arrived. */
export class Packet {
  readonly timer = new Timer("placement", () => this.flow?.onTimer(this));
  readonly onArrival: () => void;
  flow: Flow | null = null;
  kind: PacketKind = "answer";
  byteCount = 0;
  bookedBytes = 0;
  sentNs = 0;

  constructor(onArrival: () => void) {
    this.onArrival = onArrival;
  }
}

/** All that one end of a connection sends, in order. The flows of a link share it in turns. */
export class Flow {
  readonly #fabric: Fabric;
  readonly #clock: Clock;
  readonly #from: Port;
  readonly #to: Port;
  /** The packets that wait for the next turn; null while none does. */
  #waiting: Set<Packet> | null = null;
  #turnBytes = 0;
  #turnEndsNs = 0;

  constructor(fabric: Fabric, from: Port, to: Port) {
    this.#fabric = fabric;
    this.#clock = fabric.clock;
    this.#from = from;
    this.#to = to;
  }

  get isBlocked(): boolean {
    return this.#from.blocked || this.#to.blocked;
  }

  /** A packet whose arrival no consumer can see needs no event of its own, if it takes no time. */
  send(packet: Packet, kind: PacketKind, byteCount: number, isUnseen = false): void {
    const { nowNs } = this.#clock;
    packet.flow = this;
    packet.kind = kind;
    packet.byteCount = byteCount;
    if (nowNs >= this.#turnEndsNs && byteCount <= TURN_BYTES && this.#waiting === null) {
      // Nearly every packet finds its flow idle.
      this.#turnBytes = weightOf(packet, byteCount);
      const arrivalNs = this.#bookPart(packet, 0, byteCount, nowNs);
      if (isUnseen && arrivalNs === nowNs) this.onTimer(packet);
      else this.#clock.schedule(packet.timer, arrivalNs);
      return;
    }
    packet.bookedBytes = 0;
    packet.sentNs = nowNs;
    if (this.#waiting) this.#waiting.add(packet);
    else if (!this.#book(packet)) this.#awaitTurn(new Set([packet]));
  }

  /** Sends a message of the connection manager, behind the data that is already on its way. */
  signal(onArrival: () => void): void {
    this.send(new Packet(onArrival), "answer", 0);
  }

  recall(packet: Packet): void {
    this.#clock.cancel(packet.timer);
    this.#waiting?.delete(packet);
    this.#fabric.forget(packet);
  }

  onTimer(packet: Packet): void {
    const weight = weightOf(packet, packet.byteCount);
    this.#turnBytes = weight < this.#turnBytes ? this.#turnBytes - weight : 0;
    if (packet.kind === "local request") packet.onArrival();
    else if (this.#from === this.#to || !this.#fabric.detains(packet)) this.deliver(packet);
  }

  deliver(packet: Packet): void {
    this.#from.sent.count(packet.byteCount);
    this.#to.received.count(packet.byteCount);
    packet.onArrival();
  }

  /** Books as much of `packet` as this turn allows, and says whether that was all of it. */
  #book(packet: Packet): boolean {
    const { nowNs } = this.#clock;
    let arrivalNs: number;
    do {
      const start = packet.bookedBytes;
      const end = Math.min(packet.byteCount, start + TURN_BYTES);
      const used = nowNs >= this.#turnEndsNs ? 0 : this.#turnBytes;
      const turnBytes = used + weightOf(packet, end - start);
      if (turnBytes > TURN_BYTES) return false;
      this.#turnBytes = turnBytes;
      packet.bookedBytes = end;
      arrivalNs = this.#bookPart(packet, start, end, packet.sentNs);
    } while (packet.bookedBytes < packet.byteCount);
    this.#clock.schedule(packet.timer, arrivalNs);
    return true;
  }

  /** Returns when the bytes from `start` to `end` arrive. */
  #bookPart({ kind }: Packet, start: number, end: number, sentNs: number): number {
    const from = this.#from;
    const { nowNs } = this.#clock;
    let atNs = nowNs;
    // The adapter has prepared a request while it waited for its turn.
    if (start === 0 && kind !== "answer") atNs = Math.max(atNs, from.prepare(sentNs));
    let goneNs = atNs;
    if (kind !== "local request") {
      atNs = from.transmit(this.#to, start, end, atNs);
      goneNs = atNs - from.latencyNs;
    }
    if (goneNs > nowNs && goneNs > this.#turnEndsNs) this.#turnEndsNs = goneNs;
    return atNs;
  }

  #awaitTurn(packets: Set<Packet>): void {
    this.#waiting = packets;
    this.#clock.schedule(new Timer("placement", () => this.#takeTurn(packets)), this.#turnEndsNs);
  }

  #takeTurn(packets: Set<Packet>): void {
    for (const packet of packets) {
      if (!this.#book(packet)) {
        this.#awaitTurn(packets);
        return;
      }
      packets.delete(packet);
    }
    this.#waiting = null;
  }
}

function weightOf({ kind }: Packet, byteCount: number): number {
  return kind === "answer" || byteCount > LEAST_REQUEST_BYTES ? byteCount : LEAST_REQUEST_BYTES;
}
