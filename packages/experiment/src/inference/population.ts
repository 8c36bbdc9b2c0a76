import type { Lane, Lanes } from "./lanes.ts";
import { issueTimeAt, latencyOf, type Requests } from "./requests.ts";

/** Numbers of users that would make a lane's random issues, if each paused after its last completion. */
export interface Population {
  /** Null if independent arrivals fit as well. */
  readonly likeliest: number | null;
  /** The fewest that fit. Null if even those are too many to matter. */
  readonly fewest: number | null;
}

/** In standard errors. */
const SURE = 3;
const POSSIBLE = 2;

/**
 * An independent arrival finds the time's mean in flight. One of N users finds less, by a share of
 * 1/N, since that user's own request cannot be among them.
 */
export function populationOf(requests: Requests, lanes: Lanes, lane: Lane): Population {
  const { end, mostInFlight } = lane;
  // Users may all begin at once, which is no sample of their pauses.
  const first = lane.first + Math.min(2 * mostInFlight, (end - lane.first) >> 1);
  const count = end - first;
  const issuedAt = issueTimeAt(requests, lanes.byIssue);
  let [busyNs, found, squares] = [0, 0, 0];
  for (let place = first; place < end; place++) {
    const others = (lanes.inFlight[place] as number) - 1;
    busyNs += latencyOf(requests, lanes.byIssue[place] as number);
    found += others / count;
    squares += others ** 2 / count;
  }
  const mean = busyNs / (issuedAt(end - 1) - issuedAt(first));
  const missing = Math.max(0, mean - found);
  const error = Math.sqrt(Math.max(0, squares - found ** 2) / count);
  const usersIf = (fewer: number): number | null => {
    const users = Math.max(mostInFlight, Math.round(mean / fewer));
    return users <= count / 4 ? users : null;
  };
  // Fewer users than were once in flight cannot be: then something else holds the issues back.
  const isLikely = missing > SURE * error && mean / (missing - POSSIBLE * error) >= mostInFlight;
  return {
    likeliest: isLikely ? usersIf(missing) : null,
    fewest: usersIf(missing + POSSIBLE * error),
  };
}
