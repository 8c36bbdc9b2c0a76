import type { SimulatedHost } from "@ndkpi/provider";
import type { CallSite } from "@ndkpi/testing/internal";
import type { NDK_OBJECT, NdkHost } from "@ndkpi/types";
import type { Task } from "../kernel/task.ts";
import type { Trace } from "../machine/crash.ts";
import type { Block } from "../machine/heap.ts";
import type { Machine } from "../machine/machine.ts";
import { hex, NDK_OBJECT_KIND } from "../machine/violations.ts";
import { ALL_RIGHTS } from "../wasm/layout.ts";
import type { Parameter } from "./entry.ts";
import {
  NDK_CQ_LAYOUT,
  NDK_OBJECT_HEADER_LAYOUT,
  NDK_VERSION_LAYOUT,
} from "./interface.generated.ts";

/** One adapter of the driver's host. */
export interface NetworkInterface {
  readonly index: number;
  readonly simulated: SimulatedHost;
  /** The same, under the verifier. */
  readonly verified: NdkHost;
}

/** A call from the driver's code, as the verifier keeps it. */
export interface Site extends CallSite {
  readonly trace: Trace;
  hasReturned: boolean;
}

/** The callbacks of one object, which run one after another. */
export interface Lane {
  latest: Task | null;
}

/** One of the provider's objects, and the structure by which the driver knows it. */
export interface NdkObject {
  readonly ndk: NDK_OBJECT;
  readonly block: Block;
  readonly network: NetworkInterface;
  /** The open adapter that it came from; null for that adapter. */
  readonly adapter: NdkObject | null;
  readonly lane: Lane;
  isClosing: boolean;
}

export class NdkObjects {
  readonly #machine: Machine;
  readonly #byAddress = new Map<number, NdkObject>();

  constructor(machine: Machine) {
    this.#machine = machine;
  }

  get all(): NdkObject[] {
    return [...this.#byAddress.values()];
  }

  /** Gives the object a structure in the driver's memory, and returns its address. */
  adopt(
    ndk: NDK_OBJECT,
    madeAt: Trace,
    home: Pick<NdkObject, "network" | "adapter" | "lane">,
  ): number {
    const machine = this.#machine;
    const { memory } = machine;
    const { Version, ObjectType } = ndk.Header;
    // Every object has the layout of a CQ.
    const block = machine.reserve({
      size: NDK_CQ_LAYOUT.size,
      kind: NDK_OBJECT_KIND,
      rights: ALL_RIGHTS,
      madeAt,
    });
    const { address } = block;
    memory.bytes.fill(0, address, address + block.size);
    memory.setUint16(address + NDK_VERSION_LAYOUT.offsets.Major, Version.Major);
    memory.setUint16(address + NDK_VERSION_LAYOUT.offsets.Minor, Version.Minor);
    memory.setUint32(address + NDK_OBJECT_HEADER_LAYOUT.offsets.ObjectType, ObjectType);
    const table = memory.pointer(machine.addressOf("NdkpiDispatchTables") + 8 * ObjectType);
    memory.setUint64(address + NDK_CQ_LAYOUT.offsets.Dispatch, table);
    this.#byAddress.set(address, { ndk, block, ...home, isClosing: false });
    return address;
  }

  /** Its close has ended, so its structure is gone. */
  retire({ block }: NdkObject, closedAt: Trace): void {
    if (this.#byAddress.delete(block.address)) this.#machine.heap.free(block, closedAt);
  }

  /** The object that the driver passed to `call`. */
  at(
    address: number,
    call: string,
    { name, objectType }: Pick<Parameter, "name" | "objectType">,
  ): NdkObject {
    const object = this.#byAddress.get(address);
    if (object && (objectType ?? object.ndk.Header.ObjectType) === object.ndk.Header.ObjectType)
      return object;
    const machine = this.#machine;
    if (machine.memory.rightsAt(address) === 0)
      machine.violate(`To use its ${name}, ${call}`, address, NDK_CQ_LAYOUT.size, "read");
    return machine.fail(
      "invalid-argument",
      `${call} was given ${object ? "another kind of object" : `${hex(address)}, which is no NDK object,`} as its ${name}.`,
    );
  }
}
