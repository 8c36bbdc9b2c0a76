import * as z from "zod";
import {
  adapter,
  amount,
  amountOrNull,
  moderation,
  printedBy,
  settings,
  text,
  texts,
} from "../../results/schema.ts";

export const schema = printedBy("explain").extend({
  status: text,
  requested: settings,
  effective: moderation.nullable(),
  reason: text,
  warnings: texts,
  maxDeferralNs: amountOrNull,
  assumptions: z.object({ adapter, cqDepth: amount }),
});
