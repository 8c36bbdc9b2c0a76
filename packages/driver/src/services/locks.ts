import type { Kernel, Routines } from "../kernel/kernel.ts";
import type { Task } from "../kernel/task.ts";
import type { Trace } from "../machine/crash.ts";
import type { Steps } from "../machine/processor.ts";

/** As in shim/include/wdm/primitives.h. */
const [SHARED, RECURSIVE, TRY] = [1, 2, 4];

interface Claim {
  readonly task: Task;
  isShared: boolean;
  readonly trace: Trace;
}

interface Lock {
  readonly holders: Claim[];
  readonly waiting: Claim[];
}

/** Spin locks, fast mutexes, push locks and resources. Their IRQLs are the C part's business. */
export function lockRoutines(kernel: Kernel): Routines {
  const { scheduler, machine, memory } = kernel;
  /** Only those that are held. */
  const locks = new Map<number, Lock>();

  function check(address: number): void {
    if (memory.uint32(memory.check(address, 4, "write")) !== 0)
      kernel.misuse("was given a lock that is not initialised");
  }

  const admits = ({ holders }: Lock, { isShared }: Claim): boolean =>
    holders.every((holder) => isShared && holder.isShared);

  function grant(address: number, lock: Lock, claim: Claim): true {
    lock.holders.push(claim);
    claim.task.locks.set(address, claim.trace);
    return true;
  }

  /** In order, so that a loop that takes the lock again at once starves nobody. */
  function handOver(address: number, lock: Lock): void {
    while (lock.waiting[0] && admits(lock, lock.waiting[0])) {
      const next = lock.waiting.shift() as Claim;
      grant(address, lock, next);
      scheduler.wake(next.task);
    }
  }

  function heldByCaller(address: number): Lock {
    check(address);
    const lock = locks.get(address);
    if (lock?.holders.some(({ task }) => task === scheduler.current)) return lock;
    return kernel.misuse("was given a lock that the caller does not hold");
  }

  function waitFor(lock: Lock, claim: Claim): Steps<boolean> {
    lock.waiting.push(claim);
    return scheduler.block({
      what: `waits for the lock that was taken at ${machine.placeOf(lock.holders[0]?.trace ?? [])}`,
      blockers: () => lock.holders.map(({ task }) => task),
    });
  }

  return {
    NdkpiAcquire(address, flags) {
      check(address);
      const claim = {
        task: scheduler.current,
        isShared: (flags & SHARED) !== 0,
        trace: machine.trace,
      };
      const lock = locks.get(address) ?? { holders: [], waiting: [] };
      locks.set(address, lock);
      const own =
        flags & RECURSIVE &&
        lock.holders.find(({ task, isShared }) => task === claim.task && !isShared);
      if (own) return grant(address, lock, own);
      if (admits(lock, claim)) return scheduler.maySwitch(grant(address, lock, claim));
      return flags & TRY ? scheduler.afterPoll(false) : waitFor(lock, claim);
    },

    NdkpiRelease(address) {
      const [task, lock] = [scheduler.current, heldByCaller(address)];
      lock.holders.splice(
        lock.holders.findIndex((holder) => holder.task === task),
        1,
      );
      if (!lock.holders.some((holder) => holder.task === task)) task.locks.delete(address);
      handOver(address, lock);
      if (lock.holders.length === 0) locks.delete(address);
    },

    /** Makes the caller's hold shared or exclusive, unless another task shares it. */
    NdkpiConvert(address, flags) {
      const lock = heldByCaller(address);
      if (lock.holders.some(({ task }) => task !== scheduler.current)) return false;
      for (const holder of lock.holders) holder.isShared = (flags & SHARED) !== 0;
      handOver(address, lock);
      return true;
    },

    NdkpiIsLocked: (address) => scheduler.afterPoll(locks.has(address)),
    NdkpiHoldCount: (address, flags) =>
      (locks.get(address)?.holders ?? []).filter(
        ({ task, isShared }) => task === scheduler.current && (!isShared || flags & SHARED),
      ).length,
  };
}
