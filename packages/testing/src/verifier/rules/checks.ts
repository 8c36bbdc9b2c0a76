import type { Check, Watch } from "./check.ts";
import { closingCheck } from "./closing.ts";
import { cqCheck } from "./cq.ts";
import { creationCheck } from "./creation.ts";
import { irqlCheck } from "./irql.ts";
import { overlapCheck } from "./overlap.ts";
import { RequestCheck } from "./requests.ts";

/** Every family of rules, in the order in which they see a call. */
export function checksFor(watch: Watch, callDurationNs: number): Check[] {
  return [
    irqlCheck(watch),
    closingCheck(watch),
    creationCheck(watch),
    overlapCheck(watch, callDurationNs),
    cqCheck(watch),
    new RequestCheck(watch),
  ];
}
