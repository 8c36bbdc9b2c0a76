import type { Diagnostics } from "../diagnostics/diagnostics.ts";
import { MAX_EVENTS, MAX_SOURCES } from "../diagnostics/limits.ts";
import { counted } from "../diagnostics/wording.ts";
import { sortIndexes } from "../time/sort-indexes.ts";
import { Timeline } from "../time/timeline.ts";
import { NS_PER_SECOND, type Timestamp } from "../time/timestamp.ts";
import { SourceNames } from "./source-names.ts";

/** One line of a recording as numbers. Each format gives `kind` and the values their meaning. */
export interface Fields {
  readonly kind: number;
  /** From `EventLog.sources`. */
  readonly source: number;
  readonly values: readonly [number, number, number];
}

export interface Entry extends Fields {
  /** From the earliest entry. */
  readonly atNs: number;
}

// A record is seconds, nanoseconds, kind and source as one number, and three values.
const WIDTH: number = 6;
const BLOCK_LENGTH: number = 2 ** 13;
/** A gap this many times as long as the rest of a recording is unlikely to be real. */
const SUSPECT_RATIO: number = 1000;
const SUSPECT_GAP_NS: number = 60 * NS_PER_SECOND;

/** Holds a text recording's events outside the heap, and gives them back in order of time. */
export class EventLog {
  readonly sources: SourceNames;
  readonly #diagnostics: Diagnostics;
  /** Judges which times are wild, and reports those and the ones out of order. */
  readonly #timeline: Timeline;
  readonly #blocks: Float64Array[] = [];
  #length: number = 0;
  #isSorted: boolean = true;

  constructor(diagnostics: Diagnostics) {
    this.#diagnostics = diagnostics;
    this.sources = new SourceNames(diagnostics, (name) => name.normalize().toLowerCase());
    this.#timeline = new Timeline(diagnostics);
  }

  add(time: Timestamp, line: number, { kind, source, values }: Fields): void {
    if (this.#length >= MAX_EVENTS) throw this.#diagnostics.tooMany(MAX_EVENTS, "event", line);
    this.#timeline.add(time, line);
    const index = this.#length++;
    const start = (index % BLOCK_LENGTH) * WIDTH;
    if (start === 0) this.#blocks.push(new Float64Array(BLOCK_LENGTH * WIDTH));
    const block = this.#blocks.at(-1) as Float64Array;
    block[start] = time.seconds;
    block[start + 1] = time.nanoseconds;
    block[start + 2] = kind * MAX_SOURCES + source;
    [block[start + 3], block[start + 4], block[start + 5]] = values;
    if (index > 0 && this.#between(index - 1, index) < 0) this.#isSorted = false;
  }

  /** Entries of the same time keep the file's order. Wild ones are left out. */
  *sorted(): Generator<Entry> {
    const timesNs = this.#timeline.finish();
    if (!timesNs) return;
    this.#noteStrays(timesNs);
    const order = this.#densest(this.#order(), timesNs.length);
    for (const index of order) {
      const code = this.#field(index, 2);
      yield {
        atNs: this.#between(order[0] as number, index),
        kind: Math.floor(code / MAX_SOURCES),
        source: code % MAX_SOURCES,
        values: [this.#field(index, 3), this.#field(index, 4), this.#field(index, 5)],
      };
    }
  }

  #order(): Uint32Array {
    const order = new Uint32Array(this.#length).map((_, index) => index);
    return this.#isSorted ? order : sortIndexes(order, (a, b) => this.#between(b, a));
  }

  /** The run of `length` entries that spans the least time. */
  #densest(order: Uint32Array, length: number): Uint32Array {
    const spanFrom = (start: number): number =>
      this.#between(order[start] as number, order[start + length - 1] as number);
    let best = 0;
    for (let start = 1; start + length <= order.length; start++)
      if (spanFrom(start) < spanFrom(best)) best = start;
    return order.subarray(best, best + length);
  }

  /** Times within the clock's reach can be wild too, but may be real, so they are only named. */
  #noteStrays(timesNs: Float64Array): void {
    const few = Math.ceil(timesNs.length / 100);
    if (timesNs.length < 10) return;
    const coreNs = (timesNs.at(-1 - few) as number) - (timesNs[few] as number);
    const strayNs = (timesNs.at(-1) as number) - coreNs;
    if (strayNs < Math.max(SUSPECT_GAP_NS, SUSPECT_RATIO * coreNs)) return;
    this.#diagnostics.warn(
      `A few times lie ${counted(Math.round(strayNs / NS_PER_SECOND), "second")} from the rest, and may be wrong. They were kept, so the recording may look longer, and its rate lower, than they were.`,
    );
  }

  #between(from: number, to: number): number {
    const seconds = this.#field(to, 0) - this.#field(from, 0);
    return seconds * NS_PER_SECOND + (this.#field(to, 1) - this.#field(from, 1));
  }

  #field(index: number, field: number): number {
    const block = this.#blocks[Math.floor(index / BLOCK_LENGTH)] as Float64Array;
    return block[(index % BLOCK_LENGTH) * WIDTH + field] as number;
  }
}
