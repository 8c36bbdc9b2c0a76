import { DISPATCH_LEVEL, STATUS_INSUFFICIENT_RESOURCES } from "@ndkpi/types";
import { APC_LEVEL } from "../kernel/irql.ts";
import type { Kernel, Routines } from "../kernel/kernel.ts";
import {
  bytesText,
  CALLERS_MEMORY,
  describeBlock,
  hex,
  historyOf,
  STACK,
} from "../machine/violations.ts";
import { ALL_RIGHTS, DRIVER_BYTES, NULL_BYTES, RESIDENT } from "../wasm/layout.ts";
import type { DeferredWork } from "./deferred.ts";
import type { Mdls } from "./mdls.ts";

/** As in shim/include/wdm/primitives.h. */
const [PAGED, ZEROED, CONTIGUOUS, CERTAIN, MINOR, KERNELS_OWN] = [1, 2, 4, 8, 16, 32];
/** New memory holds this, so that a pointer that was never set is wild. */
const JUNK = 0xcd;

/** Allocation, and the copies and fills whose ranges are checked whole. */
export function poolRoutines(kernel: Kernel, deferred: DeferredWork, mdls: Mdls): Routines {
  const { machine, memory, shortages } = kernel;
  const { heap } = machine;

  function checkIrql(isPaged: boolean): void {
    if (isPaged) kernel.requireAtMost(APC_LEVEL, " for paged memory");
    else kernel.requireAtMost(DISPATCH_LEVEL);
  }

  function refuseToFree(address: number): never {
    const block = heap.blockNear(address);
    const { routine } = machine;
    if (Math.abs(address) < NULL_BYTES)
      machine.fail("null-access", `${routine} was given a NULL pointer to free.`);
    if (!block || block.kind === STACK)
      return machine.fail(
        "wild-access",
        `${routine} was given ${hex(address)}, which was not allocated.`,
      );
    const [what, history] = [describeBlock(block), historyOf(block, machine)];
    if (block.address !== address)
      machine.fail(
        "wild-access",
        `${routine} was given offset ${address - block.address} of ${what}, and not its start. ${history}`,
      );
    return machine.fail("double-free", `${routine} freed ${what} a second time. ${history}`);
  }

  function copy(target: number, source: number, length: number): number {
    memory.check(source, length, "read");
    memory.bytes.copyWithin(memory.check(target, length, "write"), source, source + length);
    return target;
  }

  return {
    NdkpiAllocate(size, flags, tag, kindText) {
      checkIrql((flags & PAGED) !== 0);
      const { trace } = machine;
      const mayFail = !(flags & (CERTAIN | KERNELS_OWN));
      if (mayFail && shortages.strikes(() => machine.routine, trace)) return 0;
      const request = {
        size,
        kind: memory.text(kindText),
        rights: flags & PAGED ? ALL_RIGHTS & ~RESIDENT : ALL_RIGHTS,
        madeAt: trace,
        tag,
        leak:
          flags & KERNELS_OWN
            ? undefined
            : flags & MINOR
              ? ("warning" as const)
              : ("error" as const),
        isContiguous: (flags & CONTIGUOUS) !== 0,
      };
      const block = mayFail ? heap.allocate(request) : machine.reserve(request);
      if (block) memory.bytes.fill(flags & ZEROED ? 0 : JUNK, block.address, block.address + size);
      else
        kernel.refuse(
          STATUS_INSUFFICIENT_RESOURCES,
          `${machine.routine} found no room for ${bytesText(size)}: a driver has ${DRIVER_BYTES / 2 ** 20} MiB here`,
        );
      return block?.address ?? 0;
    },

    NdkpiFree(address, tag, kindText) {
      const near = heap.blockNear(address);
      const block = near?.address === address && !near.freedAt ? near : refuseToFree(address);
      const refuse = (why: string): never =>
        kernel.misuse(
          `was given ${describeBlock(block)}${why}. ${historyOf(block, machine).slice(0, -1)}`,
        );
      checkIrql(!(block.rights & RESIDENT));
      if (!block.kind.endsWith(memory.text(kindText)))
        refuse(", which it is not the routine to free");
      if (tag !== 0 && tag !== block.tag) refuse(" under another tag");
      const engaged = deferred.engagementIn(address, block.size);
      if (engaged)
        machine.fail(
          "use-after-free",
          `${machine.routine} freed a ${engaged.what} at ${machine.placeOf(engaged.trace)}, and that the kernel will still use. ${historyOf(block, machine)}`,
        );
      mdls.takeBack(address);
      heap.free(block, machine.trace);
    },

    NdkpiCheckAccess: (address, length, isWrite) =>
      memory.check(address, length, isWrite ? "write" : "read"),
    NdkpiIsCallers: (address, length) =>
      heap.blockNear(address)?.kind === CALLERS_MEMORY &&
      memory.firstDenied(address, length, ALL_RIGHTS) === null,
    NdkpiRunsShort: () => shortages.strikes(() => machine.routine, machine.trace),
    MmIsAddressValid: (address) => memory.rightsAt(address) !== 0,

    memcpy: copy,
    memmove: copy,
    memset(target, value, length) {
      memory.view(target, length, "write").fill(value);
      return target;
    },
    memcmp: (first, second, length) =>
      Buffer.compare(memory.view(first, length, "read"), memory.view(second, length, "read")),
  };
}
