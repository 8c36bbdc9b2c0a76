import type { Chaos } from "../chaos/chaos.ts";
import type { HostCosts } from "../host/host-costs.ts";
import { Processors, type Scheduling } from "../host/processors.ts";
import { AddressSpace } from "../memory/address-space.ts";
import { LogicalPages } from "../memory/logical-pages.ts";
import { ProtectionTable } from "../memory/protection-table.ts";
import type { Fabric } from "../network/fabric.ts";
import { Port } from "../network/port.ts";
import { type AdapterLimits, withLimits } from "../profiles/adapter-limits.ts";
import type { AdapterProfile } from "../profiles/profile.ts";
import type { Clock } from "../time/clock.ts";
import type { Observer } from "./observer.ts";
import type { World } from "./world.ts";

export interface HostSetup {
  readonly costs: HostCosts;
  readonly cpuCount: number;
  readonly scheduling: Scheduling;
}

/**
 * One adapter's hardware, with the CPUs and the memory of its host. CQs and queue pairs are built on it.
 */
export class Machine {
  readonly name: string;
  /** Counts from 0 on each host. */
  readonly index: number;
  readonly profile: AdapterProfile;
  readonly limits: AdapterLimits;
  readonly costs: HostCosts;
  readonly clock: Clock;
  readonly observer: Observer;
  readonly chaos: Chaos | null;
  readonly processors: Processors;
  readonly memory: AddressSpace;
  readonly protection: ProtectionTable;
  readonly fabric: Fabric;
  readonly port: Port;
  deadCqCount = 0;
  #cqCount = 0;

  /** `host` describes a new host, or is the latest adapter of the same one. */
  constructor(world: World, name: string, profile: AdapterProfile, host: HostSetup | Machine) {
    this.name = name;
    this.profile = profile;
    this.limits = withLimits(profile);
    // Written out, since V8 reads an object that was built by spreading slowly.
    const { deliveryNs, interruptCostNs, completionCostNs } = host.costs;
    this.costs = { deliveryNs, interruptCostNs, completionCostNs };
    this.clock = world.clock;
    this.observer = world.observer;
    this.chaos = world.chaos;
    const isNew = !(host instanceof Machine);
    this.processors = isNew
      ? new Processors(world.clock, host.cpuCount, host.scheduling)
      : host.processors;
    this.memory = isNew ? new AddressSpace() : host.memory;
    this.index = isNew ? 0 : host.index + 1;
    const pages = new LogicalPages(this.memory, this.index);
    this.protection = new ProtectionTable(() => world.newToken(), pages);
    this.fabric = world.fabric;
    this.port = new Port(profile);
  }

  /** @internal */
  nextCqId(): number {
    return ++this.#cqCount;
  }
}
