import type { ObservedCq } from "@ndkpi/rnic";
import type { Moderation } from "@ndkpi/types";
import type { Assumptions } from "../machine/setup.ts";
import type { CqStatistics } from "../measurement/cq-statistics.ts";
import type { Control } from "../measurement/end.ts";
import { figuresOf, type Outturn } from "../measurement/figures.ts";
import type { Figures } from "../measurement/result.ts";
import { buildTestBed, type Probe, type TestBed } from "../measurement/test-bed.ts";
import { closedLoop } from "../replay/closed-loop.ts";
import { closedReplay } from "../replay/closed-replay.ts";
import { replay } from "../replay/open-replay.ts";
import type { Playable } from "./plan.ts";

/** One run through the consumer, the provider and the RNIC. `effective` is the first CQ's at the end. */
export async function runOnFullStack(
  playable: Playable,
  assumptions: Assumptions,
  control: Control,
  probe?: Probe,
): Promise<{ figures: Figures; statistics: CqStatistics; effective: Moderation }> {
  const bed = await buildTestBed(assumptions, control, probe);
  return {
    figures: figuresOf(await play(bed, playable), assumptions),
    statistics: bed.statistics,
    effective: (bed.client.observedCqs[0] as ObservedCq).moderation,
  };
}

function play(bed: TestBed, playable: Playable): Promise<Outturn> {
  if (playable.kind === "closed-loop") return closedLoop(bed, playable);
  return playable.kind === "program" ? closedReplay(bed, playable) : replay(bed, playable);
}
