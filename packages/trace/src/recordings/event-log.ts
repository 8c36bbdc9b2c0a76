import type { Diagnostics } from "../diagnostics/diagnostics.ts";
import { MAX_EVENTS } from "../diagnostics/limits.ts";
import { counted } from "../diagnostics/wording.ts";
import { Timeline } from "../time/timeline.ts";
import { NS_PER_SECOND, type Timestamp } from "../time/timestamp.ts";
import { type Entry, EntrySorter, type Fields } from "./entry-sorter.ts";
import { SourceNames } from "./source-names.ts";

/** A gap this many times as long as the rest of a recording is unlikely to be real. */
const SUSPECT_RATIO: number = 1000;
const SUSPECT_GAP_NS: number = 60 * NS_PER_SECOND;

/** Holds a text recording's events outside the heap, and gives them back in order of time. */
export class EventLog {
  readonly sources: SourceNames;
  readonly #diagnostics: Diagnostics;
  /** Judges which times are wild, and reports those and the ones out of order. */
  readonly #timeline: Timeline;
  /** For each era of the timeline. */
  readonly #sorters: EntrySorter[] = [];
  #length: number = 0;

  constructor(diagnostics: Diagnostics) {
    this.#diagnostics = diagnostics;
    this.sources = new SourceNames(diagnostics, (name) => name.normalize().toLowerCase());
    this.#timeline = new Timeline(diagnostics, { keepsTimes: false });
  }

  add(time: Timestamp, line: number, fields: Fields): void {
    if (++this.#length > MAX_EVENTS) throw this.#diagnostics.tooMany(MAX_EVENTS, "event", line);
    const era = this.#timeline.add(time, line);
    this.#sorters[era] ??= new EntrySorter();
    this.#sorters[era].add(this.#timeline.offsetNs(era, time), fields);
  }

  /** Entries of the same time keep the file's order. Wild ones are left out. */
  drain(take: (entry: Entry) => void): void {
    const era = this.#timeline.finishAsEra();
    if (era === undefined) return;
    const sorter = this.#sorters[era] as EntrySorter;
    const { count } = sorter;
    const few = Math.ceil(count / 100);
    const times = { coreStartNs: 0, coreEndNs: 0, endNs: 0 };
    let rank = 0;
    sorter.drain((entry) => {
      if (rank === few) times.coreStartNs = entry.atNs;
      if (++rank === count - few) times.coreEndNs = entry.atNs;
      times.endNs = entry.atNs;
      take(entry);
    });
    if (count >= 10) this.#noteStrays(times.coreEndNs - times.coreStartNs, times.endNs);
  }

  /** Times within the clock's reach can be wild too, but may be real, so they are only named. */
  #noteStrays(coreNs: number, spanNs: number): void {
    const strayNs = spanNs - coreNs;
    if (strayNs < Math.max(SUSPECT_GAP_NS, SUSPECT_RATIO * coreNs)) return;
    this.#diagnostics.warn(
      `A few times lie ${counted(Math.round(strayNs / NS_PER_SECOND), "second")} from the rest, and may be wrong. They were kept, so the recording may look longer, and its rate lower, than they were.`,
    );
  }
}
