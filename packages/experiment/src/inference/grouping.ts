import { median, sampled } from "../numbers/sample.ts";
import { lanesOf } from "./lanes.ts";
import { pausesFit } from "./pacing.ts";
import { issueOrder, latencyOf, type Requests, sharedIndexes } from "./requests.ts";
import { windowsOf } from "./windows.ts";

/** Requests whose `connections` say which of them share a window. */
export interface Grouping {
  readonly requests: Requests;
  /** Whether the recorded connections were taken as one. */
  readonly isShared: boolean;
}

const MOST_JUDGED = 16_384;
/** A long poll takes this many typical latencies, and this share of the recording. */
const POLL_LATENCIES = 100;
const POLL_SHARE = 0.02;
/** The connection of all long polls, which hold no place in a window. */
const POLLS = 0xffffffff;

/**
 * A client may keep one window over all its connections, as a pool or a fan-out does. That is taken
 * only if it explains the pauses better, since it could otherwise invent dependencies.
 */
export function groupingOf(recorded: Requests): Grouping {
  const { issuedNs, completedNs, connections } = recorded;
  const { length } = completedNs;
  const pollNs = Math.max(
    POLL_LATENCIES * median(sampled(length, (request) => latencyOf(recorded, request))),
    POLL_SHARE * (completedNs.at(-1) as number),
  );
  const isPoll = (request: number): boolean => latencyOf(recorded, request) > pollNs;

  function regrouped(count: number, isShared: boolean): Requests {
    const groups = sharedIndexes(count);
    for (let request = 0; request < count; request++) {
      if (isPoll(request)) groups[request] = POLLS;
      else if (!isShared) groups[request] = connections[request] as number;
    }
    return {
      issuedNs: issuedNs.subarray(0, count),
      completedNs: completedNs.subarray(0, count),
      connections: groups,
    };
  }
  function fitIf(isShared: boolean): number {
    const requests = regrouped(Math.min(length, MOST_JUDGED), isShared);
    const lanes = lanesOf(requests, issueOrder(requests));
    return pausesFit({ requests, lanes, windows: windowsOf(requests, lanes).likeliest });
  }

  const hasSeveral = connections.some((connection) => connection !== connections[0]);
  const isShared = hasSeveral && fitIf(true) > fitIf(false);
  const isAsRecorded = !isShared && !completedNs.some((_, request) => isPoll(request));
  return { requests: isAsRecorded ? recorded : regrouped(length, isShared), isShared };
}
