import type { Diagnostics } from "../diagnostics/diagnostics.ts";
import { MAX_ARRIVALS, MAX_SPAN_NS, MAX_WILD_GROUPS } from "../diagnostics/limits.ts";
import { counted } from "../diagnostics/wording.ts";
import { ColumnStore } from "./column-store.ts";
import { NS_PER_SECOND, type Timestamp } from "./timestamp.ts";

const SECONDS_PER_DAY: number = 86_400;
const SPAN_LIMIT: string = `the clock's limit of 2^53 ns (${Math.floor(MAX_SPAN_NS / NS_PER_SECOND / SECONDS_PER_DAY)} days)`;

/** Gives a recorded time in nanoseconds from the earliest, or undefined for a wild one. */
export type TimeScale = (seconds: number, nanoseconds: number) => number | undefined;

/** Times that are near enough to each other to be held exactly, as offsets from the first. */
class Era {
  readonly store: ColumnStore<Float64Array> | undefined;
  // NaN makes V8 hold these as doubles at once. It would otherwise recompile the reader at 2^31 ns.
  readonly originSeconds: number = Number.NaN;
  readonly originNanoseconds: number = Number.NaN;
  earliestNs: number = Number.NaN;
  latestNs: number = Number.NaN;
  readonly firstLine: number;
  count: number = 0;
  lateCount: number = 0;
  firstLateLine: number = 0;

  constructor(origin: Timestamp, line: number, keepsTimes: boolean) {
    this.store = keepsTimes ? new ColumnStore(Float64Array) : undefined;
    this.originSeconds = origin.seconds;
    this.originNanoseconds = origin.nanoseconds;
    this.earliestNs = 0;
    this.latestNs = 0;
    this.firstLine = line;
  }

  offsetNs(seconds: number, nanoseconds: number): number {
    return (seconds - this.originSeconds) * NS_PER_SECOND + (nanoseconds - this.originNanoseconds);
  }

  /** Returns false, and keeps nothing, if the time would stretch the era too far. */
  add(time: Timestamp, line: number): boolean {
    const offsetNs = this.offsetNs(time.seconds, time.nanoseconds);
    if (offsetNs >= this.latestNs) {
      if (offsetNs - this.earliestNs > MAX_SPAN_NS) return false;
      this.latestNs = offsetNs;
    } else {
      if (this.latestNs - offsetNs > MAX_SPAN_NS) return false;
      if (offsetNs < this.earliestNs) this.earliestNs = offsetNs;
      if (this.lateCount++ === 0) this.firstLateLine = line;
    }
    // Adding 0 turns -0 into 0.
    this.store?.push(offsetNs + 0);
    this.count++;
    return true;
  }
}

function drain({ store, earliestNs }: Era, sorts: boolean): Float64Array {
  const timesNs = (store as ColumnStore<Float64Array>).drain(sorts);
  if (earliestNs === 0) return timesNs;
  for (let at = 0; at < timesNs.length; at++) timesNs[at] = (timesNs[at] as number) - earliestNs;
  return timesNs;
}

interface TimelineOptions {
  /** What to do about a file that spans too long. */
  readonly spanRemedy?: string;
  /** False for a reader that keeps the times itself, and ends with `finishAsScale` or `finishAsEra`. */
  readonly keepsTimes?: boolean;
}

/**
 * Turns recorded times into sorted nanoseconds from the earliest. The first time may itself be
 * the wild one, so far-off times gather in eras of their own, and the largest is the recording.
 */
export class Timeline {
  readonly #diagnostics: Diagnostics;
  readonly #spanRemedy: string;
  readonly #keepsTimes: boolean;
  readonly #eras: Era[] = [];
  #count: number = 0;
  #roundedCount: number = 0;

  constructor(
    diagnostics: Diagnostics,
    { spanRemedy = "Use a part of the file.", keepsTimes = true }: TimelineOptions = {},
  ) {
    this.#spanRemedy = spanRemedy;
    this.#keepsTimes = keepsTimes;
    this.#diagnostics = diagnostics;
  }

  /** Returns the number of the era that took the time. */
  add(time: Timestamp, line: number): number {
    if (++this.#count > MAX_ARRIVALS)
      throw this.#diagnostics.tooMany(MAX_ARRIVALS, "arrival", line);
    if (time.isRounded) this.#roundedCount++;
    const eras = this.#eras;
    for (let at = 0; at < eras.length; at++) if ((eras[at] as Era).add(time, line)) return at;
    if (eras.length > MAX_WILD_GROUPS) throw this.#spanError();
    const era = new Era(time, line, this.#keepsTimes);
    era.add(time, line);
    return eras.push(era) - 1;
  }

  /** A time on the scale of the era that took it. */
  offsetNs(era: number, time: Timestamp): number {
    return (this.#eras[era] as Era).offsetNs(time.seconds, time.nanoseconds);
  }

  /** Undefined if no time was added. */
  finish(): Float64Array | undefined {
    const era = this.finishAsEra();
    const main = era === undefined ? undefined : this.#eras[era];
    return main && drain(main, main.lateCount > 0);
  }

  /** In place of `finish`, for a reader that sorts the times itself: the era that is the recording. */
  finishAsEra(): number | undefined {
    const main = this.#mainEra();
    if (!main) return undefined;
    if (main.lateCount > 0) {
      this.#diagnostics.warn(
        `Sorted ${counted(main.lateCount, "time")} that came out of order, starting at ${this.#diagnostics.place(main.firstLateLine)}.`,
      );
    }
    this.#warnOfRounding();
    return this.#eras.indexOf(main);
  }

  /** In place of `finish`, for a reader that keeps more beside each time, era by era. */
  finishUnsorted(): { era: number; timesNs: Float64Array } | undefined {
    const main = this.#mainEra();
    this.#warnOfRounding();
    return main && { era: this.#eras.indexOf(main), timesNs: drain(main, false) };
  }

  /** In place of `finish`, for a reader that keeps the times itself. */
  finishAsScale(): TimeScale {
    const main = this.#mainEra();
    return (seconds, nanoseconds) => {
      if (!main) return undefined;
      const offsetNs = main.offsetNs(seconds, nanoseconds);
      const isWild = offsetNs < main.earliestNs || offsetNs > main.latestNs;
      return isWild ? undefined : offsetNs - main.earliestNs;
    };
  }

  #warnOfRounding(): void {
    this.#diagnostics.warnOf(this.#roundedCount, "time", "Rounded # to the nearest nanosecond.");
  }

  #mainEra(): Era | undefined {
    const [main] = this.#eras.toSorted((a, b) => b.count - a.count);
    if (main) this.#reportWild(main);
    return main;
  }

  #reportWild(main: Era): void {
    const wild = this.#eras.find((era) => era !== main);
    if (!wild) return;
    const days = Math.abs(wild.originSeconds - main.originSeconds) / SECONDS_PER_DAY;
    const wildCount = this.#count - main.count;
    // Times that run on from the rest, or are as many, are a long recording or a wrong unit.
    const fillsClock = main.latestNs - main.earliestNs > MAX_SPAN_NS / 2;
    if (fillsClock || wildCount >= main.count) throw this.#spanError();
    const distance =
      days < 730 ? counted(Math.round(days), "day") : counted(Math.round(days / 365.25), "year");
    this.#diagnostics.damaged(
      `This time is ${distance} away from the rest, past ${SPAN_LIMIT}. The file has ${counted(wildCount, "such stray time")}.`,
      wild.firstLine,
      "wild time",
      wildCount,
    );
  }

  #spanError(): Error {
    return this.#diagnostics.error(
      `With this time, the file spans more than ${SPAN_LIMIT}. ${this.#spanRemedy}`,
      this.#eras[1]?.firstLine,
    );
  }
}
