import {
  AF_INET,
  AF_INET6,
  type NDK_ADAPTER,
  NdkObjectTypeAdapter,
  type Out,
  PASSIVE_LEVEL,
  STATUS_SUCCESS,
  statusName,
} from "@ndkpi/types";
import type { Routines } from "../kernel/kernel.ts";
import type { Wait } from "../kernel/task.ts";
import type { Steps } from "../machine/processor.ts";
import { writeSockaddr } from "../services/addresses.ts";
import type { NdkObject, NetworkInterface } from "./objects.ts";
import type { Bridge } from "./provider-call.ts";

export const STATUS_NOT_FOUND = 0xc000_0225;

/** A thread in WskCloseNdkAdapter. */
export interface AdapterWait extends Wait {
  readonly adapter: NdkObject;
}

/** The host's interfaces, and the opening and closing of their adapters. */
export function adapterRoutines(
  { kernel, objects, callbacks }: Bridge,
  interfaces: readonly NetworkInterface[],
): Routines {
  const { machine, memory, scheduler } = kernel;
  const addresses = interfaces.flatMap(({ index, simulated }) =>
    simulated.addresses.map((Address) => ({ index, Address })),
  );

  function find(index: number): NetworkInterface | undefined {
    const found = interfaces.find((each) => each.index === index);
    const known = interfaces.map((each) => each.index).join(", ");
    if (!found)
      kernel.refuse(
        STATUS_NOT_FOUND,
        `${machine.routine} asked for interface ${index}, and the host has ${known}. Add it with --interface ${index}=ADDRESS`,
      );
    return found;
  }

  function* close(adapter: NdkObject): Steps {
    const task = scheduler.current;
    const wait: AdapterWait = { what: "waits for an adapter to close", adapter };
    adapter.isClosing = true;
    void adapter.network.verified
      .closeAdapter(adapter.ndk as NDK_ADAPTER)
      .then(() => scheduler.wake(task));
    yield* scheduler.block(wait);
    yield* scheduler.join(callbacks.unfinished, "waits for an adapter's callbacks to return");
    objects.retire(adapter, machine.trace);
  }

  return {
    NdkpiHasInterface: (index) => find(index) !== undefined,
    /** Returns the interface of the host's `position`th address, or 0 past the last. */
    NdkpiAddressAt(position, sockaddr) {
      const { index = 0, Address = "" } = addresses[position] ?? {};
      if (index !== 0)
        writeSockaddr(memory, sockaddr, {
          Family: Address.includes(":") ? AF_INET6 : AF_INET,
          Address,
          Port: 0,
        });
      return index;
    },

    NdkpiOpenAdapter(index, result) {
      kernel.requireAtMost(PASSIVE_LEVEL);
      const network = find(index);
      if (!network) return STATUS_NOT_FOUND;
      if (kernel.shortages.strikes(() => machine.routine, machine.trace))
        network.simulated.failNext("openAdapter");
      const opened: Out<NDK_ADAPTER> = {};
      const status = network.verified.openAdapter(opened);
      if (!opened.value)
        return kernel.refuse(status, `${machine.routine} ended with ${statusName(status)}`);
      memory.setUint64(
        result,
        objects.adopt(opened.value, machine.trace, {
          network,
          adapter: null,
          lane: { latest: null },
        }),
      );
      return scheduler.maySwitch(STATUS_SUCCESS);
    },

    NdkpiCloseAdapter(address) {
      if (scheduler.current.callbackDepth > 0)
        machine.fail(
          "adapter-closed-in-callback",
          "The adapter's close, which blocks until every callback has returned, was called from a callback.",
        );
      kernel.requireAtMost(PASSIVE_LEVEL);
      const adapter = objects.at(address, machine.routine, {
        name: "pNdkAdapter",
        objectType: NdkObjectTypeAdapter,
      });
      if (adapter.isClosing)
        machine.fail("use-after-close", "The adapter was closed a second time.");
      return close(adapter);
    },
  };
}
