import * as z from "zod";
import { amount, amounts, printedBy, settings } from "../../results/schema.ts";
import { fit, run, withReplay } from "../../workloads/stored.ts";
import { FIGURES } from "./figures.ts";

const figures = z.object(amounts(...FIGURES)).partial();
export const schema = printedBy("calibrate")
  .extend({
    machine: z.object({ fit }),
    rows: z.array(
      settings.extend({ measured: figures, fitted: figures, leftOut: figures.nullable() }),
    ),
    next: settings.extend({ disagreement: amount }).nullable(),
    ...run,
  })
  .transform(withReplay);
