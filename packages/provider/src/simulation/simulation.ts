import {
  type AdapterProfile,
  type AdapterProfileInput,
  DEFAULT_HOST_COSTS,
  FREEDOMS,
  type Freedom,
  type HostCosts,
  type Observer,
  OptionError,
} from "@ndkpi/rnic";
import {
  checkOptions,
  type HostSetup,
  loweredLimits,
  Machine,
  Random,
  resolveProfile,
  Timer,
  World,
} from "@ndkpi/rnic/internal";
import * as z from "zod";
import { canonicalText } from "../connections/addresses.ts";
import { Driver } from "../driver/driver.ts";
import { HangError } from "../driver/hang-error.ts";
import { LinkFaults } from "../faults/link.ts";
import { NdkState } from "../faults/ndk-state.ts";
import {
  FAULT_KINDS,
  type FaultKind,
  type FaultTarget,
  type InjectedFault,
  SeededFaults,
} from "../faults/seeded-faults.ts";
import { Shortages } from "../faults/shortages.ts";
import { EventLoop } from "./event-loop.ts";
import { type AdapterOptions, checkDuration, SimulatedHost } from "./simulated-host.ts";

export interface SimulationOptions {
  /** Fixes every random choice. Default 1. */
  readonly seed?: number;
  /** Has the provider take, by seed, every freedom that the contract gives it; or only those listed. */
  readonly chaos?: boolean | readonly Freedom[];
  /** Brings about up to two faults, by seed: of any kind, or of those listed. */
  readonly faults?: boolean | readonly FaultKind[];
  /** Lowers some limits of each adapter, and clears some of its flags, by seed. Default false. */
  readonly varyLimits?: boolean;
}

export interface RunOptions {
  /** Makes a run that goes round in circles a hang too, after this many events. Default: no limit. */
  readonly eventLimit?: number;
}

export interface HostOptions extends Partial<HostCosts> {
  /** Default "host1", "host2" and so on. */
  readonly name?: string;
  /** A built-in profile's name, or a profile of your own. Default "ideal". */
  readonly adapter?: string | AdapterProfileInput;
  /** The adapter's IP addresses. Default: one of each family that no other adapter has. */
  readonly addresses?: readonly string[];
  /** Default 4. */
  readonly cpuCount?: number;
  /**
   * With "by-priority", an interrupt pre-empts a DPC, and a DPC runs to its end before the next.
   * With "in-turn", the default, each takes its time in the order asked. Both pre-empt threads.
   */
  readonly scheduling?: "in-turn" | "by-priority";
  /** How a call ends that may end either way. Default "inline". */
  readonly completeCalls?: "inline" | "pending";
}

const simulationSchema = z.strictObject({
  seed: z.int().min(0).default(1),
  chaos: allOrSome(Object.keys(FREEDOMS) as Freedom[]),
  faults: allOrSome(FAULT_KINDS),
  varyLimits: z.boolean().default(false),
});
const runSchema = z.strictObject({ eventLimit: z.int().min(1).optional() });

function allOrSome<Name extends string>(names: readonly Name[]): z.ZodType<readonly Name[]> {
  return z
    .union(
      [z.boolean(), z.array(z.enum(names))],
      `expected true, false or a list from ${names.join(", ")}`,
    )
    .default(false)
    .transform((chosen) => (chosen === true ? names : chosen || []));
}

const costNs = z.int().min(0);
const adapterSchema = z.strictObject({
  name: z.string().min(1).optional(),
  adapter: z.custom<string | AdapterProfileInput>().default("ideal"),
  addresses: z
    .array(z.union([z.ipv4(), z.ipv6()], "expected an IP address").transform(canonicalText))
    .min(1)
    .optional(),
});
const hostSchema = adapterSchema.extend({
  cpuCount: z.int().min(1).max(1024).default(4),
  scheduling: z.enum(["in-turn", "by-priority"]).default("in-turn"),
  completeCalls: z.enum(["inline", "pending"]).default("inline"),
  deliveryNs: costNs.default(DEFAULT_HOST_COSTS.deliveryNs),
  interruptCostNs: costNs.default(DEFAULT_HOST_COSTS.interruptCostNs),
  completionCostNs: costNs.default(DEFAULT_HOST_COSTS.completionCostNs),
});

/** Apart from the streams of chaos, faults and workloads. */
const LIMITS_STREAM = 2 ** 51;
const KEPT_CAUSES = 6;
/** Each has a byte of its IPv4 address to itself. */
const MOST_ADAPTERS = 256;

/** What the adapters of one host have in common. */
interface Chassis {
  readonly name: string;
  readonly number: number;
  readonly alwaysPends: boolean;
  /** The host's setup, until its first adapter has the CPUs and memory that the rest share. */
  hardware: HostSetup | Machine;
  adapterCount: number;
}

/** Hosts on one virtual clock. */
export class Simulation {
  readonly seed: number;
  readonly #world: World;
  readonly #loop: EventLoop;
  readonly #faults: SeededFaults;
  readonly #adapters: FaultTarget[] = [];
  readonly #limitDice: Random | null;
  readonly #limitsLowered: string[] = [];
  readonly #causes = new Set<string>();
  #hostCount = 0;
  readonly #network = new Map<string, Driver>();

  constructor(options: SimulationOptions = {}) {
    const { seed, chaos, faults, varyLimits } = checkOptions(
      simulationSchema,
      options,
      "Simulation",
    );
    this.seed = seed;
    this.#world = new World(seed, chaos);
    this.#loop = new EventLoop(this.#world.clock);
    this.#faults = new SeededFaults(seed, faults, this.#world.clock, this.#adapters);
    this.#limitDice = varyLimits ? new Random(seed + LIMITS_STREAM) : null;
  }

  /** How often chaos has taken each freedom so far. */
  get freedomsUsed(): Partial<Record<Freedom, number>> {
    return { ...this.#world.chaos?.used };
  }

  /** The faults that the seed has brought about so far. */
  get faultsInjected(): InjectedFault[] {
    return [...this.#faults.injected];
  }

  /** What `varyLimits` has changed: one line for each adapter. */
  get limitsLowered(): string[] {
    return [...this.#limitsLowered];
  }

  /** Why the latest requests and connections failed, oldest first. */
  get causes(): string[] {
    return [...this.#causes];
  }

  get nowNs(): number {
    return this.#world.clock.nowNs;
  }

  addHost(options: HostOptions = {}): SimulatedHost {
    const { name, adapter, addresses, cpuCount, scheduling, completeCalls, ...costs } =
      checkOptions(hostSchema, options, "addHost");
    const profile = resolveProfile(adapter);
    const number = ++this.#hostCount;
    const chassis = {
      name: name ?? `host${number}`,
      number,
      alwaysPends: completeCalls === "pending",
      hardware: { costs, cpuCount, scheduling },
      adapterCount: 0,
    };
    return this.#fit(chassis, chassis.name, profile, addresses);
  }

  /** Listens to every CQ of every host. Returns a function that stops listening. */
  observe(observer: Observer): () => void {
    return this.#world.observe(observer);
  }

  /** Runs the clock until `main` settles. Rejects with a HangError if it never can. */
  async run<T>(main: () => T | Promise<T>, options: RunOptions = {}): Promise<T> {
    const { eventLimit } = checkOptions(runSchema, options, "run");
    let settled = false;
    const onSettled = (): void => {
      settled = true;
    };
    const outcome = Promise.resolve().then(main);
    outcome.then(onSettled, onSettled);
    await this.#loop.run(() => settled, true, eventLimit);
    if (settled) return outcome;
    const why =
      this.#world.clock.nextNs === Infinity
        ? "every task is waiting, and no event is left to wake one"
        : `it has not ended after ${eventLimit} events`;
    throw new HangError(`The simulation hangs at ${this.nowNs} ns: ${why}.`, this.describeWaits());
  }

  /**
   * Runs until no event is left, at full speed, for consumers made of callbacks. Unlike `run`, it
   * does not stop the clock for code that awaits.
   */
  runCallbacks(): Promise<void> {
    return this.#loop.run(() => false, false);
  }

  /** Resolves after `durationNs` of virtual time. */
  sleep(durationNs: number): Promise<void> {
    const atNs = this.nowNs + checkDuration(durationNs);
    return new Promise((resolve) => this.#world.clock.schedule(new Timer("host", resolve), atNs));
  }

  /** Stops the clock until something real, such as an export, is done. Its failure fails the run. */
  hold<T>(until: Promise<T>): Promise<T> {
    this.#loop.hold(until);
    return until;
  }

  /** Adds an adapter to a host. */
  #fit(chassis: Chassis, name: string, profile: AdapterProfile, given?: string[]): SimulatedHost {
    const addresses = given ?? this.#freeAddresses(chassis);
    const taken = addresses.find((address) => this.#network.has(address));
    if (taken) throw new OptionError(`Two adapters cannot both have the address ${taken}.`);
    const machine = new Machine(this.#world, name, this.#varied(name, profile), chassis.hardware);
    chassis.hardware = machine;
    chassis.adapterCount++;
    const shortages = new Shortages();
    const driver: Driver = new Driver(machine, {
      addresses,
      network: this.#network,
      alwaysPends: chassis.alwaysPends,
      lacksResources: (call) => shortages.take(call) || this.#faults.runsShort(call, driver),
      onCause: (cause) => this.#keep(cause),
    });
    for (const address of addresses) this.#network.set(address, driver);
    const target = { driver, link: new LinkFaults(driver), ndk: new NdkState(driver) };
    this.#adapters.push(target);

    const addAdapter = (options: AdapterOptions): SimulatedHost => {
      const next = checkOptions(adapterSchema, options, "addAdapter");
      if (chassis.adapterCount === MOST_ADAPTERS)
        throw new OptionError(`A host can hold ${MOST_ADAPTERS} adapters.`);
      const nextName = next.name ?? `${chassis.name}/${chassis.adapterCount + 1}`;
      return this.#fit(chassis, nextName, resolveProfile(next.adapter), next.addresses);
    };
    return new SimulatedHost({ ...target, shortages, addAdapter });
  }

  #freeAddresses({ number, adapterCount }: Chassis): string[] {
    for (let host = number; ; host++) {
      const addresses = addressesOf(host, adapterCount);
      if (!addresses.some((address) => this.#network.has(address))) return addresses;
    }
  }

  #varied(name: string, profile: AdapterProfile): AdapterProfile {
    if (!this.#limitDice) return profile;
    const lowered = loweredLimits(profile, this.#limitDice);
    const changes = Object.entries(lowered).map(([field, value]) => `${field} ${value}`);
    if (changes.length > 0) this.#limitsLowered.push(`${name}: ${changes.join(", ")}`);
    const sources = Object.entries(profile.sources).filter(([field]) => !(field in lowered));
    return Object.freeze({ ...profile, ...lowered, sources: Object.fromEntries(sources) });
  }

  #keep(cause: string): void {
    const causes = this.#causes.add(cause);
    for (const oldest of causes) if (causes.size > KEPT_CAUSES) causes.delete(oldest);
  }

  /** @internal */
  describeWaits(): string[] {
    const waits = this.#adapters.flatMap(({ driver, ndk }) =>
      [...ndk.describeWaits(), ...driver.describeWaits()].map(
        (wait) => `${driver.machine.name}: ${wait}`,
      ),
    );
    return [...this.causes.map((cause) => `earlier, ${cause}`), ...waits];
  }
}

/** Who waits for what, as a HangError would say. */
export function waitsIn(simulation: Simulation): string[] {
  return simulation.describeWaits();
}

/** The first adapter of host 1 is 10.0.0.1 and fd00::1, and its second is 10.1.0.1 and fd00:1::1. */
function addressesOf(host: number, adapter: number): string[] {
  const subnet = adapter === 0 ? "" : `:${adapter.toString(16)}`;
  return [`10.${adapter}.${host >> 8}.${host & 255}`, `fd00${subnet}::${host.toString(16)}`];
}
