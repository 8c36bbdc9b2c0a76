import type { ModerationPolicy } from "@ndkpi/consumer";
import type { Simulation } from "@ndkpi/provider";
import type { ModerationSettings } from "@ndkpi/types";
import type { CqStatistics } from "../measurement/cq-statistics.ts";
import { type Figures, figuresOf } from "../measurement/result.ts";
import type { Assumptions } from "../measurement/setup.ts";
import { buildTestBed, type TestBed } from "../measurement/test-bed.ts";
import { closedLoop } from "../replay/closed-loop.ts";
import { closedReplay } from "../replay/closed-replay.ts";
import { replay } from "../replay/open-replay.ts";
import type { Playable } from "./plan.ts";

/** One run through the consumer, the provider and the RNIC. Null settings make no moderation call. */
export async function runOnFullStack(
  playable: Playable,
  assumptions: Assumptions,
  settings: ModerationSettings | ModerationPolicy | null,
  instrument?: (simulation: Simulation) => void,
): Promise<{ figures: Figures; statistics: CqStatistics }> {
  const bed = await buildTestBed(assumptions, settings, instrument);
  return { figures: figuresOf(await play(bed, playable), assumptions), statistics: bed.statistics };
}

function play(bed: TestBed, playable: Playable): ReturnType<typeof replay> {
  if (playable.kind === "closed-loop") return closedLoop(bed, playable);
  return playable.kind === "program" ? closedReplay(bed, playable) : replay(bed, playable);
}
