import { Channels } from "./channels.ts";
import type { Lanes } from "./lanes.ts";
import { latencyOf, type Requests } from "./requests.ts";

/** A server that works on some requests at once, while the others wait their turn. */
export interface Server {
  readonly channels: number;
  /** Whether each lane has channels of its own. */
  readonly isPerLane: boolean;
  /** The part of each latency that is neither queueing nor service, such as the network's. */
  readonly travelNs: number;
  /** For each request: the one whose completion let it start, or else AT_ONCE or OVERTOOK. */
  readonly startedAfter: Uint32Array;
}

export const AT_ONCE = 0xffffffff;
/** It completed before any channel was free, as a hit in a cache would. */
export const OVERTOOK = 0xfffffffe;

/** From a request's issue until it joins the server's queue. */
export function travelNs(requests: Requests, server: Server, request: number): number {
  return Math.min(server.travelNs, latencyOf(requests, request));
}

/** The time that the server worked on a request. */
export function serviceNs(requests: Requests, server: Server | null, request: number): number {
  const after = server?.startedAfter[request] ?? OVERTOOK;
  if (!server || after === OVERTOOK) return latencyOf(requests, request);
  if (after === AT_ONCE) return latencyOf(requests, request) - travelNs(requests, server, request);
  return (requests.completedNs[request] as number) - (requests.completedNs[after] as number);
}

/** Fills in `startedAfter`, first come first served, and returns how many requests overtook. */
export function serve(
  requests: Requests,
  order: Uint32Array,
  lanes: Lanes,
  server: Server,
): number {
  const { issuedNs, completedNs, connections } = requests;
  const pools: Channels[] = [];
  let overtakers = 0;
  for (const request of order) {
    const pool = server.isPerLane
      ? (lanes.ofConnection.get(connections[request] as number) as number)
      : 0;
    pools[pool] ??= new Channels(server.channels);
    const channels = pools[pool];
    const doneNs = completedNs[request] as number;
    if (doneNs < channels.freeAtNs) {
      server.startedAfter[request] = OVERTOOK;
      overtakers++;
      continue;
    }
    const hasWaited =
      channels.freeAtNs > (issuedNs[request] as number) + travelNs(requests, server, request);
    server.startedAfter[request] = hasWaited ? channels.request : AT_ONCE;
    channels.occupy(request, doneNs);
  }
  return overtakers;
}
