import type { Kernel, Routines } from "../kernel/kernel.ts";
import type { Task } from "../kernel/task.ts";
import { type Resumption, unwound } from "../machine/processor.ts";

/** What NdkpiTry gives when it returns again, to run a `__finally` block. As in AbnormalTermination. */
const [NORMAL_END, ABNORMAL_END] = [1, 2];

interface Block {
  /** 0 for one with `__except`. */
  readonly finallyId: number;
  readonly start: Resumption;
  /** An exception does not pass through the provider. */
  readonly callbackDepth: number;
}

interface State {
  /** The `__try` blocks that the task is in, outermost first. */
  readonly blocks: Block[];
  /** What is to happen after each `__finally` block that is running. */
  readonly sequels: { readonly finallyId: number; goOn(): number }[];
}

/** Structured exception handling. toolchain/exceptions.ts writes the calls. NdkpiTry returns twice, like setjmp. */
export function exceptionRoutines({ scheduler, machine, memory }: Kernel): Routines {
  const states = new WeakMap<Task, State>();

  function state(): State {
    const own = states.get(scheduler.current) ?? { blocks: [], sequels: [] };
    states.set(scheduler.current, own);
    return own;
  }

  const canCatch = (): boolean =>
    state().blocks.some(
      ({ finallyId, callbackDepth }) =>
        finallyId === 0 && callbackDepth === scheduler.current.callbackDepth,
    );

  function jump(to: Resumption, answer: number): number {
    scheduler.current.resumption = to;
    return answer;
  }

  function runFinally({ finallyId, start }: Block, answer: number, goOn: () => number): number {
    state().sequels.push({ finallyId, goOn });
    return jump(start, answer);
  }

  function raise(status: number): number {
    if (!canCatch())
      machine.fail(
        "bug-check",
        `${machine.routine} raised ${machine.statusName(status)}, and no __except block took it.`,
      );
    const block = state().blocks.pop() as Block;
    return block.finallyId === 0
      ? jump(block.start, status)
      : runFinally(block, ABNORMAL_END, () => raise(status));
  }

  return {
    NdkpiTry: (finallyId) =>
      unwound(() => {
        const { resumption, callbackDepth } = scheduler.current;
        state().blocks.push({ finallyId, start: resumption as Resumption, callbackDepth });
        return 0;
      }),

    /** The compiler calls it on every way out of a `__try` block. */
    NdkpiEndTry(hasEnded) {
      const block = state().blocks.pop();
      if (!block?.finallyId) return undefined;
      return unwound(() => {
        const way = scheduler.current.resumption as Resumption;
        return runFinally(block, memory.uint8(hasEnded) ? NORMAL_END : ABNORMAL_END, () =>
          jump(way, 0),
        );
      });
    },

    NdkpiEndFinally(finallyId) {
      const { sequels } = state();
      // Any later ones are of blocks that were left by a jump.
      const [sequel] = sequels.splice(
        sequels.findLastIndex((each) => each.finallyId === finallyId),
      );
      return sequel && unwound(sequel.goOn);
    },

    NdkpiCanCatch: canCatch,
    ExRaiseStatus: (status) => unwound(() => raise(status)),
  };
}
