import type { Clock } from "../time/clock.ts";
import { Timer } from "../time/timer.ts";
import type { Packet } from "./flow.ts";
import type { Port } from "./port.ts";

/** The switch. Between two ports it loses nothing and keeps the order. */
export class Fabric {
  readonly clock: Clock;
  readonly #detained = new Set<Packet>();
  readonly #release = new Timer("placement", () => this.#deliverDetained());
  #releaseDue = false;

  constructor(clock: Clock) {
    this.clock = clock;
  }

  unblock(port: Port): void {
    port.blocked = false;
    this.#releaseDue = true;
    this.clock.schedule(this.#release, this.clock.nowNs);
  }

  /** Keeps a packet that has reached a blocked port, or that would overtake the ones about to be released. */
  detains(packet: Packet): boolean {
    if (!this.#releaseDue && !packet.flow?.isBlocked) return false;
    this.#detained.add(packet);
    return true;
  }

  forget(packet: Packet): void {
    this.#detained.delete(packet);
  }

  #deliverDetained(): void {
    this.#releaseDue = false;
    for (const packet of this.#detained) {
      if (packet.flow?.isBlocked) continue;
      this.#detained.delete(packet);
      packet.flow?.deliver(packet);
    }
  }
}
