import {
  type Freedom,
  type HostOptions,
  type InjectedFault,
  type SimulatedHost,
  Simulation,
  type SimulationOptions,
} from "@ndkpi/provider";
import type { Finding } from "../verifier/finding.ts";
import type { VerifierOptions } from "../verifier/verifier.ts";
import { VerifiedRun } from "./verified-run.ts";

/** What a test body is given for one seed. */
export interface SeedContext {
  readonly seed: number;
  readonly simulation: Simulation;
  /** Adds a host under the verifier. */
  addHost(options?: HostOptions): SimulatedHost;
}

export type SeedTest = (context: SeedContext) => unknown;

export interface Setup extends VerifierOptions, SimulationOptions {
  readonly seed: number;
  readonly eventLimit: number;
}

export interface Run {
  readonly failed: boolean;
  /** What the body threw, or the hang. */
  readonly thrown: { readonly error: unknown } | null;
  readonly findings: readonly Finding[];
  readonly lastEvents: readonly string[];
  readonly freedomsUsed: Partial<Record<Freedom, number>>;
  readonly faults: readonly InjectedFault[];
  readonly causes: readonly string[];
  readonly limitsLowered: readonly string[];
}

export async function runOnce(
  body: SeedTest,
  { callDurationNs, eventLimit, ...options }: Setup,
): Promise<Run> {
  const simulation = new Simulation(options);
  const verified = new VerifiedRun(simulation, { callDurationNs });
  const { addHost } = verified;
  const thrown = await simulation
    .run(() => body({ seed: options.seed, simulation, addHost }), { eventLimit })
    .then(
      () => null,
      (error: unknown) => ({ error }),
    );
  const { lastEvents } = verified;
  const findings = verified.finish(thrown);
  const failed = thrown !== null || findings.some(({ severity }) => severity === "error");
  return {
    failed,
    thrown,
    findings,
    lastEvents,
    freedomsUsed: simulation.freedomsUsed,
    faults: simulation.faultsInjected,
    causes: simulation.causes,
    limitsLowered: simulation.limitsLowered,
  };
}
