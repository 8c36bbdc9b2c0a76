import { MAX_PSN_GAPS } from "../../../../diagnostics/limits.ts";

/** No sender goes back this many packets, and no capture lacks them. A PSN so far off begins a new connection. */
const FURTHEST_JUMP: number = 2 ** 20;

/** An assumption: twice the longest timeout in common use, which is 4.096 µs × 2^20. */
const LONGEST_SILENCE_SECONDS: number = 9;

/** How far one packet sequence number lies ahead of another. They wrap at 2^24. */
export function psnAhead(psn: number, of: number): number {
  return ((psn - of) << 8) >> 8;
}

/** PSNs that have not come. Those after a read request are no loss, since its response may use them. */
type Gap = [first: number, last: number, isExplained: boolean];

const lossIn = (gaps: readonly Gap[]): number =>
  gaps.reduce((sum, [first, last, isExplained]) => (isExplained ? sum : sum + last - first + 1), 0);

/**
 * Knows the PSNs that have come, as the highest and the gaps below it. A packet that was lost before
 * the capture point comes only as a retransmission, so being behind does not make it a repeat.
 */
export class SeenPsns {
  /** Counted on past each wrap. */
  #highest: number | undefined;
  /** Whether a gap after the highest would be no loss. */
  #mayJump: boolean = false;
  #gaps: Gap[] = [];
  /** In the gaps that are no longer kept. */
  #earlierLoss: number = 0;
  #lastSeconds: number = 0;

  /** How many packets were sent, by the numbers around them, and never came. */
  get lost(): number {
    return this.#earlierLoss + lossIn(this.#gaps);
  }

  /** `add`, for a packet. After a long silence, an old PSN is of a new connection. */
  arrive(psn: number, isRead: boolean, seconds: number): boolean {
    const silence = seconds - this.#lastSeconds;
    this.#lastSeconds = seconds;
    if (silence > LONGEST_SILENCE_SECONDS) this.#highest = undefined;
    // A program that is started again may get the same queue pair, and draws a new first PSN.
    this.#mayJump ||= silence > 0;
    return this.add(psn, isRead);
  }

  /** Returns false for a PSN that has come before. */
  add(psn: number, isRead: boolean): boolean {
    const highest = this.#highest;
    const ahead = psnAhead(psn, highest ?? psn);
    if (highest === undefined || Math.abs(ahead) > FURTHEST_JUMP) {
      this.#earlierLoss = this.lost;
      this.#highest = psn;
      this.#mayJump = isRead;
      this.#gaps = [[Number.NEGATIVE_INFINITY, psn - 1, true]];
      return true;
    }
    const number = highest + ahead;
    const gaps = this.#gaps;
    if (ahead > 0) {
      if (ahead > 1) gaps.push([highest + 1, number - 1, this.#mayJump]);
      this.#highest = number;
      this.#mayJump = isRead;
    } else {
      const index = gaps.findLastIndex(([first]) => first <= number);
      const gap = gaps[index];
      if (!gap || gap[1] < number) return false;
      const rest: Gap[] = [
        [gap[0], number - 1, gap[2]],
        [number + 1, gap[1], isRead || gap[2]],
      ];
      gaps.splice(index, 1, ...rest.filter(([first, last]) => first <= last));
    }
    if (gaps.length > MAX_PSN_GAPS) this.#earlierLoss += lossIn(gaps.splice(0, 1));
    return true;
  }
}
