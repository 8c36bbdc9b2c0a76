import { DISPATCH_LEVEL } from "@ndkpi/types";
import { HIGH_LEVEL, irqlName } from "../kernel/irql.ts";
import type { Kernel, Routines } from "../kernel/kernel.ts";

/** The IRQL, the CPUs and the time. */
export function processorRoutines(kernel: Kernel): Routines {
  const { scheduler, machine, host } = kernel;
  const allCpus = 2 ** host.cpuCount - 1;
  return {
    KeGetCurrentIrql: () => scheduler.current.irql,
    KfRaiseIrql(irql) {
      const old = scheduler.current.irql;
      if (irql > HIGH_LEVEL) kernel.misuse(`was given ${irql}, which is no IRQL`);
      kernel.requireAtMost(irql);
      scheduler.setIrql(irql);
      return old;
    },
    KeLowerIrql(irql) {
      const { irql: old, baseIrql, name } = scheduler.current;
      if (irql > old)
        kernel.misuse(`was to lower the IRQL from ${irqlName(old)} to ${irqlName(irql)}`);
      if (irql < baseIrql)
        machine.fail(
          "irql-too-low",
          `${machine.routine} lowered the IRQL to ${irqlName(irql)} in ${name}.`,
        );
      scheduler.setIrql(irql);
      return scheduler.maySwitch(undefined);
    },
    NdkpiRequireAtMost: (irql) => kernel.requireAtMost(irql),
    NdkpiRequireDispatch() {
      const { irql } = scheduler.current;
      if (irql < DISPATCH_LEVEL)
        machine.fail(
          "irql-too-low",
          `${machine.routine} was called at ${irqlName(irql)}, below DISPATCH_LEVEL.`,
        );
    },
    NdkpiMaySwitch: () => scheduler.maySwitch(undefined),
    NdkpiPolled: () => scheduler.afterPoll(undefined),

    KeIsExecutingDpc: () => scheduler.current.baseIrql === DISPATCH_LEVEL,
    NdkpiCpuCount: () => host.cpuCount,
    NdkpiCurrentCpu: () => scheduler.current.cpu,
    NdkpiAffinity: () => scheduler.current.affinity & allCpus,
    NdkpiSetAffinity(mask) {
      const task = scheduler.current;
      task.affinity = mask & allCpus || allCpus;
      return task.irql < DISPATCH_LEVEL ? scheduler.pause(0, undefined) : undefined;
    },

    NdkpiNowNs: () => scheduler.afterPoll(host.nowNs),
    NdkpiStall: (durationNs) => scheduler.spin(durationNs, undefined),
  };
}
