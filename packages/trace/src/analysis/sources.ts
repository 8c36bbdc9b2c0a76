import type { Diagnostics } from "../diagnostics/diagnostics.ts";
import { MAX_LISTED_BREACHES_IN_ALL } from "../diagnostics/limits.ts";
import { counted, escapeControls, quote } from "../diagnostics/wording.ts";
import type { SourceSink } from "../recordings/source-events.ts";
import type { Analysis } from "./analysis.ts";
import { ContractChecker, type Terms } from "./contract/contract-checker.ts";
import { CqState } from "./contract/cq-state.ts";
import { type Allowance, Findings, worstVerdict } from "./contract/findings.ts";
import {
  type SourceAnalysis,
  SourceStatistics,
  type StatisticsOptions,
} from "./timing/source-statistics.ts";

interface Source {
  readonly name: string;
  readonly statistics: SourceStatistics;
  readonly checker: ContractChecker;
  readonly sink: SourceSink;
}

const SOURCES_WITH_ACTIVITY: number = 4;
const SHOWN_NAME_LENGTH: number = 200;

/** The sources of one recording. It hands each event to its source's statistics and checker. */
export class Sources {
  readonly #options: Terms & StatisticsOptions;
  readonly #diagnostics: Diagnostics;
  readonly #sources: Map<string, Source> = new Map();
  readonly #listing: Allowance = { left: MAX_LISTED_BREACHES_IN_ALL };
  #endNs: number = 0;
  #hasSignals: boolean = false;

  constructor(options: Terms & StatisticsOptions, diagnostics: Diagnostics) {
    this.#options = options;
    this.#diagnostics = diagnostics;
  }

  /** Whether any source interrupted, or was armed to. */
  get hasSignals(): boolean {
    return this.#hasSignals;
  }

  open(name: string): SourceSink {
    const source = this.#sources.get(name) ?? this.#create(name);
    return source.sink;
  }

  /** `loss` says why events are missing from the recording, if any are. */
  finish(
    loss: string | undefined,
  ): Pick<Analysis, "interrupts" | "spanNs" | "verdict" | "sources"> {
    const busiestFirst = [...this.#sources.values()].sort(
      (a, b) => b.statistics.interrupts - a.statistics.interrupts,
    );
    const sources = busiestFirst.map(({ name, statistics, checker }, rank): SourceAnalysis => {
      const activity = rank < SOURCES_WITH_ACTIVITY && statistics.activity?.activity();
      return {
        name,
        ...statistics.finish(this.#endNs),
        contract: checker.finish(this.#endNs, loss),
        ...(activity && { activity }),
      };
    });
    const partial = busiestFirst.find(({ statistics }) => statistics.unplaced > 0);
    if (partial) {
      this.#diagnostics.warn(
        `Polls of ${quote(partial.name)} took ${counted(partial.statistics.unplaced, "completion")} whose placement the file does not record. Latencies before that point may be too short.`,
      );
    }
    const active = busiestFirst.map((source) => source.statistics).filter((s) => s.interrupts > 0);
    const lastNs = Math.max(0, ...active.map((source) => source.lastNs));
    return {
      interrupts: active.reduce((sum, source) => sum + source.interrupts, 0),
      spanNs: lastNs - Math.min(lastNs, ...active.map((source) => source.firstNs)),
      verdict: worstVerdict(sources.map((source) => source.contract.verdict)),
      sources,
    };
  }

  #create(name: string): Source {
    const cq = new CqState(this.#options.toleranceNs);
    const statistics = new SourceStatistics(this.#options, cq);
    const checker = new ContractChecker(this.#options, cq, new Findings(this.#listing));
    const sink: SourceSink = (event) => {
      statistics.before(event);
      // Handling may lie ahead of the events that follow it, so it does not move the clock.
      if (event.kind === "handled") return;
      this.#endNs = Math.max(this.#endNs, event.atNs);
      this.#hasSignals ||= event.kind === "interrupt" || event.kind === "armed";
      checker.before(event);
      cq.apply(event);
      checker.after(event);
    };
    const shown = escapeControls(name.slice(0, SHOWN_NAME_LENGTH));
    const source = { name: shown, statistics, checker, sink };
    this.#sources.set(name, source);
    return source;
  }
}
