import { Simulation } from "@ndkpi/provider";
import type { CpuUsage } from "@ndkpi/rnic";
import type { Assumptions } from "../machine/setup.ts";
import { CqStatistics } from "./cq-statistics.ts";
import { CqTap } from "./cq-tap.ts";
import { type Control, End, type Network } from "./end.ts";
import { MEASURED_HOST } from "./measured-cq.ts";
import type { Counts } from "./result.ts";

/** Is called before anything runs, to watch the run. */
export type Probe = (simulation: Simulation, statistics: CqStatistics) => void;

/** A host whose moderated CQs are being measured, ready for a workload. */
export interface TestBed extends Network {
  readonly client: End;
  readonly statistics: CqStatistics;
  readonly assumptions: Assumptions;
  readonly control: Control;
  /** A probe may do anything to the simulation, so the run then takes no short cut. */
  readonly isProbed: boolean;
  /** The interrupt that reports an overrun is no part of the workload's DPCs. */
  usageAtOverrun?: readonly CpuUsage[];
}

export async function buildTestBed(
  assumptions: Assumptions,
  control: Control,
  probe?: Probe,
): Promise<TestBed> {
  const network = { simulation: new Simulation({ seed: assumptions.seed }), tap: new CqTap() };
  const statistics = new CqStatistics();
  network.simulation.observe(statistics);
  network.simulation.observe(network.tap);
  probe?.(network.simulation, statistics);
  const client = await End.open(network, MEASURED_HOST, assumptions, control);
  const bed: TestBed = {
    ...network,
    client,
    statistics,
    assumptions,
    control,
    isProbed: probe !== undefined,
  };
  network.simulation.observe({
    failed() {
      bed.usageAtOverrun ??= client.usage();
    },
  });
  return bed;
}

/** Call when nothing is left to happen. `held` are the requests that wait in any CQ. */
export function countsOf(
  { client, statistics, usageAtOverrun }: TestBed,
  run: { completions: number; held: number; originNs: number; spanNs: number },
): Counts {
  const { overrunNs, latencyNs } = statistics;
  const usage = usageAtOverrun ?? client.usage();
  const longest = (key: "longestDpcNs" | "longestDispatchNs"): number | null =>
    latencyNs.count === 0 ? null : Math.max(...usage.map((each) => each[key] ?? 0));
  return {
    completions: run.completions,
    delivered: latencyNs.count,
    stranded: overrunNs === null ? run.held : 0,
    overrunAtNs: overrunNs === null ? null : overrunNs - run.originNs,
    interrupts: statistics.deferralNs.count,
    causes: { ...statistics.causes },
    arrivalSpanNs: run.spanNs,
    latencyNs: latencyNs.summary(),
    responseNs: statistics.responseNs.summary(),
    sendCompletions: client.sendsTaken,
    overloaded: false,
    longestDpcNs: longest("longestDpcNs"),
    longestDispatchNs: longest("longestDispatchNs"),
  };
}
