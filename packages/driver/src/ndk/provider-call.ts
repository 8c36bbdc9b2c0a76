import { isFailure } from "@ndkpi/testing/internal";
import {
  type MDL,
  type NDK_OBJECT,
  type NDK_RESULT_EX,
  type NTSTATUS,
  STATUS_SUCCESS,
  statusName,
} from "@ndkpi/types";
import type { Kernel } from "../kernel/kernel.ts";
import type { Trace } from "../machine/crash.ts";
import type { Mdls } from "../services/mdls.ts";
import type { Callbacks } from "./callbacks.ts";
import type { Entry, Parameter } from "./entry.ts";
import type { Mappings } from "./mappings.ts";
import type { Lane, NdkObject, NdkObjects, Site } from "./objects.ts";

/** What every call of one run can reach. */
export interface Bridge {
  readonly kernel: Kernel;
  readonly objects: NdkObjects;
  readonly callbacks: Callbacks;
  readonly mdls: Mdls;
  readonly mappings: Mappings;
  /** The first poll of each status with which a request failed. */
  readonly failedRequests: Map<NTSTATUS, Trace>;
  /** Every poll fills the same ones. */
  readonly spareResults: NDK_RESULT_EX[];
  /** Where the provider sees the driver's address 0, when it copies an inline request. */
  readonly inlineBase: bigint;
}

/** One call through a dispatch table, from its arguments in C to its end. */
export class ProviderCall {
  readonly object: NdkObject;
  /** Each is run when the call ends, with its status or whatever else it returned. */
  readonly outputs: ((returned: number) => void)[] = [];
  /** As the provider gets them. */
  readonly args: unknown[] = [];
  hasPended = false;
  #lent: Map<number, MDL> | undefined;
  #childLane: Lane | undefined;

  /** `words` is the address of the arguments, which lasts only until the call returns. */
  constructor(
    readonly bridge: Bridge,
    readonly entry: Entry,
    readonly words: number,
    readonly site: Site,
  ) {
    this.object = this.objectAt(0);
  }

  get isClose(): boolean {
    return this.entry.name.startsWith("NdkClose");
  }

  get lent(): Map<number, MDL> {
    this.#lent ??= new Map();
    return this.#lent;
  }

  /** A creation's callbacks belong with those of the object that it makes. */
  get lane(): Lane {
    if (!this.entry.name.startsWith("NdkCreate")) return this.object.lane;
    this.#childLane ??= { latest: null };
    return this.#childLane;
  }

  ulongAt(position: number): number {
    return this.bridge.kernel.memory.data.getUint32(this.words + 8 * position, true);
  }

  pointerAt(position: number): number {
    return this.bridge.kernel.memory.uncheckedPointer(this.words + 8 * position);
  }

  wordAt(position: number): bigint {
    return this.bridge.kernel.memory.data.getBigUint64(this.words + 8 * position, true);
  }

  objectAt(position: number): NdkObject {
    const { name, parameters } = this.entry;
    return this.bridge.objects.at(
      this.pointerAt(position),
      name,
      parameters[position] as Parameter,
    );
  }

  /** Returns the address by which the driver will know it. */
  adopt(ndk: NDK_OBJECT, lane: Lane = this.lane): number {
    const { network, adapter } = this.object;
    return this.bridge.objects.adopt(ndk, this.site.trace, {
      network,
      adapter: adapter ?? this.object,
      lane,
    });
  }

  /** Once only: when the call returns, or if it pends, just before its completion routine runs. */
  end(returned: number): void {
    const { kernel, objects } = this.bridge;
    for (const output of this.outputs) output(returned);
    if (this.isClose && returned === STATUS_SUCCESS) objects.retire(this.object, this.site.trace);
    if (isFailure(returned) && !this.entry.name.includes("Token"))
      kernel.refuse(returned, this.#explain(returned), this.site.trace);
  }

  /** What the provider is given in place of the completion routine at this position. */
  completionAt(
    position: number,
  ): (context: bigint, status?: NTSTATUS, made?: NDK_OBJECT | null) => void {
    const routine = this.pointerAt(position);
    return (context, status = STATUS_SUCCESS, made = null) =>
      this.bridge.callbacks.deliver({
        name: `the completion routine of ${this.entry.name}`,
        routine,
        origin: this.site.trace,
        lane: this.lane,
        endsClose: this.isClose,
        prepare: () => {
          this.end(status);
          return [context, status, made ? this.adopt(made) : 0];
        },
      });
  }

  /** The same for an event's callback. */
  eventAt(position: number): (context: bigint, detail?: number | NDK_OBJECT) => void {
    const routine = this.pointerAt(position);
    const name = `the ${this.entry.parameters[position]?.name} callback`;
    return (context, detail = 0) =>
      this.bridge.callbacks.deliver({
        name,
        routine,
        origin: this.site.trace,
        lane: this.lane,
        endsClose: false,
        prepare: () => [
          context,
          typeof detail === "number" ? detail : this.adopt(detail, { latest: null }),
        ],
      });
  }

  #explain(status: NTSTATUS): string {
    const { network, ndk } = this.object;
    const why = network.simulated.causeOf(ndk);
    return `${this.entry.name} ended with ${statusName(status)}${why ? `: ${why}` : ""}`;
  }
}
