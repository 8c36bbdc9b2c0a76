import { FREEDOMS, type Freedom, Simulation } from "@ndkpi/provider";
import type { Finding } from "@ndkpi/testing";
import { isFailure, VerifiedRun } from "@ndkpi/testing/internal";
import type { NTSTATUS } from "@ndkpi/types";
import { Dice } from "../kernel/freedoms.ts";
import { type PlannedShortage, Shortages } from "../kernel/shortages.ts";
import { Crash, type Mistake, type Trace } from "../machine/crash.ts";
import type { Build } from "../toolchain/build.ts";
import type { Ram } from "../wasm/runtime.ts";
import { Clockwork } from "./clockwork.ts";
import type { DriverTest, LoadedDriver } from "./context.ts";
import { describeHang } from "./hangs.ts";
import { entryFailure, leaks, runningTimers, unfinishedThreads } from "./leftovers.ts";
import type { Settings } from "./options.ts";
import { Requests } from "./requests.ts";
import { System } from "./system.ts";
import {
  failedRequests,
  missingInterface,
  signsOfTimeout,
  unpolledCompletions,
} from "./warnings.ts";

/** What all runs of one test share. */
export interface Subject {
  readonly build: Build;
  readonly ram: Ram;
  readonly settings: Settings;
  readonly body: DriverTest;
}

/** All that makes one run differ from another. */
export interface Plan {
  readonly seed: number;
  /** The provider's and the kernel's. */
  readonly freedoms: readonly string[];
  readonly shortage: PlannedShortage | null;
  /** Whether the simulation brings about faults of its own. */
  readonly breaks: boolean;
  /** Below 1, a hang is declared sooner. */
  readonly patience: number;
}

/** The simulated provider often carries such a call out all the same, and then the run can show more. */
const SURVIVABLE = ["call-out-of-order", "irql-too-high", "overlapping-calls"];

/** Ends the test's body, for which there is no driver to talk to. */
class NotLoaded extends Error {
  override readonly message = "DriverEntry failed.";
}

/** DriverEntry, then all work until none is left, then DriverUnload, then the check for leaks. */
export class Run {
  readonly mistakes: Mistake[] = [];
  readonly warnings: Mistake[] = [];
  /** What the test's body threw. */
  cause: unknown;
  readonly simulation: Simulation;
  readonly verified: VerifiedRun;
  readonly system: System;
  readonly clockwork: Clockwork;
  readonly #subject: Subject;
  readonly #requests: Requests;
  readonly #traces = new Map<Finding, Trace>();
  #loading: Promise<NTSTATUS> | undefined;
  #isOver = false;

  constructor(
    subject: Subject,
    readonly plan: Plan,
  ) {
    const { seed, freedoms, shortage, breaks } = plan;
    const chaos = freedoms.filter((freedom): freedom is Freedom => freedom in FREEDOMS);
    this.#subject = subject;
    this.simulation = new Simulation({ seed, chaos, faults: breaks });
    this.verified = new VerifiedRun(this.simulation);
    this.system = new System(
      {
        ...subject,
        simulation: this.simulation,
        verified: this.verified,
        dice: new Dice(seed, freedoms),
        shortages: new Shortages(shortage),
        onFinding: (finding, trace) => this.#onFinding(finding, trace),
      },
      subject.settings,
    );
    this.clockwork = new Clockwork(this.simulation, this.system, plan.patience);
    this.system.kernel.onTimeout = (timeoutNs) =>
      this.#suspect(signsOfTimeout(this.system, timeoutNs));
    this.#requests = new Requests(this.system.kernel);
  }

  get freedomsUsed(): string[] {
    return [...Object.keys(this.simulation.freedomsUsed), ...this.system.kernel.dice.used];
  }

  /** Each fault that has struck, in words. */
  get faults(): string[] {
    const { shortages, machine } = this.system.kernel;
    const { struck } = shortages;
    return [
      ...(struck
        ? [`${struck.what} ran short of resources, at ${machine.placeOf(struck.trace)}`]
        : []),
      ...this.simulation.faultsInjected.map(
        ({ atNs, description }) => `at ${atNs} ns, ${description}`,
      ),
    ];
  }

  async play(): Promise<this> {
    const { memory, machine, refusedCalls } = this.system.kernel;
    try {
      await this.#playStages();
    } catch (error) {
      if (!(error instanceof Crash)) throw error;
      this.mistakes.push(...error.mistakes);
    } finally {
      memory.wipe(machine.heap.top);
    }
    // What comes after a wrong call that failed may only follow from it.
    const firstRefused = this.mistakes.findIndex(
      ({ rule, trace }) => SURVIVABLE.includes(rule) && refusedCalls.has(trace),
    );
    if (firstRefused >= 0) this.mistakes.length = firstRefused + 1;
    return this;
  }

  async #playStages(): Promise<void> {
    const { system, clockwork } = this;
    await clockwork.finish(() => this.#test());
    const status = await this.#load();
    if (!isFailure(status)) return this.#workAndUnload();
    if (this.faults.length === 0)
      throw new Crash([entryFailure(system, status, this.#requests.entry)]);
    await this.#checkRest("after DriverEntry had failed");
  }

  async #test(): Promise<void> {
    const { simulation, system } = this;
    const driver: LoadedDriver = { ioctl: (code, options) => this.#requests.ioctl(code, options) };
    try {
      await this.#subject.body({
        seed: this.plan.seed,
        simulation,
        interfaces: Object.fromEntries(
          system.interfaces.map(({ index, simulated }) => [index, simulated]),
        ),
        addHost: this.verified.addHost,
        load: async () => {
          if (isFailure(await this.#load())) throw new NotLoaded();
          return driver;
        },
      });
    } catch (error) {
      this.cause = error;
      const said = error instanceof Error ? error.message : String(error);
      if (!(error instanceof NotLoaded))
        throw new Crash([
          {
            rule: "test-failed",
            message: `The test threw: ${said}`,
            trace: [],
          },
        ]);
    }
    await this.#load();
  }

  #load(): Promise<NTSTATUS> {
    this.#loading ??= this.#requests.load(this.#subject.settings.registry);
    return this.#loading;
  }

  async #workAndUnload(): Promise<void> {
    const { system, clockwork } = this;
    const rest = await clockwork.settle();
    const { entry } = this.#requests;
    if (rest.isBusy)
      this.warnings.push({
        rule: "never-idle",
        message: "The driver's work did not end, so it was unloaded in the middle.",
        trace: entry,
      });
    else this.#suspect(unpolledCompletions(system, "no work was left"));
    this.#suspect([...failedRequests(system, this.simulation.causes), ...missingInterface(system)]);
    const stuck = [...system.kernel.scheduler.tasks].find(
      ({ kind, wait }) => kind === "work item" && wait,
    );
    const [wait, hang] = [stuck?.wait, stuck && describeHang(system, stuck, rest)];
    try {
      let hasUnloaded = false;
      await clockwork.finish(async () => {
        hasUnloaded = await this.#requests.unload();
      });
      if (hasUnloaded) await this.#checkRest("after DriverUnload");
      else
        this.warnings.push({
          rule: "no-unload-routine",
          message: "The driver has no unload routine, so nothing was checked for leaks.",
          trace: entry,
        });
      if (!hasUnloaded && hang) throw new Crash(hang);
    } catch (error) {
      // What goes wrong in unloading under a work item that is stuck only follows from that.
      throw error instanceof Crash && hang && stuck?.wait === wait ? new Crash(hang) : error;
    }
  }

  /** The driver is gone, but for work that was under way. */
  async #checkRest(moment: string): Promise<void> {
    const { system, clockwork } = this;
    const timers = runningTimers(system, moment);
    if (timers.length > 0) throw new Crash(timers);
    this.warnings.push(...unfinishedThreads(system, moment));
    const rest = await clockwork.settle();
    if (system.kernel.scheduler.tasks.size > 0) clockwork.hang({ ...rest, why: `even ${moment}` });

    this.#isOver = true;
    // A peer that the test had to give up has had no chance to close anything.
    const counts = (finding: Finding): boolean =>
      this.#traces.has(finding) || !(this.cause instanceof NotLoaded);
    const findings = this.verified.finish(null).filter(counts);
    const ofSeverity = (severity: Finding["severity"]): Mistake[] => [
      ...findings
        .filter((finding) => finding.severity === severity)
        .map((finding) => this.#mistakeOf(finding)),
      ...leaks(system, severity, moment),
    ];
    this.warnings.push(...ofSeverity("warning"));
    this.mistakes.push(...ofSeverity("error"));
  }

  /** After a fault, a driver may rightly give up its requests and its queues. */
  #suspect(signs: readonly Mistake[]): void {
    if (this.faults.length === 0) this.warnings.push(...signs);
  }

  #onFinding(finding: Finding, trace: Trace): void {
    this.#traces.set(finding, this.system.kernel.machine.orOrigin(trace));
    if (this.#isOver || finding.severity === "warning" || finding.blames === "provider") return;
    if (!SURVIVABLE.includes(finding.rule)) throw new Crash([this.#mistakeOf(finding)]);
    this.mistakes.push(this.#mistakeOf(finding));
  }

  #mistakeOf(finding: Finding): Mistake {
    return {
      rule: finding.rule,
      message: `${finding.object}: ${finding.message}`,
      trace: this.#traces.get(finding) ?? [],
    };
  }
}
