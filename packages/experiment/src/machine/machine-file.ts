import { type AdapterProfileInput, OptionError, type TimerStart } from "@ndkpi/rnic";
import {
  checkOptions,
  refuseNewerFormat,
  resolveProfile,
  TIMER_STARTS,
} from "@ndkpi/rnic/internal";
import * as z from "zod";
import { type Host, hostSchema } from "./host.ts";

export const MACHINE_FORMAT_VERSION = 1;

/** The values that `calibrate` can fit. */
const FITTABLE = [
  "deliveryNs",
  "interruptCostNs",
  "completionCostNs",
  "workCostNs",
  "sendDelayNs",
  "outsideP50Ns",
  "outsideP99Ns",
  "outsideCpuShare",
  "timerStart",
] as const;
export type Fittable = (typeof FITTABLE)[number];

/** Over many figures, each as a share of what was measured. */
export interface FitError {
  readonly median: number;
  readonly worst: number;
}

/** How a machine was fitted, and how well. */
export interface Fit {
  /** The other values were given, or are defaults. */
  readonly fitted: readonly Fittable[];
  /** Those of `fitted` for which quite different values explain the measurements as well. */
  readonly undetermined: readonly Fittable[];
  /** How many settings were measured. */
  readonly settings: number;
  readonly error: FitError;
  /** On each row, when that row is left out of the fit. Null with fewer than three settings. */
  readonly leftOutError: FitError | null;
  readonly isPoor: boolean;
  /** Whether the outside latency comes on top of a time from issue, and not from the completion. */
  readonly fromIssue: boolean;
}

/** A machine as `calibrate` saves it, or as a user writes it. What is left out has its default. */
export interface MachineFile extends Partial<Host> {
  readonly formatVersion?: 1;
  /** A built-in profile's name, or a profile. */
  readonly adapter?: string | AdapterProfileInput;
  /** Replaces the profile's. */
  readonly timerStart?: TimerStart;
  readonly fit?: Fit;
}

const fileSchema = z.lazy(() => {
  const names = z.array(z.enum(FITTABLE));
  const fitError = z.strictObject({ median: z.number().min(0), worst: z.number().min(0) });
  return hostSchema.extend({
    formatVersion: z.literal(MACHINE_FORMAT_VERSION).optional(),
    adapter: z.custom<string | AdapterProfileInput>().optional(),
    timerStart: z.enum(TIMER_STARTS).optional(),
    fit: z
      .strictObject({
        fitted: names,
        undetermined: names,
        settings: z.int().min(1),
        error: fitError,
        leftOutError: fitError.nullable(),
        isPoor: z.boolean(),
        fromIssue: z.boolean(),
      })
      .optional(),
  });
});

/** Checks a machine, such as the content of a JSON file. */
export function parseMachine(value: unknown, subject = "Machine"): MachineFile {
  refuseNewerFormat(value, MACHINE_FORMAT_VERSION, subject);
  const { command } = (value ?? {}) as Record<string, unknown>;
  if (command !== undefined) {
    throw new OptionError(
      `${subject}: this is a command's result, not a machine. Give the file that ndkpi calibrate wrote with --save.`,
    );
  }
  const file = checkOptions(fileSchema, value, subject);
  if (file.adapter !== undefined) checkAdapter(file.adapter, subject);
  return file;
}

function checkAdapter(adapter: string | AdapterProfileInput, subject: string): void {
  try {
    resolveProfile(adapter);
  } catch (error) {
    throw error instanceof OptionError ? new OptionError(`${subject}: ${error.message}`) : error;
  }
}
