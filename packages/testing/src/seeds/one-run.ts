import {
  type Freedom,
  HangError,
  type HostOptions,
  type InjectedFault,
  type SimulatedHost,
  Simulation,
  type SimulationOptions,
} from "@ndkpi/provider";
import { statusName } from "@ndkpi/types";
import type { Finding } from "../verifier/finding.ts";
import { Verifier, type VerifierOptions } from "../verifier/verifier.ts";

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
  const verifier = new Verifier({ callDurationNs });
  const hostsWithDeadCq: string[] = [];
  const note = (cq: { hostName: string; id: number; nowNs: number }, what: string): void =>
    verifier.log.add(cq.nowNs, () => `${cq.hostName} CQ ${cq.id}: ${what}`);
  simulation.observe({
    placed: (cq) => note(cq, `a completion is placed, and the CQ holds ${cq.held}`),
    interrupted: (cq, cause) => note(cq, `interrupt (${cause})`),
    moderationApplied: (cq) => note(cq, "the moderation settings take effect"),
    failed(cq, status) {
      hostsWithDeadCq.push(cq.hostName);
      note(cq, `dies with ${statusName(status)}`);
    },
  });

  const addHost = (hostOptions?: HostOptions): SimulatedHost =>
    verifier.wrap(simulation.addHost(hostOptions));
  const thrown = await simulation
    .run(() => body({ seed: options.seed, simulation, addHost }), { eventLimit })
    .then(
      () => null,
      (error: unknown) => ({ error }),
    );
  const lastEvents = verifier.log.lines();

  // The verifier cannot see a dead CQ that nobody armed, or a stalled link, but the simulation can.
  const hang = thrown?.error instanceof HangError ? thrown.error : null;
  const isNearDeadCq = (object: string): boolean =>
    hostsWithDeadCq.some((name) => object.startsWith(`${name} `));
  const isExcused = ({ rule, object }: Finding): boolean =>
    (rule === "request-never-completed" && (isNearDeadCq(object) || hang !== null)) ||
    (rule === "object-never-closed" && thrown !== null);
  const findings = verifier.finish().filter((finding) => !isExcused(finding));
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
