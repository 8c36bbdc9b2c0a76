import type { NDK_RESULT_EX } from "@ndkpi/types";
import { Channels } from "../inference/channels.ts";
import type { Program, Reading } from "../inference/program.ts";
import { OVERTOOK, serviceNs, travelNs } from "../inference/server.ts";
import type { Counts } from "../measurement/result.ts";
import type { TestBed } from "../measurement/test-bed.ts";
import { type Load, partsAt } from "./load.ts";
import { Player, type Stage } from "./player.ts";
import { lastingParts, SteadyPart } from "./steady-part.ts";

/** A recording, to be replayed as the program that made it would behave. */
export interface ClosedReplay {
  readonly kind: "program";
  readonly program: Program;
  readonly reading: Reading;
  readonly load: Load;
}

/** The context of a request's completion. */
interface Issued {
  readonly player: Player;
  readonly issuedNs: number;
}

const AT_ORIGIN = Float64Array.of(0);

/** The recorded latencies hold the wire and the server, so completions go straight to the CQ. */
export async function closedReplay(bed: TestBed, replay: ClosedReplay): Promise<Counts> {
  const { simulation, host, cq, statistics } = bed;
  const { deliveryNs, interruptCostNs, completionCostNs } = bed.assumptions;
  const { program, reading } = replay;
  const parts = partsAt(replay.load, program, reading);
  const lasting = lastingParts(parts, program);
  const steady = new SteadyPart(statistics);
  const completionOf = serverFor(replay);
  const stage: Stage = {
    host,
    program,
    windows: reading.windows,
    originNs: simulation.nowNs,
    reactionNs: deliveryNs + interruptCostNs + completionCostNs,
    submit(player, request) {
      const RequestContext: Issued = { player, issuedNs: host.nowNs };
      const originNs = completionOf(request, player.part.lane, host.nowNs);
      host.placeCompletions(cq, AT_ORIGIN, { originNs, result: { RequestContext } });
      if (player.isDone && lasting.has(player.part)) steady.end();
    },
  };

  simulation.observe(steady);
  bed.consume((results, count) => {
    for (let index = 0; index < count; index++) {
      const { player, issuedNs } = (results[index] as NDK_RESULT_EX).RequestContext as Issued;
      const startNs = host.nowNs + index * completionCostNs;
      statistics.responseNs.add(startNs - issuedNs);
      player.onHandled(startNs + completionCostNs);
    }
  });
  for (const part of parts) new Player(stage, part).scheduleNext();
  await simulation.runCallbacks();

  const arrived = statistics.latencyNs.count + statistics.cq.held;
  const counts = statistics.counts(arrived, stage.originNs, simulation.nowNs - stage.originNs);
  await simulation.run(() => bed.adapter.close());
  // A loop that stalls, or whose CQ dies, gets no more done from then on.
  const stopped = { spanNs: counts.arrivalSpanNs, completions: 0, interrupts: 0 };
  const tally = steady.hasEnded && counts.overrunAtNs === null ? steady.tally : stopped;
  return { ...counts, ...(tally && { steady: tally }) };
}

/** Gives the time at which a request completes, if it is issued now. */
function serverFor({
  program: { requests },
  reading: { server },
}: ClosedReplay): (request: number, lane: number, nowNs: number) => number {
  const pools: Channels[] = [];
  return (request, lane, nowNs) => {
    const workNs = serviceNs(requests, server, request);
    if (!server || server.startedAfter[request] === OVERTOOK) return nowNs + workNs;
    const pool = server.isPerLane ? lane : 0;
    pools[pool] ??= new Channels(server.channels);
    const queuedNs = nowNs + travelNs(requests, server, request);
    const doneNs = Math.max(queuedNs, pools[pool].freeAtNs) + workNs;
    pools[pool].occupy(request, doneNs);
    return doneNs;
  };
}
