import { DISPATCH_LEVEL } from "@ndkpi/types";
import { APC_LEVEL } from "../kernel/irql.ts";
import type { Kernel, Routines } from "../kernel/kernel.ts";
import type { Task } from "../kernel/task.ts";

/** The lowest bit of the word says that rundown has begun, and the rest count the references. */
const [ACTIVE, REFERENCE] = [1, 2];

export function rundownRoutines(kernel: Kernel): Routines {
  const { scheduler, memory } = kernel;
  const waiters = new Map<number, Task[]>();

  function read(address: number, irqlLimit: number): number {
    kernel.requireAtMost(irqlLimit);
    const word = memory.pointer(address);
    return word >= 0 && word < 2 ** 32
      ? word
      : kernel.misuse("was given rundown protection that is not initialised");
  }

  return {
    ExAcquireRundownProtectionEx(address, count) {
      const word = read(address, DISPATCH_LEVEL);
      if (word & ACTIVE) return false;
      memory.setUint32(address, word + count * REFERENCE);
      return true;
    },

    ExReleaseRundownProtectionEx(address, count) {
      const word = read(address, DISPATCH_LEVEL) - count * REFERENCE;
      if (word < 0) kernel.misuse("released more than was acquired");
      memory.setUint32(address, word);
      if (word === ACTIVE)
        for (const task of waiters.get(address)?.splice(0) ?? []) scheduler.wake(task);
      return scheduler.maySwitch(undefined);
    },

    ExWaitForRundownProtectionRelease(address) {
      const word = read(address, APC_LEVEL);
      memory.setUint32(address, word | ACTIVE);
      if (word < REFERENCE) return;
      waiters.set(address, [...(waiters.get(address) ?? []), scheduler.current]);
      return scheduler.block({ what: "waits for rundown protection to be released" });
    },
  };
}
