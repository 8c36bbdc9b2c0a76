import { sampled, spread } from "../numbers/sample.ts";
import { type Lane, type Lanes, pauseNs } from "./lanes.ts";
import { type Requests, sharedCopy, sharedIndexes } from "./requests.ts";

/** For each place of `Lanes.byIssue`: the request waits until fewer than this many are in flight. */
export interface Windows {
  readonly likeliest: Uint32Array;
  /** The same, unless some requests may also have waited for whole rounds. */
  readonly cautious: Uint32Array;
}

/** Places of one lane that share a window. */
interface Stretch {
  readonly first: number;
  readonly end: number;
  readonly window: number;
}

/** A depth that a client refills to this often in a row, and for two whole windows, is its window. */
const SHORTEST_PLATEAU = 16;
/** The share of a stretch's requests that must be in rounds. */
const IN_ROUNDS = 0.8;

/**
 * A lane's window is the most that it had in flight. That is judged stretch by stretch, so that one
 * burst does not make a serial client look deep.
 */
export function windowsOf(requests: Requests, lanes: Lanes): Windows {
  const likeliest = sharedIndexes(lanes.byIssue.length);
  const mayBeRounds: Stretch[] = [];
  for (const lane of lanes.list) {
    for (const stretch of stretchesOf(lanes.inFlight, lane)) {
      const rounds = waitsForRounds(requests, lanes, lane, stretch);
      if (rounds === "yes") copyInFlight(lanes, stretch, likeliest);
      else likeliest.fill(stretch.window, stretch.first, stretch.end);
      if (rounds === "maybe") mayBeRounds.push(stretch);
    }
  }
  const doubted = mayBeRounds.reduce((sum, { first, end }) => sum + end - first, 0);
  if (doubted < likeliest.length / 2) return { likeliest, cautious: likeliest };
  const cautious = sharedCopy(likeliest);
  for (const stretch of mayBeRounds) copyInFlight(lanes, stretch, cautious);
  return { likeliest, cautious };
}

/** With its own number in flight for a window, a request waits for every completion that it followed. */
function copyInFlight({ inFlight }: Lanes, { first, end }: Stretch, windows: Uint32Array): void {
  windows.set(inFlight.subarray(first, end), first);
}

/** The lane's plateaus, and what lies between them. */
function* stretchesOf(inFlight: Uint32Array, lane: Lane): Generator<Stretch> {
  let previous: Stretch = { first: lane.first, end: lane.first, window: 0 };
  const between = (end: number, nextWindow: number): Stretch => ({
    first: previous.end,
    end,
    // A dip between two plateaus is the client falling behind, not a smaller window.
    window: inFlight
      .subarray(previous.end, end)
      .reduce((a, b) => Math.max(a, b), Math.min(previous.window, nextWindow)),
  });
  for (const run of runsOf(inFlight, lane)) {
    if (run.end - run.first < Math.max(SHORTEST_PLATEAU, 2 * run.window)) continue;
    if (run.first > previous.end) yield between(run.first, run.window);
    yield run;
    previous = run;
  }
  if (lane.end > previous.end) yield between(lane.end, previous.window);
}

/** Runs of refills that all reach one depth. A refill is issues with no completion between them. */
function* runsOf(inFlight: Uint32Array, lane: Lane): Generator<Stretch> {
  let run = { first: lane.first, end: lane.first, window: 0 };
  for (let place = lane.first; place < lane.end; place++) {
    const depth = inFlight[place] as number;
    if (place + 1 < lane.end && (inFlight[place + 1] as number) > depth) continue;
    if (depth !== run.window) {
      yield run;
      run = { first: run.end, end: run.end, window: depth };
    }
    run.end = place + 1;
  }
  yield run;
}

/** Whether the client sends a round of requests, and waits for them all before the next round. */
function waitsForRounds(
  requests: Requests,
  lanes: Lanes,
  lane: Lane,
  { first, end, window }: Stretch,
): "yes" | "maybe" | "no" {
  if (window === 1) return "no";
  const inFlightAt = (place: number): number => lanes.inFlight[place] as number;
  const pause = (place: number, size: number): number =>
    pauseNs(requests, lanes, lane, place, size);
  let inRounds = 0;
  for (let place = first, isInRound = false; place < end; place++) {
    // A sliding window empties too, for no time at all, if all its requests complete at once.
    if (inFlightAt(place) === 1) isInRound = pause(place, 1) !== 0;
    else isInRound &&= inFlightAt(place) > inFlightAt(place - 1);
    if (isInRound) inRounds++;
  }
  if (inRounds < IN_ROUNDS * (end - first)) return "no";
  // What a client really waits for, it follows after a steady pause.
  const spreadUnder = (sizeAt: (place: number) => number): number =>
    spread(sampled(end - first, (at) => pause(first + at, sizeAt(first + at))));
  const [asRounds, asWindow] = [spreadUnder(inFlightAt), spreadUnder(() => window)];
  if (asRounds < asWindow / 2) return "yes";
  return asWindow < asRounds / 2 ? "no" : "maybe";
}
