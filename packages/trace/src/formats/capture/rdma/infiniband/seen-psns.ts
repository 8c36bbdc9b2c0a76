import { MAX_PSN_GAPS } from "../../../../diagnostics/limits.ts";

/** No sender goes back this many packets. A PSN so far behind begins a new connection. */
const FURTHEST_RETRANSMISSION: number = 2 ** 20;

/** An assumption: twice the longest timeout in common use, which is 4.096 µs × 2^20. */
const LONGEST_SILENCE_SECONDS: number = 9;

/** How far one packet sequence number lies ahead of another. They wrap at 2^24. */
export function psnAhead(psn: number, of: number): number {
  return ((psn - of) << 8) >> 8;
}

/**
 * Knows the PSNs that have come, as the highest and the gaps below it. A packet that was lost before
 * the capture point comes only as a retransmission, so being behind does not make it a repeat.
 */
export class SeenPsns {
  /** Counted on past each wrap. */
  #highest: number | undefined;
  #gaps: [first: number, last: number][] = [];
  #lastSeconds: number = 0;

  /** `add`, for a packet. After a long silence, an old PSN is of a new connection. */
  arrive(psn: number, seconds: number): boolean {
    const isLate = seconds - this.#lastSeconds > LONGEST_SILENCE_SECONDS;
    this.#lastSeconds = seconds;
    if (isLate) this.#highest = undefined;
    return this.add(psn);
  }

  /** Returns false for a PSN that has come before. */
  add(psn: number): boolean {
    const highest = this.#highest;
    const ahead = highest === undefined ? Number.NEGATIVE_INFINITY : psnAhead(psn, highest);
    if (highest === undefined || ahead < -FURTHEST_RETRANSMISSION) {
      this.#highest = psn;
      this.#gaps = [[Number.NEGATIVE_INFINITY, psn - 1]];
      return true;
    }
    const number = highest + ahead;
    const gaps = this.#gaps;
    if (ahead > 0) {
      this.#highest = number;
      if (ahead > 1) gaps.push([highest + 1, number - 1]);
    } else {
      const index = gaps.findLastIndex(([first]) => first <= number);
      const gap = gaps[index];
      if (!gap || gap[1] < number) return false;
      const rest: typeof gaps = [
        [gap[0], number - 1],
        [number + 1, gap[1]],
      ];
      gaps.splice(index, 1, ...rest.filter(([first, last]) => first <= last));
    }
    if (gaps.length > MAX_PSN_GAPS) gaps.shift();
    return true;
  }
}
