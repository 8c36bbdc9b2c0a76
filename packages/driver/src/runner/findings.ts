import { neededOf, RULES } from "@ndkpi/testing/internal";
import { KERNEL_RULES, type Mistake } from "../machine/crash.ts";
import type { DriverFailureFinding, DriverFinding } from "./report.ts";
import { type Plan, Run, type Subject } from "./run.ts";

const FIXES: Readonly<Record<string, string>> = {
  ...KERNEL_RULES,
  ...Object.fromEntries(Object.entries(RULES).map(([rule, { fix }]) => [rule, fix])),
};
/** A driver makes things through its own wrappers, so for these only the whole stack tells one from another. */
const TOLD_BY_WHOLE_STACK = ["left-at-unload", "object-never-closed"];

/** Else each of some fifty runs would take seconds. */
const PATIENCE_FOR_A_KNOWN_HANG = 1 / 16;

function identityOf({ system }: Run, { rule, message, trace }: Mistake): string {
  if (rule === "driver-entry-failed") return message.split("\n")[0] as string;
  const frames = system.kernel.machine.stackOf(trace);
  // A loop is caught at any of its lines.
  const stack =
    rule === "endless-spin"
      ? frames.slice(-1).map((frame) => frame.function)
      : frames.slice(0, TOLD_BY_WHOLE_STACK.includes(rule) ? Infinity : 1);
  return `${rule} ${stack.length > 0 ? JSON.stringify(stack) : message.split("\n")[0]?.replace(/\d+/g, "")}`;
}

/** Keeps each mistake once, with the first run that made it. */
export class Findings {
  readonly #entries = new Map<string, { run: Run; mistake: Mistake; seeds: Set<number> }>();

  add(run: Run, mistakes: readonly Mistake[]): void {
    for (const mistake of mistakes) {
      const identity = identityOf(run, mistake);
      const entry = this.#entries.get(identity) ?? { run, mistake, seeds: new Set() };
      entry.seeds.add(run.plan.seed);
      this.#entries.set(identity, entry);
    }
  }

  get all(): DriverFinding[] {
    return [...this.#entries.values()].map(({ run, mistake: { rule, message, trace }, seeds }) => ({
      rule,
      message,
      fix: FIXES[rule] as string,
      seed: run.plan.seed,
      seedCount: seeds.size,
      stack: run.system.kernel.machine.stackOf(trace),
    }));
  }

  /** Runs each one's seed again, to find which freedoms it needs. */
  async explain(subject: Subject): Promise<DriverFailureFinding[]> {
    const { all } = this;
    const explained: DriverFailureFinding[] = [];
    for (const [identity, { run }] of this.#entries) {
      const patience = run.clockwork.wasSlow ? PATIENCE_FOR_A_KNOWN_HANG : 1;
      const recurs = async (freedoms: Plan["freedoms"]): Promise<boolean> => {
        const again = await new Run(subject, { ...run.plan, freedoms, patience }).play();
        return again.mistakes.some((mistake) => identityOf(again, mistake) === identity);
      };
      // Taking one freedom away changes what the others do, so a second pass can find more to take.
      const needed = await neededOf(run.freedomsUsed, recurs);
      explained.push({
        ...(all[explained.length] as DriverFinding),
        neededFreedoms: needed.length > 1 ? await neededOf(needed, recurs) : needed,
        faults: run.faults,
        causes: run.simulation.causes,
        debugOutput: run.system.kernel.output.lines,
        recentCalls: run.verified.lastEvents,
      });
    }
    return explained;
  }
}
