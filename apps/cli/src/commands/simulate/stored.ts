import * as z from "zod";
import {
  amount,
  histogram,
  printedBy,
  refused,
  settings,
  succeeded,
  summary,
  text,
  word,
} from "../../results/schema.ts";
import { figures, run, withReplay } from "../../workloads/stored.ts";

const base = printedBy("simulate").extend({ requested: settings, ...run });
export const schema = z
  .discriminatedUnion("status", [
    base.extend({ ...refused, reason: text }),
    base.extend({
      ...succeeded,
      ...figures.shape,
      adaptive: z.object({ policy: word, changes: amount }).optional(),
      deferralNs: summary,
      latencyHistogramNs: histogram,
    }),
  ])
  .transform(withReplay);
