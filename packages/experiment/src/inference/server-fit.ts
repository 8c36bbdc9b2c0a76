import { ladder } from "../numbers/ladder.ts";
import { FEWEST_REQUESTS, mean, median, quantile } from "../numbers/sample.ts";
import { type Lanes, totalDepth } from "./lanes.ts";
import { latencyOf, type Requests, sharedIndexes } from "./requests.ts";
import { AT_ONCE, OVERTOOK, type Server, serve, serviceNs } from "./server.ts";

/** Null is a server with no queue. */
export interface Servers {
  readonly likeliest: Server | null;
  /** The same, unless one that hides less of a delay fits too. */
  readonly cautious: Server | null;
}

type Shape = Pick<Server, "channels" | "isPerLane">;

const FEWEST_JUDGED = 8192;
const MOST_OVERTAKING = 0.02;
/** The jitter of service times, as a share of the latencies' own: where a queue is sure, and where likely. */
const SURE_JITTER = 0.6;
const LIKELY_JITTER = 0.8;
const EVERY_COUNT_RATIO = 1.03;
/** As shares of the typical latency: travel that is too short to tell, and a latency that shows an empty queue. */
const LEAST_TRAVEL = 0.05;
const UNQUEUED = 0.8;
const FEWEST_CROWDED = 3;
const NO_QUEUE: Servers = { likeliest: null, cautious: null };

/**
 * With the right number of channels, taking out the queueing leaves service times that are steadier
 * than the latencies. With no queue, it only adds jitter.
 */
export function serversOf(requests: Requests, order: Uint32Array, lanes: Lanes): Servers {
  if (order.length < FEWEST_REQUESTS) return NO_QUEUE;
  const mostInFlight = totalDepth(lanes);
  const deepestLane = lanes.list.reduce((most, lane) => Math.max(most, lane.mostInFlight), 0);
  const judged = order.subarray(0, Math.max(FEWEST_JUDGED, 16 * mostInFlight));
  const blockLength = Math.max(64, 4 * mostInFlight);
  const startedAfter = sharedIndexes(order.length);
  const serverWith = (shape: Shape): Server => ({ ...shape, startedAfter, travelNs: 0 });
  const jitterWith = (server: Server | null): number =>
    jitterNs(
      Float64Array.from(judged, (request) => serviceNs(requests, server, request)),
      blockLength,
    );

  const shapes = (most: number, isPerLane: boolean): Shape[] =>
    ladder(1, most - 1, EVERY_COUNT_RATIO).map((channels) => ({ channels, isPerLane }));
  const latencyJitterNs = jitterWith(null);
  let best = { server: null as Server | null, jitterNs: LIKELY_JITTER * latencyJitterNs };
  for (const shape of [
    ...shapes(mostInFlight, false),
    ...(lanes.list.length > 1 ? shapes(deepestLane, true) : []),
  ]) {
    const server = serverWith(shape);
    if (serve(requests, judged, lanes, server) > MOST_OVERTAKING * judged.length) continue;
    const jitter = jitterWith(server);
    if (jitter < best.jitterNs) best = { server, jitterNs: jitter };
  }
  if (!best.server) {
    const travel = travelBesideIdleQueue(requests, judged);
    if (travel === null) return NO_QUEUE;
    const link = { channels: 1, isPerLane: false, travelNs: travel, startedAfter };
    serve(requests, order, lanes, link);
    return { likeliest: link, cautious: link };
  }

  serve(requests, order, lanes, best.server);
  const { mostNs, isSeen } = travelOf(requests, judged, best.server, mostInFlight);
  const isDoubtful = best.jitterNs > SURE_JITTER * latencyJitterNs;
  const near = best.server;
  function far(startedAfter: Uint32Array): Server {
    const server = { ...near, travelNs: mostNs, startedAfter };
    serve(requests, order, lanes, server);
    return server;
  }
  const likeliest = isSeen && mostNs > 0 ? far(startedAfter) : near;
  if (isDoubtful) return { likeliest, cautious: null };
  return {
    likeliest,
    cautious: isSeen || mostNs === 0 ? likeliest : far(sharedIndexes(order.length)),
  };
}

/**
 * Only queueing hides a setting's delay, and travel does not. A request that finds the queue empty
 * shows the travel. A recording that begins with the queue full gives only an upper bound.
 */
function travelOf(
  requests: Requests,
  judged: Uint32Array,
  server: Server,
  mostInFlight: number,
): { mostNs: number; isSeen: boolean } {
  const those = (has: (after: number) => boolean): Uint32Array =>
    judged.filter((request) => has(server.startedAfter[request] as number));
  const latenciesOf = (some: Uint32Array): Float64Array =>
    Float64Array.from(some, (request) => latencyOf(requests, request));
  const unqueuedNs = median(latenciesOf(those((after) => after === AT_ONCE)));
  const workNs = median(
    Float64Array.from(
      those((after) => after < OVERTOOK),
      (request) => serviceNs(requests, server, request),
    ),
  );
  const latenciesNs = latenciesOf(those((after) => after !== OVERTOOK));
  const mostNs = Math.min(unqueuedNs - workNs, quantile(latenciesNs, 0));
  const typicalNs = median(latenciesNs);
  // A client's first burst queues up, even where its later requests barely do.
  const burstNs = median(latenciesNs.subarray(mostInFlight / 2, mostInFlight));
  return {
    mostNs: mostNs > LEAST_TRAVEL * typicalNs ? mostNs : 0,
    isSeen: unqueuedNs < UNQUEUED * Math.max(typicalNs, burstNs),
  };
}

/**
 * A link or a disk that is seldom busy still spaces out requests that come together, as moderation
 * makes them. Null unless completions keep a least gap that some issues did not.
 */
function travelBesideIdleQueue(requests: Requests, judged: Uint32Array): number | null {
  const gapsOf = (timesNs: Float64Array): Float64Array =>
    Float64Array.from(
      judged.subarray(1),
      (request, before) =>
        (timesNs[request] as number) - (timesNs[judged[before] as number] as number),
    );
  const [issueGapsNs, doneGapsNs] = [gapsOf(requests.issuedNs), gapsOf(requests.completedNs)];
  const leastGapNs = quantile(doneGapsNs, MOST_OVERTAKING);
  const crowded = doneGapsNs.filter((_, at) => (issueGapsNs[at] as number) < leastGapNs / 2);
  if (crowded.length < FEWEST_CROWDED || median(crowded) < leastGapNs) return null;
  const latenciesNs = Float64Array.from(judged, (request) => latencyOf(requests, request));
  return Math.max(0, quantile(latenciesNs, MOST_OVERTAKING) - leastGapNs);
}

/** The mean distance from the median of each block, so that a slow drift does not count. */
function jitterNs(valuesNs: Float64Array, blockLength: number): number {
  for (let first = 0; first < valuesNs.length; first += blockLength) {
    const block = valuesNs.subarray(first, first + blockLength);
    const middleNs = median(block);
    block.set(block.map((valueNs) => Math.abs(valueNs - middleNs)));
  }
  return mean(valuesNs);
}
