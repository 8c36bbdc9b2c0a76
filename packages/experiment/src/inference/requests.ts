import { OptionError } from "@ndkpi/rnic";
import { risingOrder } from "@ndkpi/trace/internal";
import { median, sampled } from "../numbers/sample.ts";

/** A recording's requests, in the order of completion. A request is an index into these columns. */
export interface Requests {
  readonly issuedNs: Float64Array;
  /** The first is 0. */
  readonly completedNs: Float64Array;
  readonly connections: Uint32Array;
}

/** Worker threads are given these without a copy. */
export function sharedIndexes(length: number): Uint32Array {
  return new Uint32Array(new SharedArrayBuffer(length * Uint32Array.BYTES_PER_ELEMENT));
}

export function sharedCopy(indexes: Uint32Array): Uint32Array {
  const copy = sharedIndexes(indexes.length);
  copy.set(indexes);
  return copy;
}

export function shared(indexes: Uint32Array): Uint32Array {
  return indexes.buffer instanceof SharedArrayBuffer ? indexes : sharedCopy(indexes);
}

function sharedNs(length: number, valueAt: (index: number) => number): Float64Array {
  const values = new Float64Array(new SharedArrayBuffer(length * Float64Array.BYTES_PER_ELEMENT));
  for (let index = 0; index < length; index++) values[index] = valueAt(index);
  return values;
}

/** Checks a user's columns, and puts them on the clock of `completedNs`, which is already checked. */
export function requestsOf(
  given: {
    timesNs: Float64Array;
    issuedNs: Float64Array;
    connections?: Uint32Array;
    speedup: number;
  },
  completedNs: Float64Array,
): Requests {
  const { timesNs, issuedNs, speedup, connections = sharedIndexes(timesNs.length) } = given;
  if (issuedNs.length !== timesNs.length || connections.length !== timesNs.length)
    throw new OptionError("issuedNs and connections must each have one entry for each of timesNs.");
  const wrong = issuedNs.findIndex(
    (timeNs, index) => !(Number.isSafeInteger(timeNs) && timeNs <= (timesNs[index] as number)),
  );
  if (wrong >= 0) {
    throw new OptionError(
      `A request must be issued at a whole nanosecond, no later than it completes: number ${wrong + 1} is issued at ${issuedNs[wrong]} and completes at ${timesNs[wrong]}.`,
    );
  }
  const originNs = timesNs[0] as number;
  const isReady = completedNs === timesNs && issuedNs.buffer instanceof SharedArrayBuffer;
  return {
    completedNs,
    connections: shared(connections),
    issuedNs: isReady
      ? issuedNs
      : sharedNs(issuedNs.length, (at) =>
          Math.round(((issuedNs[at] as number) - originNs) / speedup),
        ),
  };
}

/** The requests of a client that issues one the moment that another completes. */
export function requestsInFlight(completedNs: Float64Array, inFlight: number): Requests {
  const { length } = completedNs;
  if (inFlight >= length) {
    throw new OptionError(
      `A recording of ${length} completions is too short for ${inFlight} in flight. Record more, or give a lower number.`,
    );
  }
  const timeAt = (index: number): number => completedNs[index] as number;
  // The file does not show when the first were issued.
  const typicalNs = median(sampled(length - inFlight, (at) => timeAt(at + inFlight) - timeAt(at)));
  const firstNs = (at: number): number => Math.min(0, timeAt(at) - typicalNs);
  return {
    completedNs,
    connections: sharedIndexes(length),
    issuedNs: sharedNs(length, (at) => (at < inFlight ? firstNs(at) : timeAt(at - inFlight))),
  };
}

export function issueOrder({ issuedNs }: Requests): Uint32Array {
  return risingOrder(issuedNs);
}

/** Gives the issue time of the request at each place of `byIssue`. */
export function issueTimeAt(
  { issuedNs }: Requests,
  byIssue: Uint32Array,
): (place: number) => number {
  return (place) => issuedNs[byIssue[place] as number] as number;
}

/** From its issue to its completion. */
export function latencyOf({ issuedNs, completedNs }: Requests, request: number): number {
  return (completedNs[request] as number) - (issuedNs[request] as number);
}

/**
 * Gives each of some requests, by its place in `byIssue`, the number of them in flight once it is
 * issued. `completionAt` gives the same requests in the order of completion.
 */
export function countInFlight(
  requests: Requests,
  byIssue: Uint32Array,
  completionAt: (place: number) => number,
  onIssue: (place: number, inFlight: number) => void,
): void {
  const { issuedNs, completedNs } = requests;
  for (let place = 0, done = 0; place < byIssue.length; place++) {
    const nowNs = issuedNs[byIssue[place] as number] as number;
    // A completion goes before an issue of the same instant, unless it took no time itself.
    for (; done < place; done++) {
      const request = completionAt(done);
      if ((completedNs[request] as number) > nowNs || issuedNs[request] === nowNs) break;
    }
    onIssue(place, place + 1 - done);
  }
}
