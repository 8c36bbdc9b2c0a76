import { checkOptions } from "@ndkpi/rnic/internal";
import type { Measurement } from "@ndkpi/trace";
import * as z from "zod";
import { type Fit, type Fittable, MACHINE_FORMAT_VERSION } from "../machine/machine-file.ts";
import { assumptionsOf, type MachineOptions } from "../machine/setup.ts";
import { FORMAT_VERSION } from "../measurement/result.ts";
import { percent } from "../numbers/words.ts";
import { describePlan, hasIssueTimes, replayOf } from "../run/plan.ts";
import { setUp } from "../run/set-up.ts";
import { readingWarnings } from "../run/warnings.ts";
import { type PoolOptions, threadsSchema, Workers } from "../tune/trials/workers.ts";
import type { Workload } from "../workloads/workload.ts";
import type { Calibration } from "./calibration.ts";
import type { Found } from "./fit.ts";
import {
  busyWarnings,
  fitErrorOf,
  isPoor,
  missesOf,
  missWarnings,
  queueWarnings,
} from "./quality.ts";
import { entriesOf, type RowFigures } from "./row-figures.ts";
import { hasFigure, type Row, rowsOf } from "./table.ts";

/** A cost, an outside latency or a `timerStart` that is given here is held fixed. */
export interface CalibrateOptions extends MachineOptions, PoolOptions {
  /** What `readMeasurements` returns as its `rows`. At least two settings. */
  readonly measurements: readonly Measurement[];
  /** The load under which they were measured. */
  readonly workload: Workload;
}

/** Fits the host's costs, and the latency outside it, to figures that were measured on a real machine. */
export async function calibrate(options: CalibrateOptions): Promise<Calibration> {
  const { measurements, workload, threads, signal, onProgress, ...given } = options;
  checkOptions(z.object({ threads: threadsSchema }), { threads }, "Options");
  // An earlier fit says nothing of this one.
  const start = { ...given, machine: given.machine && { ...given.machine, fit: undefined } };
  const { plan, machine, warnings } = setUp(workload, start);
  const replay = replayOf(plan.playable);
  const rows = rowsOf(measurements, machine, replay);

  const workers = await Workers.start(Infinity, { threads, signal, onProgress });
  // Loaded only now, so that no other use of the package waits for its linear algebra.
  const found = await import("./fit.ts")
    .then(({ fit }) => fit(rows, { plan, machine, given }, workers))
    .finally(workers.close);

  const misses = missesOf(rows, found.fitted, replay);
  const fitted = fittedIn(found, rows, given);
  const fit: Fit = {
    fitted,
    undetermined: fitted.filter((name) => found.undetermined.includes(name)),
    settings: found.fitted.size,
    error: fitErrorOf(misses),
    leftOutError: found.leftOut && fitErrorOf(missesOf(rows, found.leftOut, replay)),
    isPoor: isPoor(misses),
    fromIssue: hasIssueTimes(plan.playable),
  };
  const { seed, costs: _costs, adapter, ...host } = machine;
  const saved = {
    formatVersion: MACHINE_FORMAT_VERSION,
    timerStart: found.best.timerStart,
    ...host,
    ...found.space.valuesOf(found.best),
    ...found.outside,
    fit,
    adapter,
  } as const;
  const assumptions = assumptionsOf({ machine: saved, seed });

  return {
    formatVersion: FORMAT_VERSION,
    machine: { ...saved, adapter: assumptions.adapter },
    rows: rows.map(({ intervalUs, count, measured, key }) => ({
      intervalUs,
      count,
      measured,
      fitted: beside(measured, found.fitted.get(key)),
      leftOut: found.leftOut && beside(measured, found.leftOut.get(key)),
    })),
    next: found.next,
    warnings: [
      ...warnings,
      ...readingWarnings(plan),
      ...missWarnings(misses, machine, replay),
      ...queueWarnings(rows, found.fitted, replay),
      ...busyWarnings(rows, machine, replay),
      ...(fitted.includes("outsideCpuShare") ? [unexplainedCpu(found)] : []),
    ],
    ...describePlan(plan),
    assumptions,
  };
}

function unexplainedCpu({ outside }: Found): string {
  return `The latencies leave ${percent(outside.outsideCpuShare)} of each CPU unexplained, so the fit puts that down to other things than this traffic. If it grows with the load, the machine saturates sooner than the model does. Calibrate near the load that you tune for.`;
}

function fittedIn(
  { space, outside }: Found,
  rows: readonly Row[],
  given: MachineOptions,
): Fittable[] {
  const names: (Fittable | false)[] = [
    ...space.costs,
    hasFigure(rows, "p50Us") && given.outsideP50Ns === undefined && "outsideP50Ns",
    hasFigure(rows, "p99Us") && given.outsideP99Ns === undefined && "outsideP99Ns",
    outside.outsideCpuShare !== (given.outsideCpuShare ?? 0) && "outsideCpuShare",
    space.timerStarts.length > 1 && "timerStart",
  ];
  return names.filter((name) => name !== false);
}

/** The modelled figures that were measured too. */
function beside(measured: RowFigures, modelled: RowFigures = {}): RowFigures {
  return Object.fromEntries(
    entriesOf(modelled).filter(([figure]) => measured[figure] !== undefined),
  );
}
