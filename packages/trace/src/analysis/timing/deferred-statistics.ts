import type { SourceEvent } from "../../recordings/source-events.ts";
import { EventTape } from "./event-tape.ts";
import { SourceStatistics, type StatisticsOptions } from "./source-statistics.ts";

/** About the most that one source's statistics take. */
const LONGEST_TAPE_BYTES: number = 2 ** 21;

/**
 * Keeps a source's events in place of its statistics, for as long as they take less room. So the
 * statistics of thousands of sources are made one after another, and never fill memory together.
 */
export class DeferredStatistics {
  interrupts: number = 0;
  readonly #options: StatisticsOptions;
  #kept: EventTape | SourceStatistics = new EventTape();

  constructor(options: StatisticsOptions) {
    this.#options = options;
  }

  add(event: SourceEvent): void {
    if (event.kind === "interrupt") this.interrupts++;
    const kept = this.#kept;
    if (kept instanceof SourceStatistics) kept.add(event);
    else {
      kept.record(event);
      if (kept.bytes > LONGEST_TAPE_BYTES) this.#kept = played(kept, this.#options);
    }
  }

  /** Hands over the statistics, and keeps nothing. They may lack the activity unless it is wanted. */
  take(wantsActivity: boolean): SourceStatistics {
    const kept = this.#kept;
    this.#kept = new EventTape();
    if (kept instanceof SourceStatistics) return kept;
    return played(kept, { ...this.#options, activity: this.#options.activity && wantsActivity });
  }
}

function played(tape: EventTape, options: StatisticsOptions): SourceStatistics {
  const statistics = new SourceStatistics(options);
  tape.play((event) => statistics.add(event));
  return statistics;
}
