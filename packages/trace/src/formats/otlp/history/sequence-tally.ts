import { counted } from "../../../diagnostics/wording.ts";

const BLOCK_NUMBERS: number = 1024;

/** Counts the gaps in one CQ's sequence numbers. Each span has a number, and so has each poll. */
export class SequenceTally {
  highest: number = -1;
  /** Whether a span says that the CQ, or its trace, has ended. */
  hasEnd: boolean = false;
  #distinct: number = 0;
  /** A bit for each number. */
  readonly #blocks: Map<number, Uint8Array> = new Map();

  add(number: number | undefined): void {
    if (number === undefined || number < 0) return;
    const [index, bit] = [Math.floor(number / BLOCK_NUMBERS), number % BLOCK_NUMBERS];
    const block = this.#blocks.get(index) ?? new Uint8Array(BLOCK_NUMBERS / 8);
    const byte = block[bit >> 3] as number;
    if (byte & (1 << (bit & 7))) return;
    block[bit >> 3] = byte | (1 << (bit & 7));
    this.#blocks.set(index, block);
    this.#distinct++;
    this.highest = Math.max(this.highest, number);
  }

  /** What the CQ lacks, if anything. A trace without a run id may be of a release that marked no end. */
  lack(runId: string | undefined): string | undefined {
    if (!this.hasEnd && runId !== undefined) return "lacks its last spans";
    const missing = this.highest + 1 - this.#distinct;
    if (missing <= 0) return undefined;
    return this.hasEnd
      ? `lacks ${missing.toLocaleString("en-US")} of its ${counted(this.highest + 1, "event")}`
      : "lacks some spans";
  }
}
