import { Distribution } from "@ndkpi/trace/internal";
import type { Moderation } from "@ndkpi/types";
import type { Assumptions } from "../machine/setup.ts";
import { plainFigures } from "../measurement/figures.ts";
import type { Figures } from "../measurement/result.ts";
import { recordedLatencies } from "../replay/open-responses.ts";
import type { CheckedRecording } from "../workloads/workload.ts";
import { type KernelRun, type LatencySink, runKernel } from "./kernel.ts";

/** A run in which only the timer fired. Any count above its fullest window runs the same. */
interface TimedRun {
  readonly intervalUs: number;
  readonly mostTally: number;
  readonly figures: Figures;
}

/** The figures of one replay under one setting after another. */
export class KernelFigures {
  readonly #recording: CheckedRecording;
  readonly #timesNs: Float64Array;
  readonly #machine: Assumptions;
  #timed: TimedRun | undefined;

  /** `timesNs` are the recording's, at the speed of the replay. */
  constructor(recording: CheckedRecording, timesNs: Float64Array, machine: Assumptions) {
    this.#recording = recording;
    this.#timesNs = timesNs;
    this.#machine = machine;
  }

  of(moderation: Moderation): Figures {
    const { intervalUs, count } = moderation;
    if (this.#timed?.intervalUs === intervalUs && count > this.#timed.mostTally)
      return this.#timed.figures;

    const [latency, response] = [new Distribution(), new Distribution()];
    const recordedNs = recordedLatencies(this.#recording);
    const sink: LatencySink = recordedNs
      ? {
          add(latencyNs) {
            response.add(latencyNs + recordedNs(latency.count));
            latency.add(latencyNs);
          },
        }
      : latency;
    const run = this.run(moderation, sink);
    const figures = this.#figures(run, moderation, latency, response);
    if (run.byCount === 0 && run.delivered === this.#timesNs.length)
      this.#timed = { intervalUs, mostTally: run.mostTimedTally, figures };
    return figures;
  }

  run(moderation: Moderation, sink: LatencySink): KernelRun {
    return runKernel(this.#timesNs, moderation, this.#machine, sink);
  }

  #figures(
    run: KernelRun,
    { mode }: Moderation,
    latency: Distribution,
    response: Distribution,
  ): Figures {
    const { delivered, overrunAtNs, interrupts, byCount, mostTaken } = run;
    const { interruptCostNs, completionCostNs, dpcBudget } = this.#machine;
    const completions = this.#timesNs.length;
    const counts = {
      completions,
      delivered,
      stranded: overrunAtNs === null ? completions - delivered : 0,
      overrunAtNs,
      interrupts,
      causes: {
        unmoderated: mode === "off" ? byCount : 0,
        count: mode === "off" ? 0 : byCount,
        interval: interrupts - byCount,
      },
      arrivalSpanNs: this.#timesNs.at(-1) as number,
      latencyNs: latency.summary(),
      responseNs: response.summary(),
      sendCompletions: 0,
      overloaded: false,
      longestDpcNs:
        delivered === 0 ? null : Math.min(mostTaken, dpcBudget ?? Infinity) * completionCostNs,
      longestDispatchNs: delivered === 0 ? null : interruptCostNs + mostTaken * completionCostNs,
    };
    return plainFigures(counts, this.#machine);
  }
}
