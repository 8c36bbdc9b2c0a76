import { type Machine, RequestEngine } from "@ndkpi/rnic/internal";
import type { GROUP_AFFINITY, NDK_ADAPTER_INFO } from "@ndkpi/types";
import { Endpoints } from "../connections/endpoints.ts";
import { adapterInfo } from "./adapter-info.ts";
import type { FallibleCall } from "./fallible-calls.ts";

const CPUS_PER_GROUP = 64;

export interface DriverOptions {
  readonly addresses: readonly string[];
  readonly network: ReadonlyMap<string, Driver>;
  readonly alwaysPends: boolean;
  /** Asked at each call that may run short of resources. */
  readonly lacksResources: (call: FallibleCall) => boolean;
  /** Hears why a call, a request or a connection failed. */
  readonly onCause: (cause: string) => void;
}

/** What the driver asks of each object that is open. */
export interface OpenObject {
  /** What it waits for, to explain a hang. */
  describeWait(): string | null;
}

/** The provider's state on one adapter: its open objects, and how it answers calls. */
export class Driver {
  readonly machine: Machine;
  readonly engine: RequestEngine;
  readonly info: NDK_ADAPTER_INFO;
  readonly endpoints: Endpoints;
  /** Every adapter of the simulation, by IP address. */
  readonly network: ReadonlyMap<string, Driver>;
  readonly lacksResources: DriverOptions["lacksResources"];
  /** "gone" is down for good. */
  linkState: "up" | "stalled" | "down" | "gone" = "up";
  /** While true, its listeners refuse every request. */
  isBacklogFull = false;
  readonly onCause: DriverOptions["onCause"];
  readonly alwaysPends: boolean;
  readonly counters = { Connect: 0, Accept: 0, ConnectFailure: 0, ConnectionError: 0 };
  readonly #objects = new Set<OpenObject>();
  readonly #madeByKind = new Map<string, number>();

  constructor(
    machine: Machine,
    { addresses, network, alwaysPends, lacksResources, onCause }: DriverOptions,
  ) {
    this.lacksResources = lacksResources;
    this.engine = new RequestEngine(machine);
    this.info = adapterInfo(machine);
    this.endpoints = new Endpoints(addresses);
    this.network = network;
    this.machine = machine;
    this.alwaysPends = alwaysPends;
    this.onCause = onCause;
  }

  /** Returns the object's label. */
  register(object: OpenObject, kind: string): string {
    const number = (this.#madeByKind.get(kind) ?? 0) + 1;
    this.#madeByKind.set(kind, number);
    this.#objects.add(object);
    return `${kind} ${number}`;
  }

  unregister(object: OpenObject): void {
    this.#objects.delete(object);
  }

  get objects(): OpenObject[] {
    return [...this.#objects];
  }

  get isLinkDown(): boolean {
    return this.linkState === "down" || this.linkState === "gone";
  }

  describeWaits(): string[] {
    const link = this.linkState === "up" ? [] : [`the link is ${this.linkState}`];
    return [...link, ...this.objects.flatMap((object) => object.describeWait() ?? [])];
  }

  /** The first preferred CPU that exists, else CPU 0. */
  chooseCpu(affinity: GROUP_AFFINITY | null): number {
    const { chaos, processors } = this.machine;
    if (chaos?.takes("other-cpu")) return chaos.below("other-cpu", processors.count);
    if (!affinity) return 0;
    for (let bit = 0; bit < CPUS_PER_GROUP; bit++) {
      const cpu = affinity.Group * CPUS_PER_GROUP + bit;
      if (cpu < processors.count && (affinity.Mask >> BigInt(bit)) & 1n) return cpu;
    }
    return 0;
  }
}
