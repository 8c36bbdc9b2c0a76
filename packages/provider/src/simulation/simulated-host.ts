import {
  type AdapterProfile,
  type AdapterProfileInput,
  type CpuUsage,
  OptionError,
} from "@ndkpi/rnic";
import { checkOptions, type Machine, type MemoryManager } from "@ndkpi/rnic/internal";
import {
  type MDL,
  NDIS_STATUS_ADAPTER_NOT_READY,
  type NDK_ADAPTER,
  type NDK_CQ,
  type NDK_OBJECT,
  type NDK_SRQ,
  type NdkHost,
  type NTSTATUS,
  OID_NDK_SET_STATE,
  type OidAnswers,
  type Out,
  STATUS_INSUFFICIENT_RESOURCES,
  STATUS_INTERNAL_ERROR,
  STATUS_PENDING,
  STATUS_SUCCESS,
} from "@ndkpi/types";
import * as z from "zod";
import { inRange } from "../arguments/in-range.ts";
import type { Driver } from "../driver/driver.ts";
import { FALLIBLE_CALLS, type FallibleCall } from "../driver/fallible-calls.ts";
import { ProviderObject } from "../driver/provider-object.ts";
import type { LinkFaults } from "../faults/link.ts";
import type { NdkState } from "../faults/ndk-state.ts";
import type { FaultTarget } from "../faults/seeded-faults.ts";
import type { Shortages, ShortCall } from "../faults/shortages.ts";
import { Adapter } from "../objects/adapter.ts";
import { Cq } from "../objects/cq.ts";
import { Srq } from "../objects/srq.ts";
import { OID_QUERIES } from "./oids.ts";
import { type PlacementOptions, PlacementStream, type Times } from "./placement-stream.ts";

/** A CQ of either level: the interface's object, or the consumer API's wrapper around it. */
export type CqHandle = NDK_CQ | { readonly ndk: NDK_CQ };

/** A shared receive queue of either level. */
export type SrqHandle = NDK_SRQ | { readonly ndk: NDK_SRQ };

export interface AdapterOptions {
  /** Default "host1/2" for the second adapter of "host1", and so on. */
  readonly name?: string;
  /** A built-in profile's name, or a profile of your own. Default "ideal". */
  readonly adapter?: string | AdapterProfileInput;
  /** Its IP addresses. Default: one of each family that no other adapter has. */
  readonly addresses?: readonly string[];
}

/** @internal */
export interface HostParts extends FaultTarget {
  readonly shortages: Shortages;
  addAdapter(options: AdapterOptions): SimulatedHost;
}

const failureSchema = z.object({
  call: z.enum([...FALLIBLE_CALLS, "openAdapter"]),
  times: z.int().min(1),
});

const machines = new WeakMap<SimulatedHost, Machine>();

/** Puts a kernel in charge of a host's memory. */
export function manageMemory(host: SimulatedHost, manager: MemoryManager): void {
  (machines.get(host) as Machine).memory.manager = manager;
}

/** One machine of a simulation: an `NdkHost`, and the controls that a test needs. */
export class SimulatedHost implements NdkHost {
  readonly addresses: readonly string[];
  readonly #driver: Driver;
  readonly #machine: Machine;
  readonly #link: LinkFaults;
  readonly #shortages: Shortages;
  readonly #ndk: NdkState;
  readonly #addAdapter: HostParts["addAdapter"];

  /** @internal */
  constructor({ driver, link, ndk, shortages, addAdapter }: HostParts) {
    this.addresses = driver.endpoints.addresses;
    this.#driver = driver;
    this.#machine = driver.machine;
    this.#link = link;
    this.#shortages = shortages;
    this.#ndk = ndk;
    this.#addAdapter = addAdapter;
    machines.set(this, driver.machine);
  }

  get name(): string {
    return this.#machine.name;
  }

  get profile(): AdapterProfile {
    return this.#machine.profile;
  }

  get nowNs(): number {
    return this.#machine.clock.nowNs;
  }

  get cpuCount(): number {
    return this.#machine.processors.count;
  }

  get currentCpu(): number {
    return this.#machine.processors.current;
  }

  get currentIrql(): number {
    return this.#machine.processors.irql;
  }

  openAdapter(ppNdkAdapter: Out<NDK_ADAPTER>): NTSTATUS {
    if (!this.#ndk.enabled) return NDIS_STATUS_ADAPTER_NOT_READY;
    if (this.#shortages.take("openAdapter")) return STATUS_INSUFFICIENT_RESOURCES;
    ppNdkAdapter.value = new Adapter(this.#driver);
    return STATUS_SUCCESS;
  }

  closeAdapter(pNdkAdapter: NDK_ADAPTER): Promise<void> {
    return new Promise((resolve) => {
      if ((pNdkAdapter as Adapter).close(() => resolve(), null) !== STATUS_PENDING) resolve();
    });
  }

  defer(work: () => void, costNs = 0, cpu: number = this.currentCpu): void {
    this.#machine.processors.defer(this.#checkCpu(cpu), checkDuration(costNs), work);
  }

  resume(work: () => void, cpu: number = this.currentCpu): void {
    this.#machine.processors.resume(this.#checkCpu(cpu), work);
  }

  queueWork(work: () => void, costNs = 0, cpu: number = this.currentCpu): void {
    this.#machine.processors.queueWork(this.#checkCpu(cpu), checkDuration(costNs), work);
  }

  spin(cq: CqHandle, limitNs: number, work: () => void): void {
    this.#own(cq, Cq, "CQ").hardware.spinners.add(checkDuration(limitNs), work);
  }

  after(delayNs: number, work: () => void): void {
    this.#machine.processors.runAt(this.currentCpu, this.nowNs + checkDuration(delayNs), work);
  }

  allocateMdl(bytes: Uint8Array): MDL {
    return this.#machine.memory.allocateMdl(bytes);
  }

  freeMdl(mdl: MDL): void {
    this.#machine.memory.freeMdl(mdl);
  }

  queryOid<Oid extends keyof OidAnswers>(oid: Oid): OidAnswers[Oid] {
    if (Object.hasOwn(OID_QUERIES, oid)) return OID_QUERIES[oid](this.#driver);
    throw new OptionError(
      "queryOid takes OID_NDK_STATISTICS, OID_NDK_CONNECTIONS or OID_NDK_LOCAL_ENDPOINTS.",
    );
  }

  setOid(oid: typeof OID_NDK_SET_STATE, enabled: boolean): NTSTATUS {
    if (oid !== OID_NDK_SET_STATE || typeof enabled !== "boolean")
      throw new OptionError("setOid takes OID_NDK_SET_STATE, and true or false.");
    this.#ndk.set(enabled);
    return STATUS_SUCCESS;
  }

  onNdkDisable(listener: () => void): () => void {
    return this.#ndk.listen(listener);
  }

  causeOf(object: NDK_OBJECT): string | null {
    return object instanceof ProviderObject ? object.explain() : null;
  }

  /** Fits another adapter, with its own addresses and link. The result shares this host's CPUs and memory. */
  addAdapter(options: AdapterOptions = {}): SimulatedHost {
    return this.#addAdapter(options);
  }

  /** What this CPU has done so far. */
  cpuUsage(cpu: number): CpuUsage {
    return this.#machine.processors.usage(this.#checkCpu(cpu));
  }

  /** Has the adapter place one completion on `cq` at each of these times of the virtual clock. */
  placeCompletions(cq: CqHandle, timesNs: Times, options: PlacementOptions = {}): void {
    new PlacementStream(
      this.#machine.clock,
      this.#own(cq, Cq, "CQ").hardware,
      timesNs,
      options,
    ).start();
  }

  /** Makes the next calls of this name fail with STATUS_INSUFFICIENT_RESOURCES. */
  failNext(call: FallibleCall, times?: number): void;
  /** Makes the next openings of the adapter fail with that status, which NDIS calls NDIS_STATUS_RESOURCES. */
  failNext(call: "openAdapter", times?: number): void;
  failNext(call: ShortCall, times = 1): void {
    checkOptions(failureSchema, { call, times }, "failNext");
    this.#shortages.order(call, times);
  }

  /** Kills `cq` with STATUS_INTERNAL_ERROR, as a hardware fault would. */
  breakCq(cq: CqHandle): void {
    this.#own(cq, Cq, "CQ").hardware.fail(STATUS_INTERNAL_ERROR);
  }

  /** Kills `srq` and its queue pairs with STATUS_INTERNAL_ERROR, as a hardware fault would. */
  breakSrq(srq: SrqHandle): void {
    this.#own(srq, Srq, "SRQ").fail();
  }

  /** Holds this host's traffic, in both directions, until `restoreLink`. Only handshakes time out. */
  stallLink(): void {
    this.#link.stall();
  }

  /** As `stallLink`, but no connection can be made, and after half a second the open ones break. */
  cutLink(): void {
    this.#link.cut();
  }

  /** Delivers what was held, in order. */
  restoreLink(): void {
    this.#link.restore();
  }

  /** Leaves the network for good, without a word to its peers. Its own connections break at once. */
  vanish(): void {
    this.#link.vanish();
  }

  #checkCpu(cpu: number): number {
    if (inRange(cpu, 0, this.cpuCount - 1)) return cpu;
    throw new OptionError(`${this.name} has no CPU ${cpu}.`);
  }

  #own<T extends ProviderObject>(
    handle: CqHandle | SrqHandle,
    kind: abstract new (...args: never[]) => T,
    name: string,
  ): T {
    const object = "ndk" in handle ? handle.ndk : handle;
    if (object instanceof kind && object.driver === this.#driver) return object;
    throw new OptionError(`That ${name} does not belong to ${this.name}.`);
  }
}

export function checkDuration(durationNs: number): number {
  if (Number.isInteger(durationNs) && durationNs >= 0) return durationNs;
  throw new OptionError(`A duration must be whole nanoseconds, 0 or more, not ${durationNs}.`);
}
