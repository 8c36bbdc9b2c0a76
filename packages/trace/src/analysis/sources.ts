import { MAX_LISTED_BREACHES_IN_ALL } from "../diagnostics/limits.ts";
import type { LossAwareDiagnostics } from "../diagnostics/loss-aware-diagnostics.ts";
import { counted, quote, shownName } from "../diagnostics/wording.ts";
import type { SourceFacts, SourceSink } from "../recordings/source-events.ts";
import type { Analysis } from "./analysis.ts";
import { ContractChecker, type Terms } from "./contract/contract-checker.ts";
import { CqState } from "./contract/cq-state.ts";
import { type Allowance, Findings, worstVerdict } from "./contract/findings.ts";
import { DeferredStatistics } from "./timing/deferred-statistics.ts";
import type { SourceAnalysis, StatisticsOptions } from "./timing/source-statistics.ts";

interface Source {
  readonly name: string;
  readonly statistics: DeferredStatistics;
  readonly checker: ContractChecker;
  readonly sink: SourceSink;
  readonly run: { endNs: number };
  readonly loss: string | undefined;
}

const SIGNALS: readonly string[] = ["interrupt", "armed", "unhandled"];
const SOURCES_WITH_ACTIVITY: number = 4;

/** The sources of one recording. It hands each event to its source's statistics and checker. */
export class Sources {
  readonly #options: Terms & StatisticsOptions;
  readonly #diagnostics: LossAwareDiagnostics;
  readonly #sources: Map<string, Source> = new Map();
  readonly #listing: Allowance = { left: MAX_LISTED_BREACHES_IN_ALL };
  readonly #runs: Map<string, Source["run"]> = new Map();
  #hasSignals: boolean = false;

  constructor(options: Terms & StatisticsOptions, diagnostics: LossAwareDiagnostics) {
    this.#options = options;
    this.#diagnostics = diagnostics;
  }

  /** Whether any source interrupted, or was armed to. */
  get hasSignals(): boolean {
    return this.#hasSignals;
  }

  open(name: string, facts: SourceFacts = {}): SourceSink {
    const source = this.#sources.get(name) ?? this.#create(name, facts);
    return source.sink;
  }

  finish(): Pick<Analysis, "interrupts" | "unhandled" | "spanNs" | "verdict" | "sources"> {
    const { loss, lacksSources } = this.#diagnostics;
    const busiestFirst = [...this.#sources.values()].sort(
      (a, b) => b.statistics.interrupts - a.statistics.interrupts,
    );
    let partial: string | undefined;
    let [firstNs, lastNs] = [Number.POSITIVE_INFINITY, 0];
    const sources = busiestFirst.map((source, rank): SourceAnalysis => {
      const { name, checker, run } = source;
      const wantsActivity = rank < SOURCES_WITH_ACTIVITY;
      const statistics = source.statistics.take(wantsActivity);
      const activity = wantsActivity && statistics.activity?.activity();
      if (statistics.unplaced > 0)
        partial ??= `Polls of ${quote(name)} took ${counted(statistics.unplaced, "completion")} whose placement the file does not record. Latencies before that point may be too short.`;
      if (statistics.interrupts > 0) {
        firstNs = Math.min(firstNs, statistics.firstNs);
        lastNs = Math.max(lastNs, statistics.lastNs);
      }
      return {
        name,
        ...statistics.finish(run.endNs),
        contract: checker.finish(run.endNs, loss ?? source.loss),
        ...(activity && { activity }),
      };
    });
    if (partial) this.#diagnostics.warn(partial);
    return {
      interrupts: sources.reduce((sum, source) => sum + source.interrupts, 0),
      unhandled: sources.reduce((sum, source) => sum + source.unhandled, 0),
      spanNs: Math.max(0, lastNs - firstNs),
      verdict: worstVerdict([
        ...sources.map((source) => source.contract.verdict),
        lacksSources ? "cannot tell" : "passed",
      ]),
      sources,
    };
  }

  #create(name: string, { run: runName = "", loss }: SourceFacts): Source {
    const run = this.#runs.get(runName) ?? { endNs: 0 };
    this.#runs.set(runName, run);
    const cq = new CqState(this.#options.toleranceNs);
    const statistics = new DeferredStatistics(this.#options);
    const checker = new ContractChecker(this.#options, cq, new Findings(this.#listing));
    const sink: SourceSink = (event) => {
      statistics.add(event);
      // Handling may lie ahead of the events that follow it, so it does not move the clock.
      if (event.kind === "handled") return;
      run.endNs = Math.max(run.endNs, event.atNs);
      this.#hasSignals ||= SIGNALS.includes(event.kind);
      checker.before(event);
      cq.apply(event);
      checker.after(event);
    };
    const source = { name: shownName(name), statistics, checker, sink, run, loss };
    this.#sources.set(name, source);
    return source;
  }
}
