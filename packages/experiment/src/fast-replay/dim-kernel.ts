import { DimPolicy } from "@ndkpi/consumer";
import { effectiveModeration } from "@ndkpi/rnic/internal";
import type { Assumptions } from "../machine/setup.ts";
import type { Consumer } from "./consumers.ts";
import type { KernelRun } from "./kernel.ts";

/** In a much longer run of its handler, the consumer consults the policy before the CQ is empty. */
const LONGEST_RUN = 200;

/**
 * Runs a replay one interrupt at a time, under the settings that DIM chooses, and gives how many of
 * the interrupts were unmoderated. Null if settings could change within a window or a run of the
 * handler, or if the CQ overruns: only the full stack follows those.
 */
export function runUnderDim(
  run: KernelRun,
  consumer: Consumer,
  machine: Assumptions,
): number | null {
  const { adapter, cqDepth, deliveryNs, interruptCostNs, completionCostNs } = machine;
  if (adapter.applyDelayNs > 0) return null;
  const policy = new DimPolicy();
  let moderation = effectiveModeration(policy.initial, cqDepth, adapter);
  let unmoderated = 0;
  for (;;) {
    const { delivered, interrupts } = run;
    const taken =
      run.advance(moderation, consumer, { mostInterrupts: interrupts }).delivered - delivered;
    if (taken > LONGEST_RUN || run.overrunAtNs !== Infinity) return null;
    if (taken === 0) return unmoderated;
    if (moderation.mode === "off") unmoderated++;
    const endNs = run.lastInterruptNs + deliveryNs + interruptCostNs + taken * completionCostNs;
    const settings = policy.onHandlerRun(taken, endNs);
    if (settings) moderation = effectiveModeration(settings, cqDepth, adapter);
  }
}
