import type { SourceSink } from "../../recordings/source-events.ts";
import { sortIndexes } from "../../time/sort-indexes.ts";
import type { TimeScale } from "../../time/timeline.ts";
import type { Timestamp } from "../../time/timestamp.ts";
import { ABSENT, KIND, pollOf, type Row, toEvent } from "./span-rows.ts";

/** Each span is stored as its start and its sequence number, then its row. */
const SECONDS: number = 0;
const NANOSECONDS: number = 1;
const SEQUENCE: number = 2;
const ROW: number = 3;
const WIDTH: number = 8;

/**
 * One CQ's spans, which come in any order, and their replay in the order in which things happened.
 * Span n has two moments: 2n is its own event, and 2n + 1 the poll that took a completion.
 */
export class CqHistory {
  #cells: Float64Array = new Float64Array(16 * WIDTH);
  #count: number = 0;

  add(start: Timestamp, sequence: number, row: Row): void {
    const at = this.#count++ * WIDTH;
    if (at === this.#cells.length) {
      const grown = new Float64Array(Math.ceil(this.#count * 1.5) * WIDTH);
      grown.set(this.#cells);
      this.#cells = grown;
    }
    this.#cells[at + SECONDS] = start.seconds;
    this.#cells[at + NANOSECONDS] = start.nanoseconds;
    this.#cells[at + SEQUENCE] = sequence;
    this.#cells.set(row, at + ROW);
  }

  /** Returns how many spans it left out because they repeat another, as a retried export does. */
  replay(scale: TimeScale, sink: SourceSink): number {
    const { moments, timesNs, sequences } = this.#order(scale);
    let repeats = 0;
    const isRepeatAt = (at: number): boolean =>
      at > 0 && this.#isRepeat(moments[at] as number, moments[at - 1] as number);
    let count = 0;
    let pollStart = 0;
    moments.forEach((moment, at) => {
      const atNs = timesNs[moment] as number;
      if (!isPoll(moment)) {
        if (isRepeatAt(at)) repeats++;
        else sink(toEvent(this.#row(moment >>> 1), atNs));
        pollStart = at + 1;
        return;
      }
      if (!isRepeatAt(at)) count++;
      const next = moments[at + 1] ?? 0;
      if (isPoll(next) && timesNs[next] === atNs && sequences[next] === sequences[moment]) return;
      sink({ kind: "polled", atNs, count });
      for (; pollStart <= at; pollStart++) {
        if (isRepeatAt(pollStart)) continue;
        const completion = (moments[pollStart] as number) >>> 1;
        const [, latencyNs] = this.#row(completion);
        sink({ kind: "handled", atNs: (timesNs[2 * completion] as number) + latencyNs, latencyNs });
      }
      count = 0;
    });
    return repeats;
  }

  #order(scale: TimeScale): {
    moments: Uint32Array;
    timesNs: Float64Array;
    sequences: Float64Array;
  } {
    const timesNs = new Float64Array(2 * this.#count);
    const sequences = new Float64Array(2 * this.#count);
    const moments = new Uint32Array(2 * this.#count);
    let length = 0;
    const note = (moment: number, atNs: number, sequence: number): void => {
      moments[length++] = moment;
      timesNs[moment] = atNs;
      sequences[moment] = sequence;
    };
    for (let span = 0; span < this.#count; span++) {
      const startNs = scale(this.#cell(span, SECONDS), this.#cell(span, NANOSECONDS));
      if (startNs === undefined) continue;
      const row = this.#row(span);
      const [kind, durationNs] = row;
      const atNs = kind === KIND.interrupt ? startNs + durationNs : startNs;
      note(2 * span, atNs, this.#cell(span, SEQUENCE));
      const poll = pollOf(row);
      if (!poll) continue;
      // A poll without a number still comes after the placement of what it took.
      const sequence = poll.sequence === ABSENT ? Number.MAX_SAFE_INTEGER : poll.sequence;
      note(2 * span + 1, startNs + poll.queuedNs, sequence);
    }
    const kindOf = (moment: number): number =>
      isPoll(moment) ? KIND.polled : this.#cell(moment >>> 1, ROW);
    const compare = (a: number, b: number): number =>
      (timesNs[a] as number) - (timesNs[b] as number) ||
      (sequences[a] as number) - (sequences[b] as number) ||
      kindOf(a) - kindOf(b) ||
      (isPoll(a) ? compare(a - 1, b - 1) : 0);
    return { moments: sortIndexes(moments.subarray(0, length), compare), timesNs, sequences };
  }

  /** Without a sequence number, two equal spans may be two events. */
  #isRepeat(moment: number, previous: number): boolean {
    const span = moment >>> 1;
    if (isPoll(moment) !== isPoll(previous) || this.#cell(span, SEQUENCE) === ABSENT) return false;
    for (let column = 0; column < WIDTH; column++) {
      if (this.#cell(span, column) !== this.#cell(previous >>> 1, column)) return false;
    }
    return true;
  }

  #cell(span: number, column: number): number {
    return this.#cells[span * WIDTH + column] as number;
  }

  #row(span: number): Row {
    const cell = (index: number): number => this.#cell(span, ROW + index);
    return [cell(0), cell(1), cell(2), cell(3), cell(4)];
  }
}

function isPoll(moment: number): boolean {
  return (moment & 1) === 1;
}
