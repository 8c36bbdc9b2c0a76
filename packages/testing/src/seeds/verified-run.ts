import { HangError, type HostOptions, type SimulatedHost, type Simulation } from "@ndkpi/provider";
import { type NdkHost, statusName } from "@ndkpi/types";
import type { Finding } from "../verifier/finding.ts";
import { type Locator, Verifier, type VerifierOptions } from "../verifier/verifier.ts";

/** A verifier that also listens to its simulation, and so knows more than the calls show. */
export class VerifiedRun {
  readonly #simulation: Simulation;
  readonly #verifier: Verifier;
  readonly #hostsWithDeadCq: string[] = [];

  constructor(simulation: Simulation, options: VerifierOptions = {}) {
    this.#simulation = simulation;
    this.#verifier = new Verifier(options);
    const note = (cq: { hostName: string; id: number; nowNs: number }, what: string): void =>
      this.#verifier.log.add(cq.nowNs, () => `${cq.hostName} CQ ${cq.id}: ${what}`);
    simulation.observe({
      placed: (cq) => note(cq, `a completion is placed, and the CQ holds ${cq.held}`),
      interrupted: (cq, cause) => note(cq, `interrupt (${cause})`),
      moderationApplied: (cq) => note(cq, "the moderation settings take effect"),
      failed: (cq, status) => {
        this.#hostsWithDeadCq.push(cq.hostName);
        note(cq, `dies with ${statusName(status)}`);
      },
    });
  }

  get lastEvents(): string[] {
    return this.#verifier.log.lines();
  }

  readonly addHost = (options?: HostOptions): SimulatedHost =>
    this.#verifier.wrap(this.#simulation.addHost(options));

  wrap(host: NdkHost, locator: Locator): NdkHost {
    return this.#verifier.wrapLocated(host, locator);
  }

  /** The findings, without those that only follow from what was `thrown` or from a dead CQ. */
  finish(thrown: { readonly error: unknown } | null): Finding[] {
    // The verifier cannot see a dead CQ that nobody armed, or a stalled link, but the simulation can.
    const hangs = thrown?.error instanceof HangError;
    const isNearDeadCq = (object: string): boolean =>
      this.#hostsWithDeadCq.some((name) => object.startsWith(`${name} `));
    const isExcused = ({ rule, object }: Finding): boolean =>
      (rule === "request-never-completed" && (isNearDeadCq(object) || hangs)) ||
      (rule === "object-never-closed" && thrown !== null);
    return this.#verifier.finish().filter((finding) => !isExcused(finding));
  }
}
