import { DimPolicy } from "@ndkpi/consumer";
import { effectiveModeration } from "@ndkpi/rnic/internal";
import type { ModerationSettings } from "@ndkpi/types";
import { ExactP99, PERCENTILE_SLACK } from "../../fast-replay/exact-p99.ts";
import { KernelFigures } from "../../fast-replay/kernel-figures.ts";
import { pollingFigures } from "../../fast-replay/polling-kernel.ts";
import {
  type Finalist,
  type Narrowed,
  narrow,
  type Screening,
  screen,
} from "../../fast-replay/screen.ts";
import type { Figures, Refused } from "../../measurement/result.ts";
import { recordedLatencies } from "../../replay/open-responses.ts";
import { explainSettings } from "../../run/explain.ts";
import { runOnFullStack } from "../../run/full-stack.ts";
import { sharedTimes } from "../../workloads/arrivals.ts";
import type { CheckedRecording } from "../../workloads/workload.ts";
import { type Point, p99Of, type RefusedPoint, type Unjudged } from "../goals/point.ts";
import { kernelInput, type Subject, withFirstArrivals, withHost } from "./subject.ts";

interface Run {
  readonly settings: ModerationSettings | "dim";
  readonly maxP99Ns: number;
}

/** At another speed the kernel needs a copy of the arrivals. The full stack is slower, but streams. */
const LONGEST_COPY = 2_000_000;

/** Property tests hold the kernel to the full stack. This much of the user's own input is a second check. */
const CHECKED_ARRIVALS = 2000;

/** The work that a thread can be given. */
export const TASKS = {
  async measure(
    subject: Subject,
    { settings, maxP99Ns }: { settings: readonly ModerationSettings[]; maxP99Ns: number },
  ): Promise<(Unjudged | RefusedPoint)[]> {
    const points: (Unjudged | RefusedPoint)[] = [];
    const kernel = kernelFor(subject);
    for (const each of settings) points.push(await measure(subject, each, maxP99Ns, kernel));
    return points;
  },

  async screen({ workload, machine }: Subject, screening: Screening): Promise<Finalist | null> {
    return screen((workload as CheckedRecording).timesNs, machine, screening);
  },

  async narrow({ workload, machine }: Subject, screening: Screening): Promise<Narrowed> {
    return narrow((workload as CheckedRecording).timesNs, machine, screening);
  },

  /** Makes a point's p99 exact, and holds what found it against the full stack. */
  async confirm(subject: Subject, point: Point): Promise<Point> {
    const exact = new ExactP99(p99Of(point));
    const kernel = kernelFor(subject);
    if (kernel) {
      kernel.forEachLatency(point.effective, (latencyNs) => exact.add(latencyNs));
      const opening = withFirstArrivals(subject, CHECKED_ARRIVALS);
      const byKernel = (kernelFor(opening) as KernelFigures).of(point.effective);
      checkSame(byKernel, await onFullStack(opening, point));
    } else {
      checkSame(point, await onFullStack(subject, point, exact));
    }
    return withP99(point, exact.valueNs);
  },

  run: (subject: Subject, { settings, maxP99Ns }: Run): Promise<Figures> =>
    run(subject, settings, maxP99Ns, kernelFor(subject)),
};

export type TaskName = keyof typeof TASKS;
export type TaskInput<Name extends TaskName> = Parameters<(typeof TASKS)[Name]>[1];
export type TaskOutput<Name extends TaskName> = Awaited<ReturnType<(typeof TASKS)[Name]>>;

export interface Task {
  readonly name: TaskName;
  readonly subject: Subject;
  readonly input: unknown;
}

export function runTask({ name, subject, input }: Task): Promise<unknown> {
  return TASKS[name](subject, input as never);
}

async function measure(
  subject: Subject,
  settings: ModerationSettings,
  maxP99Ns: number,
  kernel: KernelFigures | null,
): Promise<Unjudged | RefusedPoint> {
  const { status, effective } = explainSettings(callFor(settings), subject.machine);
  if (!effective) return { ...settings, status: status as Refused["status"], effective };
  return {
    ...settings,
    status: "STATUS_SUCCESS",
    effective,
    ...(await run(subject, settings, maxP99Ns, kernel)),
  };
}

function checkSame(found: Figures, full: Figures): void {
  if (found.interrupts === full.interrupts && found.latencyNs?.max === full.latencyNs?.max) return;
  throw new Error(
    "The search and the full stack disagree on the recommended setting. This is a bug in ndkpi.",
  );
}

/** Null where only the full stack will do. */
function kernelFor(subject: Subject): KernelFigures | null {
  const { machine } = subject;
  const workload = kernelInput(subject);
  if (!workload) return null;
  if (workload.speedup === 1) return new KernelFigures(workload, workload.timesNs, machine);
  if (workload.timesNs.length > LONGEST_COPY) return null;
  return new KernelFigures(workload, sharedTimes(workload, machine.seed, true), machine);
}

async function run(
  subject: Subject,
  settings: ModerationSettings | "dim",
  maxP99Ns: number,
  kernel: KernelFigures | null,
): Promise<Figures> {
  if (!kernel || settings === "dim") {
    const figures =
      kernel?.underDim() ?? polled(subject, settings) ?? (await onFullStack(subject, settings));
    return decisive(figures, maxP99Ns, (exact) => onFullStack(subject, settings, exact));
  }
  const { cqDepth, adapter } = subject.machine;
  const moderation = effectiveModeration(settings, cqDepth, adapter);
  return decisive(kernel.of(moderation), maxP99Ns, (exact) =>
    kernel.forEachLatency(moderation, (latencyNs) => exact.add(latencyNs)),
  );
}

/** Null unless a polling thread is all that keeps the host from being plain, and moderation is off. */
function polled(subject: Subject, settings: ModerationSettings | "dim"): Figures | null {
  const recording = kernelInput(withHost(subject, { spinUs: 0 }));
  if (recording?.speedup !== 1 || settings === "dim" || callFor(settings)) return null;
  return pollingFigures(recording.timesNs, recordedLatencies(recording), subject.machine);
}

/** Makes the p99 exact, by running again, where the usual one leaves it open whether `maxP99Ns` is met. */
async function decisive(
  figures: Figures,
  maxP99Ns: number,
  runAgain: (exact: ExactP99) => unknown,
): Promise<Figures> {
  if (p99Of(figures) <= maxP99Ns || p99Of(figures) > maxP99Ns * PERCENTILE_SLACK) return figures;
  const exact = new ExactP99(p99Of(figures));
  await runAgain(exact);
  return withP99(figures, exact.valueNs);
}

/** "Off" needs no call, so it works on an adapter without the flag too. */
export function callFor({ intervalUs, count }: ModerationSettings): ModerationSettings | null {
  return intervalUs === 0 && count === 0 ? null : { intervalUs, count };
}

function withP99<Measured extends Figures>(measured: Measured, p99: number): Measured {
  const { latencyNs } = measured;
  return {
    ...measured,
    latencyNs: latencyNs && { ...latencyNs, p50: Math.min(latencyNs.p50, p99), p99 },
  };
}

async function onFullStack(
  { workload, machine }: Subject,
  settings: ModerationSettings | "dim",
  exact?: ExactP99,
): Promise<Figures> {
  const { figures } = await runOnFullStack(
    workload,
    machine,
    settings === "dim" ? () => new DimPolicy() : callFor(settings),
    exact &&
      ((_, statistics) => {
        statistics.onLatency = (latencyNs) => exact.add(latencyNs);
      }),
  );
  return figures;
}
