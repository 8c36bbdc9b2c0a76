import type { InterruptCause } from "@ndkpi/types";
import type { SourceEvent } from "../../recordings/source-events.ts";
import { type Activity, ActivityRecorder } from "../../statistics/activity.ts";
import { Distribution, type HistogramBin, type Summary } from "../../statistics/distribution.ts";
import { NS_PER_SECOND } from "../../time/timestamp.ts";
import { CqState } from "../contract/cq-state.ts";
import type { ContractCheck } from "../contract/findings.ts";
import { Clue, ClueSample } from "./clues.ts";
import { type Estimate, estimateSettings, noEstimate } from "./estimator.ts";
import { PlacementQueue } from "./placement-queue.ts";
import { RateBins } from "./rate-bins.ts";

/** One CQ, vector, or IRQ and handler. A figure is null where the file does not hold it. */
export interface SourceAnalysis {
  readonly name: string;
  readonly interrupts: number;
  /** Calls of its handler that returned "unhandled", as on a shared IRQ. They are no interrupts. */
  readonly unhandled: number;
  /** From its first interrupt to its last. */
  readonly spanNs: number;
  readonly interruptsPerSecond: number | null;
  readonly causes: Readonly<Record<InterruptCause, number>> | null;
  /** Completions that polls took. */
  readonly delivered: number | null;
  /** How many of them the file marks as sends of the source's own host. */
  readonly sendCompletions: number;
  /** Interrupts per second, in bins of `binNs` from the recording's first event. */
  readonly rate: { readonly binNs: number; readonly interruptsPerSecond: readonly number[] };
  readonly gapNs: Summary | null;
  readonly gapHistogramNs: readonly HistogramBin[];
  readonly handlerNs: Summary | null;
  readonly dpcDelayNs: Summary | null;
  /** Completions taken for each interrupt. */
  readonly batchSize: Summary | null;
  readonly deferralNs: Summary | null;
  readonly latencyNs: Summary | null;
  /** Null unless there are both sends and other completions. A simulation's result gives this latency. */
  readonly latencyWithoutSendsNs: Summary | null;
  readonly latencyHistogramNs: readonly HistogramBin[];
  readonly estimate: Estimate;
  readonly contract: ContractCheck;
  /** Only with the `activity` option, and only for the busiest sources. */
  readonly activity?: Activity;
}

export interface StatisticsOptions {
  readonly toleranceNs: number;
  /** Whether `handled` events give the latency. Otherwise it runs from placement to poll. */
  readonly recordsHandling: boolean;
  readonly activity: boolean;
}

type Figure =
  | "gapNs"
  | "handlerNs"
  | "dpcDelayNs"
  | "batchSize"
  | "deferralNs"
  | "latencyNs"
  | "latencyWithoutSendsNs";

/** The figures of one source. */
export class SourceStatistics {
  interrupts: number = 0;
  unhandled: number = 0;
  firstNs: number = 0;
  lastNs: number = 0;
  /** Completions that polls took, but that the file never placed. */
  unplaced: number = 0;
  readonly activity: ActivityRecorder | undefined;

  readonly #options: StatisticsOptions;
  readonly #cq: CqState;
  // Made on first use: each is large, and most sources have only a few.
  readonly #figures: Partial<Record<Figure, Distribution>> = {};
  readonly #rate: RateBins = new RateBins();
  readonly #sample: ClueSample = new ClueSample();
  readonly #placements: PlacementQueue = new PlacementQueue();
  #causes: Record<InterruptCause, number> | null = null;
  #delivered: number | null = null;
  #sends: number = 0;
  #lastPlacedNs: number | undefined;
  #lastClue: Clue | undefined;
  /** The last clue, if it is to be sampled once its batch is complete. */
  #openClue: Clue | undefined;
  #awaitsCallback: boolean = false;
  #settings: string | undefined;
  #settingsChanged: boolean = false;

  constructor(options: StatisticsOptions) {
    this.#options = options;
    this.#cq = new CqState(options.toleranceNs);
    this.activity = options.activity ? new ActivityRecorder() : undefined;
  }

  add(event: SourceEvent): void {
    if (event.kind === "interrupt") this.#interrupt(event);
    else if (event.kind === "polled") this.#poll(event.atNs, event.count);
    else if (event.kind === "handled") this.#handle(event);
    else if (event.kind === "unhandled") this.unhandled++;
    else if (event.kind === "serviced") this.#service(event);
    else if (event.kind === "placed") {
      this.#lastPlacedNs = event.atNs;
      if (!this.#options.recordsHandling) this.#placements.push(event.atNs);
    } else if (event.kind === "notified" && this.#awaitsCallback) {
      this.#awaitsCallback = false;
      this.#add("dpcDelayNs", event.atNs - this.lastNs);
    } else if (event.kind === "moderated") {
      const settings = `${event.intervalUs} ${event.count}`;
      this.#settingsChanged ||= this.interrupts > 0 && settings !== this.#settings;
      this.#settings = settings;
    }
    this.#cq.apply(event);
  }

  finish(endNs: number): Omit<SourceAnalysis, "name" | "contract" | "activity"> {
    // The recording may have stopped before the last interrupt's poll.
    if (this.#lastClue?.batchSize) this.#add("batchSize", this.#lastClue.batchSize);
    if (this.#openClue) this.#sample.add(this.#openClue);
    const { gapNs, handlerNs, dpcDelayNs, batchSize, deferralNs, latencyNs } = this.#figures;
    const spanNs = this.lastNs - this.firstNs;
    return {
      interrupts: this.interrupts,
      unhandled: this.unhandled,
      spanNs,
      interruptsPerSecond: spanNs > 0 ? ((this.interrupts - 1) * NS_PER_SECOND) / spanNs : null,
      causes: this.#causes ?? (this.#options.recordsHandling ? noCauses() : null),
      delivered: this.#delivered ?? (this.#options.recordsHandling ? 0 : null),
      sendCompletions: this.#sends,
      rate: this.#rate.rate(endNs),
      gapNs: gapNs?.summary() ?? null,
      gapHistogramNs: gapNs?.histogram() ?? [],
      handlerNs: handlerNs?.summary() ?? null,
      dpcDelayNs: dpcDelayNs?.summary() ?? null,
      batchSize: batchSize?.summary() ?? null,
      deferralNs: deferralNs?.summary() ?? null,
      latencyNs: latencyNs?.summary() ?? null,
      latencyWithoutSendsNs: this.#figures.latencyWithoutSendsNs?.summary() ?? null,
      latencyHistogramNs: latencyNs?.histogram() ?? [],
      estimate: this.#estimate(),
    };
  }

  #interrupt(event: Extract<SourceEvent, { kind: "interrupt" }>): void {
    const { atNs, cause } = event;
    const { window, held } = this.#cq;
    const gapNs = this.interrupts++ > 0 ? atNs - this.lastNs : undefined;
    const deferralNs = event.deferralNs ?? (window && atNs - window.openedNs);
    if (gapNs === undefined) this.firstNs = atNs;
    this.lastNs = atNs;
    this.#awaitsCallback = true;
    this.#rate.add(atNs);
    this.#add("gapNs", gapNs);
    this.#add("deferralNs", deferralNs);
    this.#service(event);
    if (this.#delivered !== null) this.#add("batchSize", this.#lastClue?.batchSize);
    if (cause) {
      this.#causes ??= noCauses();
      this.#causes[cause]++;
    }
    this.activity?.interrupt(atNs, deferralNs ?? null, cause ?? null);

    const sincePlacementNs = atNs - (this.#lastPlacedNs ?? Number.NEGATIVE_INFINITY);
    const isAtPlacement = sincePlacementNs <= this.#options.toleranceNs;
    if (this.#openClue) this.#sample.add(this.#openClue);
    this.#lastClue = new Clue({ gapNs, deferralNs, cause, held, isAtPlacement });
    // An arm that finds new entries may be answered at once, whatever the settings.
    this.#openClue = window?.openedBy === "arm" ? undefined : this.#lastClue;
  }

  #service(times: Extract<SourceEvent, { kind: "interrupt" | "serviced" }>): void {
    this.#add("handlerNs", times.handlerNs);
    this.#add("dpcDelayNs", times.dpcDelayNs);
  }

  #poll(atNs: number, count: number): void {
    this.#delivered = (this.#delivered ?? 0) + count;
    if (this.#lastClue) this.#lastClue.batchSize += count;
    if (this.#options.recordsHandling || this.#lastPlacedNs === undefined) return;
    const taken = this.#placements.take(count);
    this.unplaced += count - taken.length;
    for (const placedNs of taken) this.#complete(atNs, atNs - placedNs);
  }

  #handle({ atNs, latencyNs, isSend }: Extract<SourceEvent, { kind: "handled" }>): void {
    if (isSend) this.#sends++;
    else if (isSend === false) this.#add("latencyWithoutSendsNs", latencyNs);
    this.#complete(atNs, latencyNs);
  }

  #complete(atNs: number, latencyNs: number): void {
    this.#add("latencyNs", latencyNs);
    this.activity?.completion(atNs - latencyNs, latencyNs);
  }

  #add(figure: Figure, value: number | undefined): void {
    if (value === undefined) return;
    this.#figures[figure] ??= new Distribution();
    this.#figures[figure].add(value);
  }

  #estimate(): Estimate {
    if (this.#settingsChanged) return noEstimate("The settings changed during the recording.");
    const { handlerNs, dpcDelayNs } = this.#figures;
    const busyNs = Math.max(handlerNs?.percentile(50) ?? 0, dpcDelayNs?.percentile(50) ?? 0);
    return estimateSettings(this.#sample.clues, this.#options.toleranceNs, busyNs);
  }
}

function noCauses(): Record<InterruptCause, number> {
  return { unmoderated: 0, count: 0, interval: 0 };
}
