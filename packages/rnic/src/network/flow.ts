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
  /** Made when a packet first has to wait, which most flows never see. */
  #waiting: { readonly packets: Set<Packet>; readonly nextTurn: Timer } | null = null;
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

  send(packet: Packet, kind: PacketKind, byteCount: number): void {
    packet.flow = this;
    packet.kind = kind;
    packet.byteCount = byteCount;
    packet.bookedBytes = 0;
    packet.sentNs = this.#clock.nowNs;
    if (this.#waiting?.nextTurn.isSet) this.#waiting.packets.add(packet);
    else if (!this.#book(packet)) this.#awaitTurn().add(packet);
  }

  /** Sends a message of the connection manager, behind the data that is already on its way. */
  signal(onArrival: () => void): void {
    this.send(new Packet(onArrival), "answer", 0);
  }

  recall(packet: Packet): void {
    this.#clock.cancel(packet.timer);
    this.#waiting?.packets.delete(packet);
    this.#fabric.forget(packet);
  }

  onTimer(packet: Packet): void {
    this.#turnBytes = Math.max(0, this.#turnBytes - weightOf(packet, packet.byteCount));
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

      // The adapter prepared a request while it waited for its turn.
      const isNewRequest = start === 0 && packet.kind !== "answer";
      const readyNs = isNewRequest ? Math.max(nowNs, this.#from.prepare(packet.sentNs)) : nowNs;
      const isLocal = packet.kind === "local request";
      arrivalNs = isLocal ? readyNs : this.#from.transmit(this.#to, start, end, readyNs);
      const goneNs = isLocal ? arrivalNs : arrivalNs - this.#from.latencyNs;
      if (goneNs > this.#turnEndsNs) this.#turnEndsNs = goneNs;
    } while (packet.bookedBytes < packet.byteCount);
    this.#clock.schedule(packet.timer, arrivalNs);
    return true;
  }

  #awaitTurn(): Set<Packet> {
    this.#waiting ??= {
      packets: new Set(),
      nextTurn: new Timer("placement", () => this.#takeTurn()),
    };
    this.#clock.schedule(this.#waiting.nextTurn, this.#turnEndsNs);
    return this.#waiting.packets;
  }

  #takeTurn(): void {
    for (const packet of this.#waiting?.packets ?? []) {
      if (!this.#book(packet)) {
        this.#awaitTurn();
        return;
      }
      this.#waiting?.packets.delete(packet);
    }
  }
}

function weightOf({ kind }: Packet, byteCount: number): number {
  return kind === "answer" || byteCount > LEAST_REQUEST_BYTES ? byteCount : LEAST_REQUEST_BYTES;
}
