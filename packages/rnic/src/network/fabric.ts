import type { AdapterProfile } from "../profiles/profile.ts";
import type { Clock } from "../time/clock.ts";
import { Timer } from "../time/timer.ts";

/** A machine's link to the switch. Each direction carries one packet at a time. */
export class Port {
  readonly latencyNs: number;
  readonly #nsPerByte: number;
  /** While true, its traffic waits in the switch. */
  blocked = false;
  sendingUntilNs = 0;
  receivingUntilNs = 0;

  constructor({ linkGbps, linkLatencyNs }: AdapterProfile) {
    this.latencyNs = linkLatencyNs;
    this.#nsPerByte = linkGbps === null ? 0 : 8 / linkGbps;
  }

  wireNs(byteCount: number): number {
    return Math.ceil(byteCount * this.#nsPerByte);
  }
}

/** Something on its way between two ports. It can be sent again once it has arrived. */
export class Packet {
  readonly timer = new Timer("placement", () => {
    if (this.fabric?.detains(this) !== true) this.onArrival();
  });
  readonly onArrival: () => void;
  /** Null for a packet that does not leave its host. */
  fabric: Fabric | null = null;
  from: Port | null = null;
  to: Port | null = null;

  constructor(onArrival: () => void) {
    this.onArrival = onArrival;
  }
}

/** The switch. Between two ports it loses nothing and keeps the order. */
export class Fabric {
  readonly #clock: Clock;
  readonly #detained = new Set<Packet>();
  readonly #release = new Timer("placement", () => this.#deliverDetained());
  #releaseDue = false;

  constructor(clock: Clock) {
    this.#clock = clock;
  }

  /** Sends `packet` no earlier than `readyNs`. */
  carry(packet: Packet, from: Port, to: Port, byteCount: number, readyNs: number): void {
    packet.fabric = from === to ? null : this;
    packet.from = from;
    packet.to = to;
    const leavesNs = Math.max(readyNs, from.sendingUntilNs);
    from.sendingUntilNs = leavesNs + from.wireNs(byteCount);
    // The receiver's link is a bottleneck too, when it is slower or many send to it.
    to.receivingUntilNs = Math.max(
      from.sendingUntilNs + from.latencyNs,
      Math.max(leavesNs + from.latencyNs, to.receivingUntilNs) + to.wireNs(byteCount),
    );
    this.#clock.schedule(packet.timer, to.receivingUntilNs);
  }

  /** Has `packet` come back to its own adapter at `atNs`, whatever the link does. */
  loopBack(packet: Packet, atNs: number): void {
    packet.fabric = null;
    this.#clock.schedule(packet.timer, atNs);
  }

  recall(packet: Packet): void {
    this.#clock.cancel(packet.timer);
    this.#detained.delete(packet);
  }

  unblock(port: Port): void {
    port.blocked = false;
    this.#releaseDue = true;
    this.#clock.schedule(this.#release, this.#clock.nowNs);
  }

  /**
   * Keeps a packet that has reached a blocked port, or that would overtake the ones about to be released.
   * @internal
   */
  detains(packet: Packet): boolean {
    if (!this.#releaseDue && !isBlocked(packet)) return false;
    this.#detained.add(packet);
    return true;
  }

  #deliverDetained(): void {
    this.#releaseDue = false;
    for (const packet of this.#detained) {
      if (isBlocked(packet)) continue;
      this.#detained.delete(packet);
      packet.onArrival();
    }
  }
}

function isBlocked({ from, to }: Packet): boolean {
  return from?.blocked === true || to?.blocked === true;
}
