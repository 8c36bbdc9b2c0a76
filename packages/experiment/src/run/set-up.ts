import { OptionError } from "@ndkpi/rnic";
import { type Assumptions, assumptionsOf, type MachineOptions } from "../machine/setup.ts";
import type { Workload } from "../workloads/workload.ts";
import { hasIssueTimes, type Plan, planOf, replayOf } from "./plan.ts";

/** A workload and a machine that go together. */
export interface SetUp {
  readonly plan: Plan;
  readonly machine: Assumptions;
  /** What does not go together, and what was done about it. */
  readonly warnings: readonly string[];
}

export function setUp(workload: Workload, options: MachineOptions): SetUp {
  const asked = assumptionsOf(options);
  const plan = planOf(withConnections(workload, asked));
  const warnings = [...spreadWarnings(plan, asked), ...fitWarnings(asked)];
  let machine = asked;

  if (asked.bothEnds && replayOf(plan.playable) === "open") {
    if (options.bothEnds)
      throw new OptionError(
        "--both-ends needs a closed loop: in an open replay, no delay at the peer changes the arrivals.",
      );
    machine = { ...machine, bothEnds: false };
    warnings.push("The machine has a moderated peer, which an open replay leaves out.");
  }

  const isTimed = (options.outsideP50Ns ?? options.outsideP99Ns) !== undefined;
  const hasOutside = asked.outsideP50Ns + asked.outsideP99Ns > 0;
  if (hasOutside && !isTimed && asked.fit?.fromIssue === false && hasIssueTimes(plan.playable)) {
    machine = { ...machine, outsideP50Ns: 0, outsideP99Ns: 0 };
    warnings.push(
      "The machine's outside latency is left out. This workload's response times run from each request's issue, so they hold it already.",
    );
  }
  return { plan, machine, warnings };
}

/** A generated loop needs a connection for each CQ that it is to use. */
function withConnections(workload: Workload, { queues }: Assumptions): Workload {
  if (queues === 1 || workload?.kind !== "closed-loop" || workload.connections !== undefined)
    return workload;
  return { ...workload, connections: Math.min(queues, workload.inFlight) };
}

function spreadWarnings({ given }: Plan, { queues, cpus }: Assumptions): string[] {
  const warnings: string[] = [];
  if (cpus > queues)
    warnings.push(
      `Each CQ interrupts one CPU, so only ${queues} of the ${cpus} CPUs get any work.`,
    );
  if (queues === 1) return warnings;

  if (given.kind === "recording" && !given.connections) {
    warnings.push(
      "The recording names no connections, so its completions were dealt to the CQs at random. Real connections are seldom so even.",
    );
  } else if ("connections" in given && given.connections) {
    const used = given.kind === "closed-loop" ? given.connections : new Set(given.connections).size;
    if (used < queues)
      warnings.push(`A connection has one CQ, so only ${used} of the ${queues} CQs get any work.`);
  }
  return warnings;
}

function fitWarnings({ fit }: Assumptions): string[] {
  if (!fit?.isPoor) return [];
  return [
    `The machine is a poor fit: it misses its own measurements by up to ${Math.round(100 * fit.error.worst)}%. Do not rely on these figures.`,
  ];
}
