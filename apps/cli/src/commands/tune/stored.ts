import * as z from "zod";
import {
  amount,
  amountOrNull,
  amounts,
  printedBy,
  refused,
  settings,
  succeeded,
  text,
  word,
} from "../../results/schema.ts";
import { figures, replay, run, withReplay } from "../../workloads/stored.ts";

const throughputKept = amountOrNull.default(null);
const point = figures.extend({
  ...settings.shape,
  ...succeeded,
  meetsGoal: z.boolean().default(true),
  throughputKept,
});
const variant = figures.extend({ meetsGoal: z.boolean(), throughputKept });
const sample = z.object({ requests: amount, excerpts: amount }).nullable().default(null);
const tuneVerdict = z.enum(["moderate", "leave-off", "cannot-tell", "goal-not-met"]);
export const schema = printedBy("tune")
  .extend({
    verdict: tuneVerdict.optional(),
    reason: text.default(""),
    goal: z
      .object(
        amounts(
          "maxP99Us",
          "maxResponseP99Us",
          "maxInterruptsPerSecond",
          "maxCpuShare",
          "minCompletionsPerSecond",
        ),
      )
      .extend({ mostThroughput: z.boolean() })
      .partial(),
    keepThroughput: amountOrNull.default(null),
    robust: z.boolean().default(false),
    best: point.nullable(),
    nearest: point.nullable(),
    baseline: point,
    current: variant.extend(settings.shape).optional(),
    whatIf: z
      .object({
        halfLoad: variant.nullable(),
        doubleLoad: variant.nullable(),
        otherTimerStart: variant.extend({ timerStart: word }),
        otherReadings: z.array(variant).default([]),
      })
      .nullable(),
    adaptive: variant.extend({ policy: word }).nullable(),
    polling: variant.extend({ spinUs: amount }).nullable().default(null),
    spread: z
      .object({ cpus: amount, unmoderated: variant, moderated: variant.nullable() })
      .nullable()
      .default(null),
    possibleReplays: z
      .array(
        z.object({
          replay,
          inFlight: amountOrNull,
          verdict: tuneVerdict,
          best: point.nullable(),
          baseline: point,
          sample,
          throughputKeptByOpenPick: amountOrNull,
        }),
      )
      .optional(),
    frontier: z.array(point),
    knee: settings.nullable(),
    points: z.array(z.discriminatedUnion("status", [point, settings.extend(refused)])),
    grid: z
      .object({ intervalsUs: z.array(amount), counts: z.array(amount) })
      .default({ intervalsUs: [], counts: [] }),
    sample,
    ...run,
  })
  .transform((stored) => {
    // A result from before `verdict` was stored shows it in its pick.
    const withBest = stored.best?.effective.mode === "off" ? "leave-off" : "moderate";
    return {
      ...withReplay(stored),
      verdict: stored.verdict ?? (stored.best ? withBest : "goal-not-met"),
    };
  });
