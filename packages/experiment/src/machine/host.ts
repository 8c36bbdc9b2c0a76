import { DEFAULT_HOST_COSTS, type HostCosts } from "@ndkpi/rnic";
import { MAXULONG } from "@ndkpi/types";
import * as z from "zod";
import { MAX_QUEUES } from "../workloads/limits.ts";

/** The host and its consumer. docs/reference/host.md explains each value. */
export interface Host extends HostCosts {
  /** Default 4,096. */
  readonly cqDepth: number;
  /** The most completions that one poll takes. Default 16. */
  readonly pollBatch: number;
  /** A thread's work for each request, after the DPC has taken its completion. Default 0. */
  readonly workCostNs: number;
  /** Whether each send completes on the same CQ too. Default false. */
  readonly sendCompletions: boolean;
  /** From a send to its completion. Default 2,000, which is an assumption. */
  readonly sendDelayNs: number;
  /** Whether a closed loop's peer is moderated alike. Default false. */
  readonly bothEnds: boolean;
  /** The CQs that share the load. Default: one for each CPU. */
  readonly queues: number;
  /** The CPUs that share the CQs. Default 1. */
  readonly cpus: number;
  /** How long a thread polls an empty CQ before it arms. Default 0. */
  readonly spinUs: number;
  /** The most completions that one DPC takes. Default null, for no limit. */
  readonly dpcBudget: number | null;
  /** What lies outside the host, and is added to the median and mean response time. Default 0. */
  readonly outsideP50Ns: number;
  /** The same for the p99 and the longest. Default 0. */
  readonly outsideP99Ns: number;
  /** The share of each CPU that goes to other things than the traffic. Default 0. */
  readonly outsideCpuShare: number;
}

export const DEFAULT_HOST: Host = {
  cqDepth: 4096,
  ...DEFAULT_HOST_COSTS,
  pollBatch: 16,
  workCostNs: 0,
  sendCompletions: false,
  sendDelayNs: 2000,
  bothEnds: false,
  queues: 1,
  cpus: 1,
  spinUs: 0,
  dpcBudget: null,
  outsideP50Ns: 0,
  outsideP99Ns: 0,
  outsideCpuShare: 0,
};

const durationNs = z.int().min(0);
const queueCount = z.int().min(1).max(MAX_QUEUES);

export const hostSchema = z
  .strictObject({
    cqDepth: z.int().min(1),
    deliveryNs: durationNs,
    interruptCostNs: durationNs,
    completionCostNs: durationNs,
    pollBatch: z.int().min(1),
    workCostNs: durationNs,
    sendCompletions: z.boolean(),
    sendDelayNs: durationNs,
    bothEnds: z.boolean(),
    queues: queueCount,
    cpus: queueCount,
    spinUs: z.number().min(0).max(MAXULONG),
    dpcBudget: z.int().min(1).nullable(),
    outsideP50Ns: durationNs,
    outsideP99Ns: durationNs,
    outsideCpuShare: z.number().min(0).max(1),
  } satisfies Record<keyof Host, z.ZodType>)
  .partial();

/** Whether one DPC on one CPU does all the work. Then the CQ is always empty when it is armed. */
export function isPlain(host: Host): boolean {
  const { sendCompletions, bothEnds, queues, spinUs, outsideCpuShare } = host;
  const hasMechanism = sendCompletions || bothEnds || queues > 1 || spinUs > 0;
  return !(hasMechanism || timesResponses(host) || outsideCpuShare > 0);
}

/** Whether a response takes longer than its completion's latency, even with no issue time. */
export function timesResponses({ workCostNs, outsideP50Ns, outsideP99Ns }: Host): boolean {
  return workCostNs + outsideP50Ns + outsideP99Ns > 0;
}

type Percentiles = Record<"p50" | "p99", number>;

/** Adds the outside latency, in any one unit. The p99 never falls below the median. */
export function plusOutside(inside: Percentiles, outside: Percentiles): Percentiles {
  const p50 = inside.p50 + outside.p50;
  return { p50, p99: Math.max(p50, inside.p99 + outside.p99) };
}
