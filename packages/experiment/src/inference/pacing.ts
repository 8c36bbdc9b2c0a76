import { FEWEST_REQUESTS, mean, median, quantile, sampled, spread } from "../numbers/sample.ts";
import { type Lane, type Lanes, pauseNs, totalDepth } from "./lanes.ts";
import { populationOf } from "./population.ts";
import { issueTimeAt, latencyOf, type Requests } from "./requests.ts";
import { type Server, serviceNs } from "./server.ts";

/**
 * What decides when a lane issues a request. A client that "waits" pauses after a completion. A
 * "paced" one keeps a schedule, but no more in flight than it was seen to. A "free" one has no such limit.
 */
export type ClientKind = "waits" | "paced" | "free";

/** One account of a lane's issues. `users` replaces its window. */
export interface Pacing {
  readonly client: ClientKind;
  readonly users?: number;
}

/** All that is known of a recording before its pacing is. */
export interface Evidence {
  readonly requests: Requests;
  readonly order: Uint32Array;
  readonly lanes: Lanes;
  readonly windows: Uint32Array;
  readonly server: Server | null;
}

type Pauses = Pick<Evidence, "requests" | "lanes" | "windows">;

/** A pause of up to this share of the latency is a reaction. */
const PROMPT = 0.25;
/** Pauses that vary by less than this share of the gaps between issues are the client's own. */
const STEADY = 0.8;
/** A clock drifts by less than this share of what the server's jitter would add up to. */
const CLOCK_DRIFT = 0.5;
/** The range of the middle 80% of a normal distribution, in standard deviations. */
const NORMAL_SPREAD = 2.563;

/** For each lane: the accounts that fit it, from the likeliest. */
export function pacingOf(evidence: Evidence): Pacing[][] {
  const { requests, order, lanes } = evidence;
  const mostInFlight = totalDepth(lanes);
  const sharesClock = lanes.list.length > 1 && keepsClock(evidence, order, mostInFlight);
  const isRandom = comesAtRandom(requests, order, mostInFlight);

  return lanes.list.map((lane) => {
    const byIssue = lanes.byIssue.subarray(lane.first, lane.end);
    const isFull = isOftenFull(lanes, lane);
    const { isPrompt, isSteady } = judgePauses(evidence, lane);
    const isExplained = isPrompt || isSteady;
    // A short lane can keep time by chance, but a clock's pauses are never steadier than its ticks.
    const hasClock = !isSteady && (sharesClock || keepsClock(evidence, byIssue, lane.mostInFlight));
    if (hasClock || (!isExplained && makesUpForLateness(requests, byIssue, lane.mostInFlight))) {
      const isLimited = lane.mostInFlight === 1 || (isFull && wasHeldUp(evidence, lane));
      return accounts(isLimited ? "paced" : "free", hasClock ? "paced" : "waits");
    }
    if (isRandom && !isFull) {
      const { likeliest, fewest } = populationOf(requests, lanes, lane);
      const thinking = (users: number | null): Pacing[] =>
        users === null ? [] : [{ client: "waits", users }];
      return [...thinking(likeliest), ...accounts("free", "paced"), ...thinking(fewest)];
    }
    if (isExplained) return accounts("waits");
    return isRandom ? accounts("paced", "waits") : accounts("waits", "paced");
  });
}

function accounts(...clients: ClientKind[]): Pacing[] {
  return [...new Set(clients)].map((client) => ({ client }));
}

/** How well waiting explains most requests' pauses: 2 if they are prompt, 1 if steady, else 0. */
export function pausesFit(evidence: Pauses): number {
  const { list, byIssue } = evidence.lanes;
  const sum = list.reduce((total, lane) => {
    const { isPrompt, isSteady } = judgePauses(evidence, lane);
    return total + (isPrompt ? 2 : Number(isSteady)) * (lane.end - lane.first);
  }, 0);
  return Math.round(sum / byIssue.length);
}

function judgePauses(
  { requests, lanes, windows }: Pauses,
  lane: Lane,
): { isPrompt: boolean; isSteady: boolean } {
  const overLane = (valueAt: (place: number, window: number) => number): Float64Array =>
    sampled(lane.end - lane.first, (at) =>
      valueAt(lane.first + at, windows[lane.first + at] as number),
    );
  const issuedAt = issueTimeAt(requests, lanes.byIssue);
  const pausesNs = overLane((place, window) => pauseNs(requests, lanes, lane, place, window));
  const cyclesNs = overLane((place, window) =>
    place - window < lane.first ? Number.NaN : issuedAt(place) - issuedAt(place - window),
  );
  const latencyNs = median(
    overLane((place) => latencyOf(requests, lanes.byIssue[place] as number)),
  );
  return {
    isPrompt: quantile(pausesNs, 0.9) <= PROMPT * latencyNs,
    isSteady: spread(pausesNs) < STEADY * spread(cyclesNs),
  };
}

/** The times that `lag` requests in a row took to issue. */
function stridesNs(requests: Requests, byIssue: Uint32Array, lag: number): Float64Array {
  const issuedAt = issueTimeAt(requests, byIssue);
  return sampled(byIssue.length - lag, (place) => issuedAt(place + lag) - issuedAt(place));
}

/** A client that waits inherits the server's jitter, and drifts. One with a clock makes up for it. */
function keepsClock({ requests, server }: Evidence, byIssue: Uint32Array, depth: number): boolean {
  const { length } = byIssue;
  if (length < FEWEST_REQUESTS) return false;
  const jitterNs = spread(
    sampled(length, (place) => serviceNs(requests, server, byIssue[place] as number)),
    0.5,
  );
  const lag = Math.min(Math.floor(length / 8), 64 * depth);
  const driftNs = (jitterNs * Math.sqrt(lag)) / depth;
  // A clock may release several requests at a tick, so that only some lags are whole ticks.
  return Array.from({ length: Math.min(lag, 8) }, (_, less) => lag - less).some(
    (each) => spread(stridesNs(requests, byIssue, each), 0.5) < CLOCK_DRIFT * driftNs,
  );
}

/**
 * A rough clock issues more after it was late, so that its error does not grow with time. A random
 * error grows with the square root.
 */
function makesUpForLateness(requests: Requests, byIssue: Uint32Array, depth: number): boolean {
  const longLag = Math.min(Math.floor(byIssue.length / 16), 64 * depth);
  if (longLag < 8 * depth) return false;
  const errorNs = (lag: number): number => spread(stridesNs(requests, byIssue, lag));
  return errorNs(longLag) < CLOCK_DRIFT * errorNs(depth) * Math.sqrt(longLag / depth);
}

/**
 * Whether the issues of all lanes together look like independent arrivals. The time for n of those
 * varies by √n gaps. Clients that wait are more regular than that over many requests.
 */
function comesAtRandom(requests: Requests, order: Uint32Array, mostInFlight: number): boolean {
  if (order.length < FEWEST_REQUESTS) return false;
  const longLag = Math.min(Math.floor(order.length / 64), Math.max(16, 2 * mostInFlight));
  return [1, Math.min(8, longLag), longLag].every((lag) => {
    const strides = stridesNs(requests, order, lag);
    const irregularity = (spread(strides) / NORMAL_SPREAD / mean(strides)) * Math.sqrt(lag);
    return irregularity > 0.75 && irregularity < 1 / 0.75;
  });
}

/** Requests pile up at a real limit. The most that chance brings about is rare. */
function isOftenFull({ inFlight }: Lanes, { first, end, mostInFlight }: Lane): boolean {
  const countAt = (depth: number): number =>
    inFlight.subarray(first, end).reduce((count, each) => count + Number(each === depth), 0);
  return countAt(mostInFlight) >= Math.max(countAt(mostInFlight - 1) / 2, (end - first) / 200);
}

/** Whether a full lane ever let two of its turns go by, before a completion made room. */
function wasHeldUp({ requests, lanes }: Evidence, lane: Lane): boolean {
  const { first, end, mostInFlight } = lane;
  const issuedAt = issueTimeAt(requests, lanes.byIssue);
  const roundNs = ((issuedAt(end - 1) - issuedAt(first)) / (end - first - 1)) * mostInFlight;
  for (let place = first + mostInFlight; place < end; place++) {
    const roomNs = issuedAt(place) - pauseNs(requests, lanes, lane, place, mostInFlight);
    if (roomNs - issuedAt(place - mostInFlight) > 1.5 * roundNs) return true;
  }
  return false;
}
