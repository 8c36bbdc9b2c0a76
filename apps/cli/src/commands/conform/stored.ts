import * as z from "zod";
import { amount, amounts, printedBy, text, texts, word } from "../../results/schema.ts";

const finding = z.object({
  rule: word,
  blames: word,
  severity: word,
  object: text,
  atNs: z.number(),
  message: text,
  fix: text,
  recentCalls: texts,
});
const testCase = z.object({ name: text, rule: text });
export const schema = printedBy("conform").extend({
  ...amounts("seed", "runs", "passed", "failed", "skipped"),
  chaos: z.boolean(),
  warnings: texts.optional(),
  cases: z.array(
    z.discriminatedUnion("status", [
      testCase.extend({ status: z.literal("passed") }),
      testCase.extend({ status: z.literal("skipped"), reason: text }),
      testCase.extend({
        status: z.literal("failed"),
        reason: text,
        seed: amount,
        findings: z.array(finding),
        recentCalls: texts,
      }),
    ]),
  ),
});
