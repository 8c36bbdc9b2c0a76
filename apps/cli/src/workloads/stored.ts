import * as z from "zod";
import {
  adapter,
  amount,
  amountOrNull,
  amounts,
  causes,
  summary,
  text,
  texts,
  word,
} from "../results/schema.ts";

const workload = z.discriminatedUnion("kind", [
  z.object({
    kind: z.literal("recording"),
    ...amounts("completions", "speedup", "resolutionNs"),
    name: text,
    format: text,
    meaning: text,
  }),
  z.object({ kind: z.enum(["poisson", "constant"]), ...amounts("completions", "ratePerSecond") }),
  z.object({
    kind: z.literal("bursts"),
    ...amounts("completions", "ratePerSecond", "burstSize", "burstGapNs"),
  }),
  z.object({
    kind: z.literal("closed-loop"),
    ...amounts("completions", "inFlight", "serviceNs", "messageBytes", "connections"),
    serviceDistribution: word,
  }),
]);

export const replay = z.enum(["open", "closed"]);
const input = z.object({
  hasRequests: z.boolean(),
  ...amounts("completions", "spanNs"),
  completionsPerSecond: amountOrNull,
  connections: amountOrNull,
  inFlight: z
    .object({
      ...amounts("median", "max"),
      overTime: z.object({ mean: z.array(amount), max: z.array(amount) }),
    })
    .nullable(),
  client: word.nullable(),
  reason: text,
  otherReadings: z.array(text),
});

const fitError = z.object(amounts("median", "worst"));
export const fit = z.object({
  fitted: z.array(word),
  undetermined: z.array(word),
  settings: amount,
  error: fitError,
  leftOutError: fitError.nullable(),
  isPoor: z.boolean(),
  fromIssue: z.boolean(),
});

const [zero, one, no] = [amount.default(0), amount.default(1), z.boolean().default(false)];

export const run = {
  warnings: texts,
  workload,
  replay: replay.optional(),
  input: input.optional(),
  assumptions: z.object({
    adapter,
    ...amounts("cqDepth", "deliveryNs", "interruptCostNs", "completionCostNs", "pollBatch", "seed"),
    workCostNs: zero,
    sendCompletions: no,
    sendDelayNs: zero,
    bothEnds: no,
    queues: one,
    cpus: one,
    spinUs: zero,
    dpcBudget: amountOrNull.default(null),
    outsideP50Ns: zero,
    outsideP99Ns: zero,
    outsideCpuShare: zero,
    costs: z.enum(["assumed", "fitted"]).default("assumed"),
    fit: fit.optional(),
  }),
};

export const figures = z.object({
  ...amounts("completions", "delivered", "stranded", "interrupts", "arrivalSpanNs", "cpuBusyNs"),
  overrunAtNs: amountOrNull,
  causes,
  latencyNs: summary,
  responseNs: summary.default(null),
  steady: z.object(amounts("spanNs", "completions", "interrupts")).optional(),
  sendCompletions: zero,
  overloaded: no,
  longestDpcNs: amountOrNull.default(null),
  longestDispatchNs: amountOrNull.default(null),
  cpuShare: amountOrNull,
  busiestCpuShare: amountOrNull.default(null),
  completionsPerSecond: amountOrNull,
  interruptsPerSecond: amountOrNull,
  completionsPerInterrupt: amountOrNull,
});

/** A result from before `replay` was stored was closed only for a generated closed loop. */
export function withReplay<Stored extends z.output<z.ZodObject<typeof run>>>(
  stored: Stored,
): Stored & { replay: z.output<typeof replay> } {
  const kind = stored.workload.kind === "closed-loop" ? "closed" : "open";
  return { ...stored, replay: stored.replay ?? kind };
}
