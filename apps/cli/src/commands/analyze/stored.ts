import * as z from "zod";
import {
  amount,
  amountOrNull,
  amounts,
  causes,
  histogram,
  printedBy,
  summary,
  text,
  texts,
  word,
} from "../../results/schema.ts";

const verdict = z.enum(["passed", "breached", "cannot tell"]);
const source = z.object({
  name: text,
  ...amounts("interrupts", "spanNs"),
  unhandled: amount.default(0),
  interruptsPerSecond: amountOrNull,
  causes: causes.nullable(),
  delivered: amountOrNull,
  sendCompletions: amount.default(0),
  rate: z.object({ binNs: amount, interruptsPerSecond: z.array(amount) }),
  gapNs: summary,
  gapHistogramNs: histogram,
  handlerNs: summary,
  dpcDelayNs: summary,
  batchSize: summary,
  deferralNs: summary,
  latencyNs: summary,
  latencyWithoutSendsNs: summary.default(null),
  latencyHistogramNs: histogram,
  estimate: z.object({ intervalUs: amountOrNull, count: amountOrNull, reason: text }),
  contract: z.object({
    verdict,
    rules: z.array(z.object({ rule: word, verdict, reason: text })),
    breachCount: amount,
    breaches: z.array(z.object({ atNs: z.number(), rule: word, message: text })),
  }),
});
export const schema = printedBy("analyze").extend({
  name: text,
  format: text,
  meaning: text,
  ...amounts("interrupts", "spanNs"),
  unhandled: amount.default(0),
  verdict,
  sources: z.array(source),
  warnings: texts,
});
