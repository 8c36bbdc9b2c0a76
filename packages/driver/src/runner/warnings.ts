// Signs that a driver went wrong by itself, though it broke no rule. None holds after a fault.
import { describeUnpolled } from "@ndkpi/provider/internal";
import {
  STATUS_CANCELLED,
  STATUS_CONNECTION_ABORTED,
  STATUS_IO_TIMEOUT,
  statusName,
} from "@ndkpi/types";
import type { Mistake, Trace } from "../machine/crash.ts";
import { STATUS_NOT_FOUND } from "../ndk/adapters.ts";
import type { System } from "./system.ts";

/** A shorter time-out may be how the driver paces its polls. */
const TELLING_TIMEOUT_NS = 100_000_000;
/** How requests end when either side closes in good order. */
const ORDINARY_ENDS = [STATUS_CANCELLED, STATUS_CONNECTION_ABORTED];

function unpolled({ objects }: System): { why: string; trace: Trace }[] {
  return objects.all.flatMap(({ ndk, block }) => {
    const why = describeUnpolled(ndk);
    return why ? { why, trace: block.madeAt } : [];
  });
}

/** With nobody waiting for ever, a lost wake-up is no hang, and only this shows it. */
export function unpolledCompletions(system: System, moment: string): Mistake[] {
  return unpolled(system).map(({ why, trace }) => ({
    rule: "completions-unpolled",
    message: `When ${moment}, ${why}.`,
    trace,
  }));
}

/** For the running thread, whose wait has timed out. */
export function signsOfTimeout(system: System, timeoutNs: number): Mistake[] {
  const { kernel } = system;
  const { machine } = kernel;
  if (timeoutNs < TELLING_TIMEOUT_NS) return [];
  const causes = unpolled(system).map(({ why }) => `, while ${why}`);
  // That is the status that a driver mostly makes of it.
  kernel.refuse(STATUS_IO_TIMEOUT, `${machine.routine} timed out${causes[0] ?? ""}`);
  return unpolledCompletions(system, `the wait at ${machine.placeOf(machine.trace)} timed out`);
}

export function failedRequests({ failedRequests }: System, causes: readonly string[]): Mistake[] {
  return [...failedRequests]
    .filter(([status]) => !ORDINARY_ENDS.includes(status))
    .map(([status, trace]) => ({
      rule: "request-failed",
      message: [
        `A request completed with ${statusName(status)}, though no fault was injected.`,
        ...causes,
      ].join("\n"),
      trace,
    }));
}

/** A driver that gave up in a thread of its own has passed without being tested. */
export function missingInterface({ dispatch, kernel }: System): Mistake[] {
  const refusal = dispatch.callCount === 0 && kernel.refusals.get(STATUS_NOT_FOUND);
  return refusal
    ? [
        {
          rule: "no-ndk-call",
          message: `The driver made no NDK call. ${refusal.why}.`,
          trace: refusal.trace,
        },
      ]
    : [];
}
