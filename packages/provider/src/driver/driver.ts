import type { Machine } from "@ndkpi/rnic/internal";
import type { GROUP_AFFINITY, NDK_ADAPTER_INFO } from "@ndkpi/types";
import { Endpoints } from "../connections/endpoints.ts";
import { Link } from "../faults/link.ts";
import { adapterInfo } from "./adapter-info.ts";
import type { ProviderObject } from "./provider-object.ts";

/** The calls that Microsoft allows to return STATUS_INSUFFICIENT_RESOURCES. */
export const FALLIBLE_CALLS = [
  "NdkBuildLAM",
  "NdkConnect",
  "NdkConnectWithSharedEndpoint",
  "NdkControlCqInterruptModeration",
  "NdkCreateConnector",
  "NdkCreateCq",
  "NdkCreateListener",
  "NdkCreateMr",
  "NdkCreateMw",
  "NdkCreatePd",
  "NdkCreateQp",
  "NdkCreateQpWithSrq",
  "NdkCreateSharedEndpoint",
  "NdkCreateSrq",
  "NdkListen",
  "NdkRegisterMr",
  "NdkResizeCq",
] as const;
export type FallibleCall = (typeof FALLIBLE_CALLS)[number];

const CPUS_PER_GROUP = 64;
const LONGEST_PENDING_NS = 20_000;

export interface DriverOptions {
  readonly addresses: readonly string[];
  readonly network: ReadonlyMap<string, Driver>;
  readonly alwaysPends: boolean;
  /** Asked at each call that may run short of resources. */
  readonly runsShort: (call: FallibleCall, driver: Driver) => boolean;
}

/** The provider's state on one host: its open objects, and how it answers calls. */
export class Driver {
  readonly machine: Machine;
  readonly info: NDK_ADAPTER_INFO;
  readonly endpoints: Endpoints;
  /** Every host of the simulation, by IP address. */
  readonly network: ReadonlyMap<string, Driver>;
  readonly link: Link;
  readonly #alwaysPends: boolean;
  readonly #runsShort: DriverOptions["runsShort"];
  readonly #objects = new Set<ProviderObject>();
  readonly #madeByKind = new Map<string, number>();
  readonly #failuresDue = new Map<FallibleCall, number>();

  constructor(machine: Machine, { addresses, network, alwaysPends, runsShort }: DriverOptions) {
    this.#runsShort = runsShort;
    this.link = new Link(machine, network);
    this.info = adapterInfo(machine.profile);
    this.endpoints = new Endpoints(addresses);
    this.network = network;
    this.machine = machine;
    this.#alwaysPends = alwaysPends;
  }

  /** Returns the object's label. */
  register(object: ProviderObject, kind: string): string {
    const number = (this.#madeByKind.get(kind) ?? 0) + 1;
    this.#madeByKind.set(kind, number);
    this.#objects.add(object);
    return `${kind} ${number}`;
  }

  unregister(object: ProviderObject): void {
    this.#objects.delete(object);
  }

  get objects(): ProviderObject[] {
    return [...this.#objects];
  }

  describeWaits(): string[] {
    const link = this.link.state === "up" ? [] : [`the link is ${this.link.state}`];
    return [...link, ...this.objects.flatMap((object) => object.describeWait() ?? [])];
  }

  /** How long a call that could end inline stays pending; null if it does end inline. */
  pendingNs(): number | null {
    const { chaos } = this.machine;
    if (chaos?.takes("pending-completion"))
      return chaos.below("pending-completion", LONGEST_PENDING_NS);
    return this.#alwaysPends ? 0 : null;
  }

  failNext(call: FallibleCall, times: number): void {
    this.#failuresDue.set(call, (this.#failuresDue.get(call) ?? 0) + times);
  }

  lacksResources(call: FallibleCall): boolean {
    const due = this.#failuresDue.get(call) ?? 0;
    if (due > 0) this.#failuresDue.set(call, due - 1);
    return due > 0 || this.#runsShort(call, this);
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
