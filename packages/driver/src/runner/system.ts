import type { SimulatedHost, Simulation } from "@ndkpi/provider";
import { manageMemory } from "@ndkpi/provider/internal";
import type { Finding } from "@ndkpi/testing";
import { Request, type VerifiedRun } from "@ndkpi/testing/internal";
import type { NdkHost, NTSTATUS } from "@ndkpi/types";
import type { Dice } from "../kernel/freedoms.ts";
import { Kernel, type Routines } from "../kernel/kernel.ts";
import type { Shortages } from "../kernel/shortages.ts";
import type { Trace } from "../machine/crash.ts";
import { Machine } from "../machine/machine.ts";
import { adapterRoutines } from "../ndk/adapters.ts";
import { Callbacks } from "../ndk/callbacks.ts";
import { Dispatch } from "../ndk/dispatch.ts";
import { Mappings } from "../ndk/mappings.ts";
import { NdkObjects, type NetworkInterface, type Site } from "../ndk/objects.ts";
import { addressRoutines } from "../services/addresses.ts";
import { debuggingRoutines } from "../services/debugging.ts";
import { DeferredWork } from "../services/deferred.ts";
import { Dispatcher } from "../services/dispatcher.ts";
import { exceptionRoutines } from "../services/exceptions.ts";
import { lockRoutines } from "../services/locks.ts";
import { Mdls } from "../services/mdls.ts";
import { poolRoutines } from "../services/pool.ts";
import { processorRoutines } from "../services/processors.ts";
import { rundownRoutines } from "../services/rundown.ts";
import type { Build } from "../toolchain/build.ts";
import { DRIVER_BYTES } from "../wasm/layout.ts";
import type { Ram } from "../wasm/runtime.ts";
import type { Settings } from "./options.ts";

export interface SystemParts {
  readonly build: Build;
  readonly ram: Ram;
  readonly simulation: Simulation;
  readonly verified: VerifiedRun;
  readonly dice: Dice;
  readonly shortages: Shortages;
  onFinding(finding: Finding, trace: Trace): void;
}

/** The driver's host for one run: its adapters, its kernel, and the driver in memory. */
export class System {
  readonly kernel: Kernel;
  readonly interfaces: readonly NetworkInterface[];
  readonly objects: NdkObjects;
  readonly deferred: DeferredWork;
  readonly dispatch: Dispatch;
  readonly failedRequests = new Map<NTSTATUS, Trace>();

  constructor(
    { build, ram, simulation, verified, dice, shortages, onFinding }: SystemParts,
    settings: Settings,
  ) {
    const adapters = addAdapters(simulation, settings);
    const host = adapters[0]?.simulated as SimulatedHost;
    const machine = new Machine(build, ram);
    const kernel = new Kernel(machine, host, dice, shortages);
    const dispatcher = new Dispatcher(kernel);
    const mdls = new Mdls(kernel);
    this.kernel = kernel;
    this.deferred = new DeferredWork(kernel, dispatcher);
    this.objects = new NdkObjects(machine);
    const bridge = {
      kernel,
      mdls,
      objects: this.objects,
      callbacks: new Callbacks(kernel),
      mappings: new Mappings(machine.memory),
      failedRequests: this.failedRequests,
      spareResults: [],
      inlineBase: host.allocateMdl(machine.memory.bytes.subarray(0, DRIVER_BYTES)).VirtualAddress,
    };
    const dispatch = new Dispatch(bridge);
    this.dispatch = dispatch;

    const locator = {
      locate: (): Site => dispatch.site ?? { trace: machine.trace, hasReturned: true },
      onFinding: (finding: Finding, site: unknown) => onFinding(finding, (site as Site).trace),
    };
    this.interfaces = adapters.map((each) => ({
      ...each,
      verified: verified.wrap(seenFrom(kernel, each.simulated), locator),
    }));
    manageMemory(host, {
      adjoins: (bytes) => mdls.adjoins(bytes),
      onDma: (bytes, access, request) =>
        mdls.onDma(
          bytes,
          access,
          request instanceof Request ? (request.site as Site).trace : undefined,
        ),
    });

    const routines: Routines = {
      ...processorRoutines(kernel),
      ...lockRoutines(kernel),
      ...dispatcher.routines,
      ...rundownRoutines(kernel),
      ...this.deferred.routines,
      ...poolRoutines(kernel, this.deferred, mdls),
      ...mdls.routines,
      ...exceptionRoutines(kernel),
      ...debuggingRoutines(kernel),
      ...addressRoutines(machine.memory),
      ...adapterRoutines(bridge, this.interfaces),
      NdkpiCallProvider: (index, words) => dispatch.call(index, words),
    };
    machine.processor.link(routines, () => kernel.scheduler.refuel());
  }
}

function addAdapters(
  simulation: Simulation,
  { interfaces, adapter }: Settings,
): Omit<NetworkInterface, "verified">[] {
  let first: SimulatedHost | undefined;
  return Object.entries(interfaces).map(([index, addresses]) => {
    const options = { name: `interface ${index}`, adapter, addresses };
    const simulated = first?.addAdapter(options) ?? simulation.addHost(options);
    first ??= simulated;
    return { index: Number(index), simulated };
  });
}

/** The host with the CPU and the IRQL of the task that is running, which only the kernel knows. */
function seenFrom({ scheduler }: Kernel, host: SimulatedHost): NdkHost {
  return new Proxy(host, {
    get(target, key) {
      if (key === "currentIrql") return scheduler.running?.irql ?? target.currentIrql;
      if (key === "currentCpu") return scheduler.running?.cpu ?? target.currentCpu;
      const member: unknown = Reflect.get(target, key);
      return typeof member === "function" ? member.bind(target) : member;
    },
  });
}
