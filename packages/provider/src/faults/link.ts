import { type Machine, Timer } from "@ndkpi/rnic/internal";
import { STATUS_IO_TIMEOUT } from "@ndkpi/types";
import type { Driver } from "../driver/driver.ts";
import { Connector } from "../objects/connector.ts";

/** How long connections outlast a link that is down. An assumption. */
const RETRY_NS = 500_000_000;

/** A host's link, and what its faults do to connections. */
export class Link {
  readonly #machine: Machine;
  readonly #network: ReadonlyMap<string, Driver>;
  readonly #giveUp = new Timer("timer", () => this.#abortConnections(this.#network.values()));
  #state: "up" | "stalled" | "down" | "gone" = "up";

  constructor(machine: Machine, network: ReadonlyMap<string, Driver>) {
    this.#machine = machine;
    this.#network = network;
  }

  get state(): string {
    return this.#state;
  }

  get isDown(): boolean {
    return this.#state === "down" || this.#state === "gone";
  }

  stall(): void {
    if (this.#state === "up") this.#state = "stalled";
    this.#machine.port.blocked = true;
  }

  cut(): void {
    if (this.isDown) return;
    const { port, clock } = this.#machine;
    this.#state = "down";
    port.blocked = true;
    clock.schedule(this.#giveUp, clock.nowNs + RETRY_NS);
  }

  restore(): void {
    if (this.#state === "gone") return;
    const { port, clock, fabric } = this.#machine;
    this.#state = "up";
    clock.cancel(this.#giveUp);
    fabric.unblock(port);
  }

  /** This side's connections end at once. Its peers find out when their retries run out. */
  vanish(own: Driver): void {
    this.cut();
    this.#state = "gone";
    this.#abortConnections([own]);
  }

  #abortConnections(drivers: Iterable<Driver>): void {
    for (const object of [...new Set(drivers)].flatMap(({ objects }) => objects)) {
      if (!(object instanceof Connector && object.connection)) continue;
      const { machine, other } = object.connection.line;
      if ((machine === this.#machine) !== (other.machine === this.#machine))
        object.connection.abort(STATUS_IO_TIMEOUT);
    }
  }
}
