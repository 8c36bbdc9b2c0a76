import type { NDK_RESULT_EX, NTSTATUS } from "@ndkpi/types";
import type { Chaos } from "../chaos/chaos.ts";
import { Pool } from "../collections/linked-queue.ts";
import { blankEntry } from "../cq/completion-ring.ts";
import { HardwareCq } from "../cq/hardware-cq.ts";
import type { HostCosts } from "../host/host-costs.ts";
import { Processors } from "../host/processors.ts";
import { AddressSpace } from "../memory/address-space.ts";
import { ProtectionTable } from "../memory/protection-table.ts";
import { Spans } from "../memory/spans.ts";
import { type Fabric, Packet, Port } from "../network/fabric.ts";
import type { AdapterProfile } from "../profiles/profile.ts";
import { HardwareQp, type QpOptions } from "../qp/hardware-qp.ts";
import { PostedReceive, ReceiveQueue } from "../qp/receive-queue.ts";
import { WorkRequest } from "../qp/work-request.ts";
import type { Clock } from "../time/clock.ts";
import type { Observer } from "./observer.ts";
import type { World } from "./world.ts";

export interface MachineOptions {
  readonly name: string;
  readonly profile: AdapterProfile;
  readonly costs: HostCosts;
  readonly cpuCount: number;
}

/** One host's hardware: CPUs, memory and an RNIC. */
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
  // What all queue pairs share, so that a thousand of them need no more cache than one.
  /** @internal */ readonly spareRequests = new Pool(() => new WorkRequest());
  /** @internal */ readonly spareReceives = new Pool(() => new PostedReceive());
  /** @internal */ readonly scratchResult: NDK_RESULT_EX = blankEntry();
  /** @internal */ readonly scratchSpans = new Spans();
  #cqCount = 0;
  #engineBusyUntilNs = 0;

  constructor(world: World, options: MachineOptions) {
    this.name = options.name;
    this.profile = options.profile;
    this.costs = options.costs;
    this.clock = world.clock;
    this.observer = world.observer;
    this.chaos = world.chaos;
    this.processors = new Processors(world.clock, options.cpuCount);
    this.protection = new ProtectionTable(() => world.newToken());
    this.fabric = world.fabric;
    this.port = new Port(options.profile);
  }

  createCq(depth: number, cpu: number, callback: (status: NTSTATUS) => void): HardwareCq {
    return new HardwareCq(this, depth, cpu, callback);
  }

  createQp(options: QpOptions): HardwareQp {
    return new HardwareQp(this, options);
  }

  createSharedReceiveQueue(domain: object): ReceiveQueue {
    return new ReceiveQueue(domain, this.spareReceives);
  }

  /** Sends a message of the connection manager, behind the data that is already on its way. */
  signal(to: Machine, onArrival: () => void): void {
    this.fabric.carry(new Packet(onArrival), this.port, to.port, 0, this.clock.nowNs);
  }

  /**
   * Books the adapter's time for one request, and returns when it is ready to leave.
   * @internal
   */
  processRequest(): number {
    this.#engineBusyUntilNs =
      Math.max(this.clock.nowNs, this.#engineBusyUntilNs) + this.profile.requestNs;
    return this.#engineBusyUntilNs;
  }

  /** @internal */
  nextCqId(): number {
    return ++this.#cqCount;
  }
}
