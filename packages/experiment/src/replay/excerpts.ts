import { totalDepth } from "../inference/lanes.ts";
import type { Program } from "../inference/program.ts";
import { issueTimeAt } from "../inference/requests.ts";
import { unevenShare } from "../numbers/sample.ts";

/** The requests that a recording issues from one time up to another. A run plays its excerpts with no gap. */
export interface Excerpt {
  readonly fromNs: number;
  readonly toNs: number;
}

const SAMPLE_EXCERPTS = 16;
/** Each excerpt fills the clients' windows this many times, so that its ends count for little. */
const FEWEST_WINDOWS = 16;
/** A larger sample would spare too little. */
const LARGEST_SHARE = 0.25;

export function wholeOf({ requests, lanes }: Program): Excerpt[] {
  // Lanes are numbered as they begin.
  const fromNs = issueTimeAt(requests, lanes.byIssue)(0);
  return [{ fromNs, toNs: (requests.completedNs.at(-1) as number) + 1 }];
}

/**
 * About `size` requests, or more for a deep window: an excerpt from each equal share of the
 * requests, beginning with the first. Null if the recording is too short to gain by it.
 */
export function sampleOf(program: Program, size: number): Excerpt[] | null {
  const { completedNs } = program.requests;
  const length = Math.max(size / SAMPLE_EXCERPTS, FEWEST_WINDOWS * totalDepth(program.lanes));
  const stride = completedNs.length / SAMPLE_EXCERPTS;
  if (length > LARGEST_SHARE * stride) return null;
  const [{ fromNs: originNs }] = wholeOf(program) as [Excerpt];
  const timeAt = (rank: number): number =>
    rank === 0 ? originNs : (completedNs[Math.floor(rank)] as number);
  const excerpts = Array.from({ length: SAMPLE_EXCERPTS }, (_, index) => {
    const first = stride * index + (stride - length) * unevenShare(index);
    return { fromNs: timeAt(first), toNs: timeAt(first + length) };
  });
  // Under a coarse clock, an excerpt can fall within one tick.
  return excerpts.every(({ fromNs, toNs }) => fromNs < toNs) ? excerpts : null;
}

/** The first and the second half of their time. */
export function halvesOf(excerpts: readonly Excerpt[]): Excerpt[][] {
  const lengthNs = excerpts.reduce((sum, { fromNs, toNs }) => sum + toNs - fromNs, 0);
  let leftNs = Math.floor((lengthNs - 1) / 2);
  const halves: [Excerpt[], Excerpt[]] = [[], []];
  for (const { fromNs, toNs } of excerpts) {
    const cutNs = Math.min(toNs, fromNs + leftNs);
    halves[0].push({ fromNs, toNs: cutNs });
    halves[1].push({ fromNs: cutNs, toNs });
    leftNs -= cutNs - fromNs;
  }
  return halves;
}
