import type { Lane } from "../inference/lanes.ts";
import type { Pacing } from "../inference/pacing.ts";
import type { Program, Reading } from "../inference/program.ts";
import { issueTimeAt } from "../inference/requests.ts";
import { type Excerpt, halvesOf } from "./excerpts.ts";

/** Half, all or double what was recorded. */
export type Load = 0.5 | 1 | 2;

/** A lane's places within one excerpt. There is at least one. */
export interface Stretch extends Pick<Lane, "first" | "end"> {
  /** Subtracted from its recorded times. */
  readonly originNs: number;
  /** The excerpt's length. A longer pause began outside it. */
  readonly lengthNs: number;
}

/** A lane, or some of it, as a run plays it. */
export interface Part extends Lane, Pacing {
  /** Its lane's index. */
  readonly lane: number;
  readonly stretches: readonly Stretch[];
  /** The requests in its stretches. */
  readonly size: number;
  /** When its first and last requests are issued at the recorded pace, from the start of the run. */
  readonly firstNs: number;
  readonly lastNs: number;
  /** Scales its window and its schedule's rate. */
  readonly scale: number;
}

export function sizeOf(parts: readonly Part[]): number {
  return parts.reduce((sum, { size }) => sum + size, 0);
}

/**
 * Double the load plays each lane's two halves side by side. Half the load leaves out every other
 * lane; a lane that is most of the load keeps half as many in flight instead.
 */
export function partsAt(
  load: Load,
  { requests, lanes }: Program,
  { pacings }: Reading,
  excerpts: readonly Excerpt[],
): Part[] {
  const issuedAt = issueTimeAt(requests, lanes.byIssue);
  const sideBySide = load === 2 ? halvesOf(excerpts) : [excerpts];
  const parts = lanes.list.flatMap((each, lane) =>
    sideBySide.flatMap((played): Part[] => {
      const stretches = stretchesOf(each, played, issuedAt);
      const [head, tail] = [stretches[0], stretches.at(-1)];
      if (!head || !tail) return [];
      const extent = {
        size: stretches.reduce((sum, { first, end }) => sum + end - first, 0),
        firstNs: issuedAt(head.first) - head.originNs,
        lastNs: issuedAt(tail.end - 1) - tail.originNs,
      };
      return [{ ...each, ...(pacings[lane] as Pacing), ...extent, lane, stretches, scale: 1 }];
    }),
  );
  if (load !== 0.5) return parts;
  const kept = parts.toSorted((a, b) => b.size - a.size).filter((_, rank) => rank % 2 === 0);
  const share = sizeOf(kept) / sizeOf(parts);
  return share <= 0.7 ? kept : parts.map((part) => ({ ...part, scale: load }));
}

function stretchesOf(
  lane: Lane,
  excerpts: readonly Excerpt[],
  issuedAt: (place: number) => number,
): Stretch[] {
  function placeFrom(timeNs: number): number {
    let { first, end } = lane;
    while (first < end) {
      const middle = (first + end) >>> 1;
      if (issuedAt(middle) < timeNs) first = middle + 1;
      else end = middle;
    }
    return first;
  }
  let playedNs = 0;
  return excerpts.flatMap(({ fromNs, toNs }) => {
    const [first, end, originNs] = [placeFrom(fromNs), placeFrom(toNs), fromNs - playedNs];
    playedNs += toNs - fromNs;
    return first < end ? [{ first, end, originNs, lengthNs: toNs - fromNs }] : [];
  });
}
