import {
  type AdapterProfileInput,
  DEFAULT_HOST_COSTS,
  FREEDOMS,
  type Freedom,
  type HostCosts,
  type Observer,
} from "@ndkpi/rnic";
import { checkOptions, Machine, resolveProfile, Timer, World } from "@ndkpi/rnic/internal";
import { z } from "zod";
import { Driver } from "../driver/driver.ts";
import { LinkFaults } from "../faults/link.ts";
import {
  FAULT_KINDS,
  type FaultKind,
  type FaultTarget,
  type InjectedFault,
  SeededFaults,
} from "../faults/seeded-faults.ts";
import { Shortages } from "../faults/shortages.ts";
import { EventLoop } from "./event-loop.ts";
import { HangError } from "./hang-error.ts";
import { checkDuration, SimulatedHost } from "./simulated-host.ts";

export interface SimulationOptions {
  /** Fixes every random choice. Default 1. */
  readonly seed?: number;
  /** Has the provider take, by seed, every freedom that the contract gives it; or only those listed. */
  readonly chaos?: boolean | readonly Freedom[];
  /** Brings about up to two faults, by seed: of any kind, or of those listed. */
  readonly faults?: boolean | readonly FaultKind[];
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
const hostSchema = z.strictObject({
  name: z.string().min(1).optional(),
  adapter: z.custom<string | AdapterProfileInput>().default("ideal"),
  cpuCount: z.int().min(1).max(1024).default(4),
  scheduling: z.enum(["in-turn", "by-priority"]).default("in-turn"),
  completeCalls: z.enum(["inline", "pending"]).default("inline"),
  deliveryNs: costNs.default(DEFAULT_HOST_COSTS.deliveryNs),
  interruptCostNs: costNs.default(DEFAULT_HOST_COSTS.interruptCostNs),
  completionCostNs: costNs.default(DEFAULT_HOST_COSTS.completionCostNs),
});

/** Hosts on one virtual clock. */
export class Simulation {
  readonly seed: number;
  readonly #world: World;
  readonly #loop: EventLoop;
  readonly #faults: SeededFaults;
  readonly #hosts: FaultTarget[] = [];
  readonly #network = new Map<string, Driver>();

  constructor(options: SimulationOptions = {}) {
    const { seed, chaos, faults } = checkOptions(simulationSchema, options, "Simulation");
    this.seed = seed;
    this.#world = new World(seed, chaos);
    this.#loop = new EventLoop(this.#world.clock);
    this.#faults = new SeededFaults(seed, faults, this.#world.clock, this.#hosts);
  }

  /** How often chaos has taken each freedom so far. */
  get freedomsUsed(): Partial<Record<Freedom, number>> {
    return { ...this.#world.chaos?.used };
  }

  /** The faults that the seed has brought about so far. */
  get faultsInjected(): InjectedFault[] {
    return [...this.#faults.injected];
  }

  get nowNs(): number {
    return this.#world.clock.nowNs;
  }

  addHost(options: HostOptions = {}): SimulatedHost {
    const { name, adapter, cpuCount, scheduling, completeCalls, ...costs } = checkOptions(
      hostSchema,
      options,
      "addHost",
    );
    const number = this.#hosts.length + 1;
    const profile = resolveProfile(adapter);
    const machine = new Machine(this.#world, {
      name: name ?? `host${number}`,
      profile,
      costs,
      cpuCount,
      scheduling,
    });
    const addresses = [`10.0.${number >> 8}.${number & 255}`, `fd00::${number.toString(16)}`];
    const shortages = new Shortages();
    const driver: Driver = new Driver(machine, {
      addresses,
      network: this.#network,
      alwaysPends: completeCalls === "pending",
      lacksResources: (call) => shortages.take(call) || this.#faults.runsShort(call, driver),
    });
    for (const address of addresses) this.#network.set(address, driver);
    const link = new LinkFaults(driver);
    this.#hosts.push({ driver, link });
    return new SimulatedHost(driver, link, shortages);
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
    throw new HangError(`The simulation hangs at ${this.nowNs} ns: ${why}.`, this.#waits());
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

  #waits(): string[] {
    return this.#hosts.flatMap(({ driver }) =>
      driver.describeWaits().map((wait) => `${driver.machine.name}: ${wait}`),
    );
  }
}
