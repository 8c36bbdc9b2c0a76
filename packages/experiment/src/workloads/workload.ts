import * as z from "zod";
import { MAX_CONNECTIONS, MAX_MESSAGE_BYTES } from "./limits.ts";

/** Completions at given times. What `readArrivals` returns fits, with `kind` added. */
export interface RecordingWorkload {
  readonly kind: "recording";
  /** Whole nanoseconds, in rising order. */
  readonly timesNs: Float64Array | readonly number[];
  /** Replays this many times as fast. Default 1. */
  readonly speedup?: number;
  /** The step of the recording's clock, if it is known. */
  readonly resolutionNs?: number;
}

/**
 * A recording that is replayed as the program that made it would behave. What `readTraffic`
 * returns fits, with `kind` and `replay` added.
 */
export interface TrafficWorkload extends RecordingWorkload {
  /** "auto" is closed if there are issue times. On times alone, `tune` then answers "cannot-tell". */
  readonly replay: "auto" | "open" | "closed";
  /** When each request was issued, on the clock of `timesNs`, which are the completions. */
  readonly issuedNs?: Float64Array | readonly number[];
  /** Each request's connection, as a whole number. Default: all share one. */
  readonly connections?: Uint32Array | readonly number[];
  /** For a closed replay of times alone: the requests that the client kept outstanding. */
  readonly inFlight?: number;
}

/** Independent arrivals ("poisson"), or evenly spaced ones ("constant"). */
export interface SteadyWorkload {
  readonly kind: "poisson" | "constant";
  readonly ratePerSecond: number;
  readonly completions: number;
}

/** Bursts of equal size, with exponential pauses between them. */
export interface BurstsWorkload {
  readonly kind: "bursts";
  /** Completions per second, on average. */
  readonly ratePerSecond: number;
  readonly completions: number;
  /** Default 32. */
  readonly burstSize?: number;
  /** The spacing within a burst. Default 100. */
  readonly burstGapNs?: number;
}

/** How a closed loop's service time can vary around its mean. "uniform" runs from 0 to twice that. */
export const SERVICE_DISTRIBUTIONS = ["fixed", "exponential", "uniform"] as const;

/** A client and a server on two hosts. The settings apply to the client's receive CQ. */
export interface ClosedLoopWorkload {
  readonly kind: "closed-loop";
  /** Requests that the client keeps outstanding, over all connections. */
  readonly inFlight: number;
  /** The mean time that the server takes for a request. It serves any number at once. */
  readonly serviceNs: number;
  readonly completions: number;
  /** Default "fixed". */
  readonly serviceDistribution?: (typeof SERVICE_DISTRIBUTIONS)[number];
  /** The size of each request and each answer. Default 64. */
  readonly messageBytes?: number;
  /** Default 1. */
  readonly connections?: number;
}

export type Workload =
  RecordingWorkload | SteadyWorkload | BurstsWorkload | ClosedLoopWorkload | TrafficWorkload;

/** Whether completions come as recorded or generated, or depend on how soon others are handled. */
export type Replay = "open" | "closed";

/** A workload as a result states it: with its defaults, and with the number of a recording's times. */
export type DescribedWorkload =
  | (Required<Omit<RecordingWorkload, "timesNs">> & { readonly completions: number })
  | Required<SteadyWorkload | BurstsWorkload | ClosedLoopWorkload>;

const generated = { ratePerSecond: z.number().positive(), completions: z.int().min(1) };

const times = z
  .custom<Float64Array | readonly number[]>(
    (given) => (given instanceof Float64Array || Array.isArray(given)) && given.length > 0,
    "expected at least one time, in an array or a Float64Array",
  )
  .transform((given) => (given instanceof Float64Array ? given : Float64Array.from(given)));

export const workloadSchema = z.discriminatedUnion("kind", [
  z.object({
    kind: z.literal("recording"),
    timesNs: times,
    replay: z.enum(["auto", "open", "closed"]).optional(),
    issuedNs: times.optional(),
    connections: z
      .union([z.instanceof(Uint32Array), z.array(z.uint32())], "expected whole numbers from 0")
      .transform(
        (numbers): Uint32Array => (Array.isArray(numbers) ? Uint32Array.from(numbers) : numbers),
      )
      .optional(),
    inFlight: z.int().min(1).optional(),
    speedup: z.number().positive().default(1),
    resolutionNs: z.number().min(0).default(1),
  }),
  z.strictObject({ kind: z.enum(["poisson", "constant"]), ...generated }),
  z
    .strictObject({
      kind: z.literal("bursts"),
      ...generated,
      burstSize: z.int().min(1).default(32),
      burstGapNs: z.int().min(0).default(100),
    })
    .refine(
      (bursts) => meanPauseNs(bursts) >= 0,
      "the bursts cannot reach this rate: shorten the gap within them",
    ),
  z
    .strictObject({
      kind: z.literal("closed-loop"),
      inFlight: z.int().min(1),
      serviceNs: z.int().min(0),
      completions: generated.completions,
      serviceDistribution: z.enum(SERVICE_DISTRIBUTIONS).default("fixed"),
      messageBytes: z.int().min(1).max(MAX_MESSAGE_BYTES).default(64),
      connections: z.int().min(1).max(MAX_CONNECTIONS).default(1),
    })
    .refine(
      (loop) => loop.connections <= loop.inFlight,
      "each connection needs at least one request in flight",
    ),
]);

/** A workload with its defaults filled in. */
export type CheckedWorkload = z.output<typeof workloadSchema>;
export type CheckedClosedLoop = Extract<CheckedWorkload, { kind: "closed-loop" }>;
export type CheckedRecording = Extract<CheckedWorkload, { kind: "recording" }>;
export type CheckedOpenLoop = Exclude<CheckedWorkload, CheckedClosedLoop>;

/** The pause between bursts that gives the average rate. */
export function meanPauseNs(bursts: {
  ratePerSecond: number;
  burstSize: number;
  burstGapNs: number;
}): number {
  return (
    (bursts.burstSize * 1e9) / bursts.ratePerSecond - (bursts.burstSize - 1) * bursts.burstGapNs
  );
}

export function describeWorkload(workload: CheckedWorkload): DescribedWorkload {
  if (workload.kind !== "recording") return workload;
  const { kind, speedup, resolutionNs, timesNs } = workload;
  return { kind, speedup, resolutionNs, completions: timesNs.length };
}
