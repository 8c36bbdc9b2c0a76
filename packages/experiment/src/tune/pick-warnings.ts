import { inWords } from "../numbers/words.ts";
import { DPC_GUIDELINE_NS, longDpcWarnings } from "../run/dpc-limits.ts";
import { explainSettings } from "../run/explain.ts";
import { fullCpuWarnings } from "../run/full-cpu.ts";
import { type Plan, replayOf } from "../run/plan.ts";
import { coarseRecordingWarnings } from "../run/warnings.ts";
import type { Point } from "./goals/point.ts";
import type { Trials } from "./trials/trials.ts";
import type { WhatIf } from "./trials/what-if.ts";

export function warningsOn(
  pick: Point | null,
  { given, playable }: Plan,
  trials: Trials,
): string[] {
  const { machine } = trials.subject;
  if (!pick && trials.isEverOverloaded)
    return [
      "The host is overloaded under every setting that could be recommended. Spread the load over more CPUs, or lower it.",
    ];
  if (!pick)
    return [
      `Every setting that could be recommended overruns a CQ of depth ${machine.cqDepth}. Deepen the CQ, or lower the load or the host's costs.`,
    ];
  const onHost = [
    ...fullCpuWarnings(pick, machine, replayOf(playable)),
    ...longDpcWarnings(pick),
    ...worseDpcs(pick, trials.baseline),
  ];
  if (!machine.adapter.supportsModeration)
    return [
      `The adapter "${machine.adapter.name}" cannot moderate interrupts, so "off" is its only setting.`,
      ...onHost,
    ];
  return [
    ...explainSettings(pick, machine).warnings,
    ...coarseRecordingWarnings(given, pick.effective),
    ...onHost,
  ];
}

/** Batches always lengthen DPCs. It matters once they hold a CPU for longer than one DPC should. */
function worseDpcs(pick: Point, baseline: Point): string[] {
  const grows = (key: "longestDpcNs" | "longestDispatchNs", what: string): string[] => {
    const [fromNs, toNs] = [baseline[key] ?? 0, pick[key] ?? 0];
    if (toNs <= Math.max(fromNs, DPC_GUIDELINE_NS)) return [];
    return [
      `This setting makes ${what} worse: it grows from ${inWords(fromNs)} with no moderation to ${inWords(toNs)}.`,
    ];
  };
  return [
    ...grows("longestDpcNs", "the longest DPC"),
    ...grows("longestDispatchNs", "the longest stretch at DISPATCH_LEVEL"),
  ].slice(0, 1);
}

export function untried(whatIf: WhatIf | null): string[] {
  if (!whatIf || (whatIf.halfLoad && whatIf.doubleLoad)) return [];
  return [
    `The recommended setting was not tried at ${whatIf.halfLoad ? "double" : "half"} the load, which is beyond the adapter's queues or the clock's range.`,
  ];
}
