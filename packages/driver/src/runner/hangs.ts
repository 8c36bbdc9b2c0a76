import { KINDS } from "@ndkpi/testing/internal";
import type { Task, Wait } from "../kernel/task.ts";
import type { Mistake, Trace } from "../machine/crash.ts";
import type { AdapterWait } from "../ndk/adapters.ts";
import type { System } from "./system.ts";

const MOST_SHOWN = 12;

export interface Standstill {
  /** Such as "and nothing is left to happen". */
  readonly why: string;
  /** The simulator's own account. */
  readonly waits: readonly string[];
}

/** One that sleeps in a loop is found just as it wakes. */
const waitOf = (task: Task): Wait | null => task.wait ?? task.endedWait;

/** The task that most likely waits for what never came, and not for another task. */
export function likeliestCulprit({ kernel }: System): Task | undefined {
  const tasks = [...kernel.scheduler.tasks];
  const ofKind = (kind: Task["kind"]): Task | undefined =>
    tasks.find((task) => task.kind === kind && waitOf(task));
  // A system thread may wait for ever by design, and a work item may not.
  let culprit =
    ofKind("work item") ??
    ofKind("request") ??
    tasks.find(({ frames }) => frames.length > 0) ??
    tasks[0];
  for (let blocker = culprit; blocker; blocker = blocker.wait?.blockers?.()[0]) culprit = blocker;
  return culprit;
}

export function describeHang(
  system: System,
  culprit: Task | undefined,
  { why, waits }: Standstill,
): Mistake[] {
  const { machine, scheduler } = system.kernel;
  const traceOf = ({ frames, origin }: Task): Trace =>
    machine.stackOf(frames).length > 0 ? frames : origin;
  const leftOpen = objectsLeftOpen(system, culprit);
  if (leftOpen.length > 0) return leftOpen;

  const others = [...scheduler.tasks].filter((task) => task !== culprit && task.wait);
  const doing = culprit
    ? `${culprit.name} ${waitOf(culprit)?.what ?? "goes on running"}`
    : "the test waits";
  const lines = [
    `${doing[0]?.toUpperCase()}${doing.slice(1)}, ${why}.`,
    ...others
      .slice(0, MOST_SHOWN)
      .map(
        (task) => `Also, ${task.name} ${task.wait?.what}, at ${machine.placeOf(traceOf(task))}.`,
      ),
    ...(others.length > MOST_SHOWN ? [`${others.length - MOST_SHOWN} more threads wait.`] : []),
    ...waits.slice(0, MOST_SHOWN),
    ...(waits.length > MOST_SHOWN
      ? [`And ${waits.length - MOST_SHOWN} more of the simulator's objects wait.`]
      : []),
  ];
  return [
    {
      rule: culprit && !waitOf(culprit) ? "endless-spin" : "hang",
      message: lines.join("\n"),
      trace: culprit ? traceOf(culprit) : [],
    },
  ];
}

/** An adapter's close waits for its objects, so one that is forgotten shows as a hang there. */
function objectsLeftOpen({ objects, kernel }: System, culprit: Task | undefined): Mistake[] {
  const adapter = (culprit?.wait as Partial<AdapterWait> | null | undefined)?.adapter;
  const outcome = `was never closed, so the adapter's close waits for ever, at ${kernel.machine.placeOf(culprit?.frames ?? [])}.`;
  return objects.all
    .filter((object) => object.adapter === adapter && !object.isClosing)
    .map(({ ndk, block }) => ({
      rule: "object-never-closed",
      message: `The ${KINDS[ndk.Header.ObjectType]} that was made here ${outcome}`,
      trace: block.madeAt,
    }));
}
