import { Channels } from "../inference/channels.ts";
import type { Program, Reading } from "../inference/program.ts";
import { OVERTOOK, serviceNs, travelNs } from "../inference/server.ts";
import type { Outturn } from "../measurement/figures.ts";
import type { TestBed } from "../measurement/test-bed.ts";
import { type Excerpt, wholeOf } from "./excerpts.ts";
import { type Load, partsAt } from "./load.ts";
import { missesSchedule } from "./overload.ts";
import { openRecordedPeer } from "./peer.ts";
import { Player, type Stage } from "./player.ts";
import { runToEnd, standstill } from "./run-to-end.ts";
import { recordedSpread } from "./spread.ts";
import { lastingParts, SteadyPart } from "./steady-part.ts";

/** A recording, to be replayed as the program that made it would behave. */
export interface ClosedReplay {
  readonly kind: "program";
  readonly program: Program;
  readonly reading: Reading;
  readonly load: Load;
  /** Default: the whole recording. */
  readonly excerpts?: readonly Excerpt[];
  /** As recorded, if they were. The program's own say which requests share a window. */
  readonly connections?: Uint32Array;
}

/** The context of a request's completion. */
interface Issued {
  readonly player: Player;
  readonly request: number;
  readonly issuedNs: number;
}

/** The recorded latencies hold the wire and the server, so completions go straight to the CQ. */
export async function closedReplay(bed: TestBed, replay: ClosedReplay): Promise<Outturn> {
  const { simulation, client, statistics, assumptions } = bed;
  const { deliveryNs, interruptCostNs, completionCostNs, workCostNs } = assumptions;
  const { program, reading, excerpts = wholeOf(program) } = replay;
  const peer = await openRecordedPeer(bed);
  const parts = partsAt(replay.load, program, reading, excerpts);
  const lasting = lastingParts(parts);
  const steady = new SteadyPart(bed);
  const spread = recordedSpread(replay.connections, assumptions.queues, assumptions.seed);
  const completionOf = serverFor(replay);

  function serve(issued: Issued, queue: number): void {
    const doneNs = completionOf(issued.request, issued.player.part.lane, simulation.nowNs);
    client.place(queue, doneNs, issued);
    peer?.onSend(queue, doneNs);
  }
  const stage: Stage = {
    host: client.host,
    program,
    windows: reading.windows,
    originNs: simulation.nowNs,
    reactionNs: deliveryNs + interruptCostNs + completionCostNs + workCostNs,
    submit(player, request) {
      const issued: Issued = { player, request, issuedNs: simulation.nowNs };
      const queue = spread(request);
      if (peer) peer.place(queue, issued.issuedNs, issued);
      else serve(issued, queue);
      client.onSend(queue, issued.issuedNs);
      if (player.isDone && lasting.has(player.part)) steady.end();
    },
  };

  simulation.observe(steady);
  peer?.consume(({ requestContext, queue }) => serve(requestContext as Issued, queue));
  client.consume((request) => {
    const { player, issuedNs } = request.requestContext as Issued;
    statistics.finished(request, issuedNs);
    player.onHandled(request.doneNs);
  }, statistics);
  for (const part of parts) new Player(stage, part).scheduleNext();
  const { counts, busyNs } = await runToEnd(bed, peer);

  const stopped = { tally: standstill(counts) };
  const { tally, load }: Partial<SteadyPart> =
    steady.hasEnded && counts.overrunAtNs === null ? steady : stopped;
  const overloaded = missesSchedule(bed, parts);
  return {
    counts: { ...counts, overloaded, ...(tally && { steady: tally }) },
    busyNs,
    steadyLoad: load,
  };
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
