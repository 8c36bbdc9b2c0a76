import { Adapter, type CompletionQueue, type ModerationPolicy, NdkError } from "@ndkpi/consumer";
import { type SimulatedHost, Simulation } from "@ndkpi/provider";
import { type ModerationSettings, type NDK_RESULT_EX, STATUS_BUFFER_OVERFLOW } from "@ndkpi/types";
import { CqStatistics } from "./cq-statistics.ts";
import { MEASURED_HOST } from "./measured-cq.ts";
import type { Assumptions } from "./setup.ts";

export type Handler = (results: readonly NDK_RESULT_EX[], count: number) => void;

/** A host with one moderated CQ that is being measured, ready for a workload. */
export interface TestBed {
  readonly simulation: Simulation;
  readonly host: SimulatedHost;
  readonly adapter: Adapter;
  readonly cq: CompletionQueue;
  readonly statistics: CqStatistics;
  readonly assumptions: Assumptions;
  /** Starts the completion loop. */
  consume(handler: Handler): void;
}

export async function buildTestBed(
  assumptions: Assumptions,
  settings: ModerationSettings | ModerationPolicy | null,
  instrument?: (simulation: Simulation) => void,
): Promise<TestBed> {
  const { cqDepth, pollBatch, seed, ...hostOptions } = assumptions;
  const simulation = new Simulation({ seed });
  const statistics = new CqStatistics();
  simulation.observe(statistics);
  instrument?.(simulation);
  const host = simulation.addHost({ ...hostOptions, name: MEASURED_HOST });

  return simulation.run(async () => {
    const adapter = await Adapter.open(host);
    const cq = await adapter.createCq({ depth: cqDepth });
    if (settings) {
      if ("initial" in settings) cq.adapt(settings);
      else cq.moderate(settings);
      // The workload meets a CQ that is already moderated.
      await simulation.sleep(host.profile.applyDelayNs);
    }
    const consume = (handler: Handler): void =>
      void cq.consume(handler, { pollBatch }).catch(allowOverrun);
    return { simulation, host, adapter, cq, statistics, assumptions, consume };
  });
}

/** An overrun is a result, which the statistics report. */
function allowOverrun(error: unknown): void {
  if (!(error instanceof NdkError && error.status === STATUS_BUFFER_OVERFLOW)) throw error;
}
