import type { ModerationOptions } from "./moderation-options.ts";

/** Chooses a CQ's moderation as its traffic changes. Give one to `cq.adapt`. */
export interface ModerationPolicy {
  readonly initial: ModerationOptions;
  /**
   * Hears of each run of the completion handler: from an interrupt until the CQ is armed again, or
   * for 256 completions if it never empties. Returns new settings, or null to keep the present ones.
   */
  onHandlerRun(completions: number, nowNs: number): ModerationOptions | null;
}

/** Linux's handler yields after this many too, so a saturated CQ is still sampled. */
export const COMPLETIONS_PER_RUN = 256;
