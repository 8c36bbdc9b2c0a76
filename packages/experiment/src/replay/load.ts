import type { Lane } from "../inference/lanes.ts";
import type { Pacing } from "../inference/pacing.ts";
import type { Program, Reading } from "../inference/program.ts";
import { issueTimeAt } from "../inference/requests.ts";

/** Half, all or double what was recorded. */
export type Load = 0.5 | 1 | 2;

/** A lane, or a part of one, as a run plays it. */
export interface Part extends Lane, Pacing {
  /** Its lane's index. */
  readonly lane: number;
  /** Subtracted from its recorded times. */
  readonly originNs: number;
  /** Scales its window and its schedule's rate. */
  readonly scale: number;
}

/**
 * Double the load plays each lane's two halves side by side. Half the load leaves out every other
 * lane; a lane that is most of the load keeps half as many in flight instead.
 */
export function partsAt(load: Load, { requests, lanes }: Program, { pacings }: Reading): Part[] {
  const issuedAt = issueTimeAt(requests, lanes.byIssue);
  const sizeOf = ({ first, end }: Lane): number => end - first;
  // Lanes are numbered as they begin.
  const originNs = issuedAt(0);
  const parts = lanes.list.map(
    (each, lane): Part => ({ ...each, ...(pacings[lane] as Pacing), lane, originNs, scale: 1 }),
  );
  if (load === 1) return parts;
  if (load === 0.5) {
    const kept = parts
      .toSorted((a, b) => sizeOf(b) - sizeOf(a))
      .filter((_, rank) => rank % 2 === 0);
    const share = kept.reduce((sum, part) => sum + sizeOf(part), 0) / lanes.byIssue.length;
    return share <= 0.7 ? kept : parts.map((part) => ({ ...part, scale: load }));
  }
  const halfNs = Math.floor(((requests.completedNs.at(-1) as number) - originNs) / 2);
  return parts
    .flatMap((part) => {
      let middle = part.first;
      while (middle < part.end && issuedAt(middle) < originNs + halfNs) middle++;
      return [
        { ...part, end: middle },
        { ...part, first: middle, originNs: originNs + halfNs },
      ];
    })
    .filter((part) => sizeOf(part) > 0);
}
