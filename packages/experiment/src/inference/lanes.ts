import { countInFlight, type Requests, sharedIndexes } from "./requests.ts";

/** The places from `first` up to `end` of the columns of `Lanes`. */
export interface Lane {
  readonly first: number;
  readonly end: number;
  readonly mostInFlight: number;
}

/**
 * A recording's requests, lane by lane. A lane is a connection, followed by those that opened
 * after it had ended: a client that connects anew for each request still waits for the last.
 */
export interface Lanes {
  readonly list: readonly Lane[];
  /** Each connection's index in `list`. */
  readonly ofConnection: ReadonlyMap<number, number>;
  /** Each lane's requests in the order of issue. */
  readonly byIssue: Uint32Array;
  readonly byCompletion: Uint32Array;
  /** For each place of `byIssue`: its lane's requests in flight, once it is issued. */
  readonly inFlight: Uint32Array;
}

export function lanesOf(requests: Requests, order: Uint32Array): Lanes {
  const { connections } = requests;
  const laneOf = lanesOfConnections(requests, order);
  const laneAt = new Uint32Array(order.length);
  const sizes: number[] = new Array(new Set(laneOf.values()).size).fill(0);
  for (let request = 0; request < order.length; request++) {
    const lane = laneOf.get(connections[request] as number) as number;
    laneAt[request] = lane;
    (sizes[lane] as number)++;
  }
  const firsts = [0];
  for (const size of sizes) firsts.push((firsts.at(-1) as number) + size);

  function grouped(requestAt: (index: number) => number): Uint32Array {
    const [places, column] = [[...firsts], sharedIndexes(order.length)];
    for (let index = 0; index < order.length; index++) {
      const request = requestAt(index);
      column[(places[laneAt[request] as number] as number)++] = request;
    }
    return column;
  }
  const byIssue = grouped((index) => order[index] as number);
  const byCompletion = grouped((index) => index);
  const inFlight = sharedIndexes(order.length);
  const list = sizes.map((size, lane) => {
    const first = firsts[lane] as number;
    let mostInFlight = 0;
    countInFlight(
      requests,
      byIssue.subarray(first, first + size),
      (place) => byCompletion[first + place] as number,
      (place, count) => {
        inFlight[first + place] = count;
        mostInFlight = Math.max(mostInFlight, count);
      },
    );
    return { first, end: first + size, mostInFlight };
  });
  return { list, ofConnection: laneOf, byIssue, byCompletion, inFlight };
}

/** The most that all lanes together could have in flight. */
export function totalDepth({ list }: Lanes): number {
  return list.reduce((sum, lane) => sum + lane.mostInFlight, 0);
}

/** A new connection takes over the lane that has been free the longest, if there is one. */
function lanesOfConnections(
  { issuedNs, completedNs, connections }: Requests,
  order: Uint32Array,
): Map<number, number> {
  const lastRequests = new Map<number, number>();
  for (let request = connections.length - 1; request >= 0; request--) {
    const connection = connections[request] as number;
    if (!lastRequests.has(connection)) lastRequests.set(connection, request);
  }
  const endings = Uint32Array.from(lastRequests.values()).sort();
  const laneOf = new Map<number, number>();
  let [lanes, takenOver] = [0, 0];
  for (const request of order) {
    if (laneOf.size === lastRequests.size) break;
    if (laneOf.has(connections[request] as number)) continue;
    const ending = endings[takenOver] as number;
    const hasEnded = (completedNs[ending] as number) <= (issuedNs[request] as number);
    const freeLane = hasEnded ? laneOf.get(connections[ending] as number) : undefined;
    if (freeLane !== undefined) takenOver++;
    laneOf.set(connections[request] as number, freeLane ?? lanes++);
  }
  return laneOf;
}

/**
 * From the completion that lets a request into a window of this size, to its issue. NaN for a
 * lane's first requests, which wait for none.
 */
export function pauseNs(
  { issuedNs, completedNs }: Requests,
  { byIssue, byCompletion }: Lanes,
  lane: Pick<Lane, "first">,
  place: number,
  window: number,
): number {
  if (place - window < lane.first) return Number.NaN;
  return (
    (issuedNs[byIssue[place] as number] as number) -
    (completedNs[byCompletion[place - window] as number] as number)
  );
}
