import { OptionError } from "@ndkpi/rnic";
import { Random } from "@ndkpi/rnic/internal";
import type { CheckedOpenLoop } from "../workloads/workload.ts";

/** Gives the CQ of a request. Ask once for each request. */
export type Spread = (request: number) => number;

/** So that the choice of a CQ does not follow the gaps between arrivals. */
const SEED_OFFSET = 2 ** 40;

/** Deals connections to the CQs in turn, as they first appear. With none known, deals requests at random. */
export function recordedSpread(
  connections: Uint32Array | undefined,
  queues: number,
  seed: number,
): Spread {
  if (queues === 1) return () => 0;
  if (!connections) {
    const random = new Random(seed + SEED_OFFSET);
    return () => random.below(queues);
  }
  const queueOf = new Map<number, number>();
  for (const connection of connections)
    if (!queueOf.has(connection)) queueOf.set(connection, queueOf.size % queues);
  return (request) => queueOf.get(connections[request] as number) as number;
}

/** Each CQ gets traffic of the generated kind: random, evenly spaced, or whole bursts. */
export function openSpread(workload: CheckedOpenLoop, queues: number, seed: number): Spread {
  if (workload.kind === "constant") return (request) => request % queues;
  if (workload.kind === "recording") {
    const { connections, timesNs } = workload;
    if (connections && connections.length !== timesNs.length)
      throw new OptionError("connections must have one entry for each of timesNs.");
    return recordedSpread(connections, queues, seed);
  }
  const size = workload.kind === "bursts" ? workload.burstSize : 1;
  const atRandom = recordedSpread(undefined, queues, seed);
  let queue = 0;
  return (request) => {
    if (request % size === 0) queue = atRandom(request);
    return queue;
  };
}
