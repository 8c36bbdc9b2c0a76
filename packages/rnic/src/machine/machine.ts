import type { Chaos } from "../chaos/chaos.ts";
import type { HostCosts } from "../host/host-costs.ts";
import { Processors, type Scheduling } from "../host/processors.ts";
import { AddressSpace } from "../memory/address-space.ts";
import { ProtectionTable } from "../memory/protection-table.ts";
import { type Fabric, Packet, Port } from "../network/fabric.ts";
import type { AdapterProfile } from "../profiles/profile.ts";
import type { Clock } from "../time/clock.ts";
import type { Observer } from "./observer.ts";
import type { World } from "./world.ts";

export interface MachineOptions {
  readonly name: string;
  readonly profile: AdapterProfile;
  readonly costs: HostCosts;
  readonly cpuCount: number;
  readonly scheduling: Scheduling;
}

/** One host's hardware: its CPUs, its memory and its port. CQs and queue pairs are built on it. */
export class Machine {
  readonly name: string;
  readonly profile: AdapterProfile;
  readonly costs: HostCosts;
  readonly clock: Clock;
  readonly observer: Observer;
  readonly chaos: Chaos | null;
  readonly processors: Processors;
  readonly memory = new AddressSpace();
  readonly protection: ProtectionTable;
  readonly fabric: Fabric;
  readonly port: Port;
  #cqCount = 0;

  constructor(world: World, options: MachineOptions) {
    this.name = options.name;
    this.profile = options.profile;
    // Written out, since V8 reads an object that was built by spreading slowly.
    const { deliveryNs, interruptCostNs, completionCostNs } = options.costs;
    this.costs = { deliveryNs, interruptCostNs, completionCostNs };
    this.clock = world.clock;
    this.observer = world.observer;
    this.chaos = world.chaos;
    this.processors = new Processors(world.clock, options.cpuCount, options.scheduling);
    this.protection = new ProtectionTable(() => world.newToken());
    this.fabric = world.fabric;
    this.port = new Port(options.profile);
  }

  /** Sends a message of the connection manager, behind the data that is already on its way. */
  signal(to: Machine, onArrival: () => void): void {
    this.fabric.carry(new Packet(onArrival), this.port, to.port, 0, this.clock.nowNs);
  }

  /** @internal */
  nextCqId(): number {
    return ++this.#cqCount;
  }
}
