import { Timer } from "@ndkpi/rnic/internal";
import { STATUS_IO_TIMEOUT } from "@ndkpi/types";
import type { Driver } from "../driver/driver.ts";
import { Connector } from "../objects/connector.ts";

/** How long connections outlast a link that is down. An assumption. */
const RETRY_NS = 500_000_000;

/** The faults of one adapter's link, and what they do to connections. */
export class LinkFaults {
  readonly #driver: Driver;
  readonly #giveUp = new Timer("timer", () =>
    this.#abortConnections(this.#driver.network.values()),
  );

  constructor(driver: Driver) {
    this.#driver = driver;
  }

  stall(): void {
    if (this.#driver.linkState === "up") this.#driver.linkState = "stalled";
    this.#driver.machine.port.blocked = true;
  }

  cut(): void {
    if (this.#driver.isLinkDown) return;
    const { port, clock } = this.#driver.machine;
    this.#driver.linkState = "down";
    port.blocked = true;
    clock.schedule(this.#giveUp, clock.nowNs + RETRY_NS);
  }

  restore(): void {
    if (this.#driver.linkState === "gone") return;
    const { port, clock, fabric } = this.#driver.machine;
    this.#driver.linkState = "up";
    clock.cancel(this.#giveUp);
    fabric.unblock(port);
  }

  /** This side's connections end at once. Its peers find out when their retries run out. */
  vanish(): void {
    this.cut();
    this.#driver.linkState = "gone";
    this.#abortConnections([this.#driver]);
  }

  #abortConnections(drivers: Iterable<Driver>): void {
    const own = this.#driver.machine;
    for (const object of [...new Set(drivers)].flatMap(({ objects }) => objects)) {
      if (!(object instanceof Connector && object.connection)) continue;
      const { machine, other } = object.connection.line;
      if ((machine === own) !== (other.machine === own))
        object.connection.abort(STATUS_IO_TIMEOUT, `timed out: the link of ${own.name} is down`);
    }
  }
}
