import { type Clock, Random, Timer } from "@ndkpi/rnic/internal";
import { STATUS_INTERNAL_ERROR } from "@ndkpi/types";
import type { Driver } from "../driver/driver.ts";
import type { FallibleCall } from "../driver/fallible-calls.ts";
import { Cq } from "../objects/cq.ts";
import { Srq } from "../objects/srq.ts";
import type { LinkFaults } from "./link.ts";
import type { NdkState } from "./ndk-state.ts";

export const FAULT_KINDS = [
  "resources",
  "cq-error",
  "link-stall",
  "link-down",
  "vanish",
  "srq-error",
  "ndk-disabled",
  "backlog-full",
] as const;
export type FaultKind = (typeof FAULT_KINDS)[number];

/** A fault that a seed brought about. */
export interface InjectedFault {
  readonly kind: FaultKind;
  readonly atNs: number;
  readonly description: string;
}

/** An adapter that a fault can strike. */
export interface FaultTarget {
  readonly driver: Driver;
  readonly link: LinkFaults;
  readonly ndk: NdkState;
}

const FAULTS_PER_RUN = 2;
/** Apart from the streams of chaos and of workloads. */
const STREAM = 2 ** 50;
// A run's length is not known beforehand, so these are spread evenly over orders of magnitude.
const CALL_NUMBERS = [1, 200] as const;
const START_NS = [1000, 10_000_000] as const;
const OUTAGE_NS = [1000, 2_000_000_000] as const;

/** Plans a few faults by seed, and brings them about. */
export class SeededFaults {
  readonly injected: InjectedFault[] = [];
  readonly #clock: Clock;
  readonly #hosts: readonly FaultTarget[];
  readonly #random: Random;
  readonly #failingCalls = new Set<number>();
  #callCount = 0;

  constructor(
    seed: number,
    kinds: readonly FaultKind[],
    clock: Clock,
    hosts: readonly FaultTarget[],
  ) {
    this.#clock = clock;
    this.#hosts = hosts;
    this.#random = new Random(seed + STREAM);
    for (let fault = 0; fault < FAULTS_PER_RUN; fault++) {
      const kind = this.#pick(kinds);
      if (kind === "resources") this.#failingCalls.add(this.#within(CALL_NUMBERS));
      else if (kind) this.#later(START_NS, () => this.#strike(kind));
    }
  }

  runsShort(call: FallibleCall, driver: Driver): boolean {
    if (!this.#failingCalls.has(++this.#callCount)) return false;
    this.#record("resources", driver, `${call} ran short of resources`);
    return true;
  }

  #strike(kind: Exclude<FaultKind, "resources">): void {
    const host = this.#pick(this.#hosts);
    if (!host || host.driver.linkState === "gone") return;
    const { driver, link, ndk } = host;
    if (kind === "cq-error") {
      const cqs = driver.objects.filter((object) => object instanceof Cq);
      const cq = this.#pick(cqs.filter(({ hardware }) => hardware.alive));
      cq?.hardware.fail(STATUS_INTERNAL_ERROR);
      if (cq) this.#record(kind, driver, `${cq.label} had an internal error`);
    } else if (kind === "srq-error") {
      const srqs = driver.objects.filter((object) => object instanceof Srq);
      const srq = this.#pick(srqs.filter(({ queue, users }) => queue.alive && users.size > 0));
      srq?.fail();
      if (srq) this.#record(kind, driver, `${srq.label} had an internal error`);
    } else if (kind === "ndk-disabled") {
      if (!ndk.enabled) return;
      ndk.set(false);
      const outageNs = this.#later(OUTAGE_NS, () => ndk.set(true));
      this.#record(kind, driver, `NDK was disabled for ${outageNs} ns`);
    } else if (kind === "backlog-full") {
      if (driver.isBacklogFull) return;
      driver.isBacklogFull = true;
      const outageNs = this.#later(OUTAGE_NS, () => {
        driver.isBacklogFull = false;
      });
      this.#record(kind, driver, `its listeners had no room for a request for ${outageNs} ns`);
    } else if (kind === "vanish") {
      link.vanish();
      this.#record(kind, driver, "vanished");
    } else if (driver.linkState === "up") {
      // One outage at a time, or the end of the shorter would cut the longer short.
      link[kind === "link-stall" ? "stall" : "cut"]();
      const outageNs = this.#later(OUTAGE_NS, () => link.restore());
      this.#record(
        kind,
        driver,
        `the link ${kind === "link-stall" ? "stalled" : "went down"} for ${outageNs} ns`,
      );
    }
  }

  #record(kind: FaultKind, { machine }: Driver, what: string): void {
    this.injected.push({ kind, atNs: this.#clock.nowNs, description: `${machine.name}: ${what}` });
  }

  /** Returns the delay that it chose. */
  #later(rangeNs: readonly [number, number], action: () => void): number {
    const delayNs = this.#within(rangeNs);
    this.#clock.schedule(new Timer("timer", action), this.#clock.nowNs + delayNs);
    return delayNs;
  }

  #within([least, most]: readonly [number, number]): number {
    return Math.floor(least * (most / least) ** this.#random.fraction());
  }

  #pick<T>(items: readonly T[]): T | undefined {
    return items[this.#random.below(items.length)];
  }
}
