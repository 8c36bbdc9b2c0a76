// What is wrong with the state in which the driver has come to rest.
import type { NTSTATUS } from "@ndkpi/types";
import type { Mistake, Trace } from "../machine/crash.ts";
import { describeBlock } from "../machine/violations.ts";
import type { System } from "./system.ts";

/** Of the flag that IoCreateSystemThread sets in its thread's header. */
const HOLDS_DRIVER_OFFSET = 3;

/** `moment` is such as "after DriverUnload". */
export function leaks(
  { kernel }: System,
  severity: "error" | "warning",
  moment: string,
): Mistake[] {
  const byPlace = new Map<string, { what: string; trace: Trace; count: number }>();
  for (const block of kernel.machine.heap.liveBlocks) {
    if (block.leak !== severity) continue;
    const place = byPlace.get(block.madeAt.join()) ?? {
      what: describeBlock(block),
      trace: block.madeAt,
      count: 0,
    };
    byPlace.set(block.madeAt.join(), { ...place, count: place.count + 1 });
  }
  return [...byPlace.values()].map(({ what, trace, count }) => ({
    rule: "left-at-unload",
    message: `Still there ${moment}: ${what}${count > 1 ? `, and ${count - 1} more from the same place` : ""}.`,
    trace,
  }));
}

export function runningTimers({ deferred }: System, moment: string): Mistake[] {
  const message = `The timer that was set here was still set ${moment}.`;
  return [...deferred.timers.values()].map(({ trace }) => ({
    rule: "left-at-unload",
    message,
    trace,
  }));
}

export function entryFailure({ kernel }: System, status: NTSTATUS, entry: Trace): Mistake {
  const { refusals, machine } = kernel;
  const same = refusals.get(status);
  const last = same ?? [...refusals.values()].at(-1);
  const lines = [
    `DriverEntry returned ${machine.statusName(status)}, though no fault was injected.`,
    ...(last
      ? [`Before that, ${last.why}${same ? "" : `, at ${machine.placeOf(last.trace)}`}.`]
      : []),
  ];
  return { rule: "driver-entry-failed", message: lines.join("\n"), trace: same?.trace ?? entry };
}

export function unfinishedThreads({ kernel }: System, moment: string): Mistake[] {
  const message = `The thread that was created here still ran ${moment}, when Windows takes its code away.`;
  return [...kernel.scheduler.tasks]
    .filter(
      ({ kind, object }) =>
        kind === "system thread" && !kernel.memory.uint8(object + HOLDS_DRIVER_OFFSET),
    )
    .map(({ origin }) => ({ rule: "thread-outlives-driver", message, trace: origin }));
}
