import * as z from "zod";
import { amount, amounts, printedBy, text, texts } from "../../results/schema.ts";

const finding = z.object({
  rule: text,
  message: text,
  fix: text,
  ...amounts("seed", "seedCount"),
  stack: z.array(z.object({ function: text, file: text, line: amount })),
});
export const schema = printedBy("test-driver").extend({
  files: texts,
  ...amounts("seed", "runs", "ndkCalls"),
  faults: z.boolean(),
  failures: z.array(
    finding.extend({
      neededFreedoms: texts,
      faults: texts,
      causes: texts,
      debugOutput: texts,
      recentCalls: texts,
    }),
  ),
  warnings: z.array(finding),
});
