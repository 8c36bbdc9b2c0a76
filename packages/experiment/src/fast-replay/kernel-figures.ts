import { Distribution } from "@ndkpi/trace/internal";
import type { Moderation } from "@ndkpi/types";
import type { Assumptions } from "../machine/setup.ts";
import { plainFigures } from "../measurement/figures.ts";
import type { Figures } from "../measurement/result.ts";
import { recordedLatencies } from "../replay/open-responses.ts";
import type { CheckedRecording } from "../workloads/workload.ts";
import { type Consumer, LatencyRecorder } from "./consumers.ts";
import { runUnderDim } from "./dim-kernel.ts";
import { longestOf } from "./dpc-lengths.ts";
import { KernelRun } from "./kernel.ts";

/** A run, or the start of one, and what it measured. */
interface Measured {
  readonly run: KernelRun;
  readonly latency: Distribution;
  readonly response: Distribution;
}

/** A table of counts pays only while it fits the processor's cache, and is shorter than the replay. */
const LONGEST_COUNTED_NS = 2 ** 18;

/** The figures of one replay under one setting after another. Settings that must run the same share a run. */
export class KernelFigures {
  readonly #recordedNs: ((request: number) => number) | null;
  readonly #timesNs: Float64Array;
  readonly #machine: Assumptions;
  readonly #countsByNs: Uint32Array;
  /** By interval: a run in which only the timer fired. Any count above its fullest window runs the same. */
  readonly #timed = new Map<number, { mostTally: number; figures: Figures }>();
  /** The latest count's run, up to the last window, which that count cannot fill. */
  #counted: (Measured & { readonly count: number }) | undefined;

  /** `timesNs` are the recording's, at the speed of the replay. */
  constructor(recording: CheckedRecording, timesNs: Float64Array, machine: Assumptions) {
    this.#recordedNs = recordedLatencies(recording);
    this.#timesNs = timesNs;
    this.#machine = machine;
    this.#countsByNs = new Uint32Array(Math.min(timesNs.length >> 2, LONGEST_COUNTED_NS));
  }

  of(moderation: Moderation): Figures {
    const { intervalUs, count } = moderation;
    const timed = this.#timed.get(intervalUs);
    if (timed && count > timed.mostTally) return timed.figures;

    const whole = this.#measure(
      (run, recorder) => run.advance(moderation, recorder),
      this.#allButLastWindow(moderation),
    );
    const figures = this.#figures(whole, moderation.mode === "off" ? whole.run.byCount : 0);
    const { byCount, delivered, mostTimedTally: mostTally } = whole.run;
    if (byCount === 0 && delivered === this.#timesNs.length)
      this.#timed.set(intervalUs, { mostTally, figures });
    return figures;
  }

  /** Null where only the full stack can follow it. */
  underDim(): Figures | null {
    let unmoderated: number | null = null;
    const measured = this.#measure((run, recorder) => {
      unmoderated = runUnderDim(run, recorder, this.#machine);
    });
    return unmoderated === null ? null : this.#figures(measured, unmoderated);
  }

  /** Gives each latency of a run to `add`. */
  forEachLatency(moderation: Moderation, add: (latencyNs: number) => void): void {
    new KernelRun(this.#timesNs, this.#machine).advance(moderation, new LatencyRecorder(add));
  }

  #allButLastWindow(moderation: Moderation): Measured {
    const { intervalUs, count } = moderation;
    const counted = this.#counted;
    if (counted?.count === count && intervalUs * 1000 >= counted.run.neededIntervalNs)
      return counted;
    const lastOpener = Math.max(-1, this.#timesNs.length - count);
    const measured = this.#measure((run, recorder) =>
      run.advance(moderation, recorder, { lastOpener }),
    );
    this.#counted = { ...measured, count };
    return this.#counted;
  }

  #measure(advance: (run: KernelRun, recorder: Consumer) => void, start?: Measured): Measured {
    const [latency, response] = [
      new Distribution(start?.latency),
      new Distribution(start?.response),
    ];
    const recordedNs = this.#recordedNs;
    const countsByNs = this.#countsByNs;
    const recorder = recordedNs
      ? new LatencyRecorder((latencyNs) => {
          response.add(latencyNs + recordedNs(latency.count));
          latency.add(latencyNs);
        })
      : new LatencyRecorder((latencyNs) => latency.add(latencyNs), countsByNs);
    const run = new KernelRun(this.#timesNs, this.#machine, start?.run);
    advance(run, recorder);
    moveCounts(countsByNs, latency, run.delivered);
    return { run, latency, response };
  }

  #figures({ run, latency, response }: Measured, unmoderated: number): Figures {
    const { delivered, interrupts, byCount, mostTaken } = run;
    const overrunAtNs = run.overrunAtNs === Infinity ? null : run.overrunAtNs;
    const completions = this.#timesNs.length;
    const counts = {
      completions,
      delivered,
      stranded: overrunAtNs === null ? completions - delivered : 0,
      overrunAtNs,
      interrupts,
      causes: { unmoderated, count: byCount - unmoderated, interval: interrupts - byCount },
      arrivalSpanNs: this.#timesNs.at(-1) as number,
      latencyNs: latency.summary(),
      responseNs: response.summary(),
      sendCompletions: 0,
      overloaded: false,
      ...longestOf(mostTaken, this.#machine),
    };
    return plainFigures(counts, this.#machine);
  }
}

/** Empties the table into `latency`, which then holds `total` values. */
function moveCounts(countsByNs: Uint32Array, latency: Distribution, total: number): void {
  for (let ns = 0, left = total - latency.count; left > 0; ns++) {
    const count = countsByNs[ns] as number;
    if (count === 0) continue;
    latency.add(ns, count);
    countsByNs[ns] = 0;
    left -= count;
  }
}
