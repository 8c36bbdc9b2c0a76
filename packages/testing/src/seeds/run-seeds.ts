import { FREEDOMS, type Freedom, type SimulationOptions } from "@ndkpi/provider";
import * as z from "zod";
import type { Finding } from "../verifier/finding.ts";
import { checked } from "../verifier/options.ts";
import type { VerifierOptions } from "../verifier/verifier.ts";
import { neededOf } from "./needed.ts";
import { runOnce, type SeedTest, type Setup } from "./one-run.ts";
import { SeedFailure } from "./seed-failure.ts";

export type { SeedContext } from "./one-run.ts";

export interface SeedOptions extends VerifierOptions {
  /** The first seed. Default 1. */
  readonly seed?: number;
  /** How many seeds, counting up. Default 100. */
  readonly runs?: number;
  /** Default true. */
  readonly chaos?: SimulationOptions["chaos"];
  /** Default false. */
  readonly faults?: SimulationOptions["faults"];
  /** Default false. */
  readonly varyLimits?: SimulationOptions["varyLimits"];
  /** A run that takes more events than this counts as hung. Default 2,000,000. */
  readonly eventLimit?: number;
}

const BY_FIGURES = new Intl.Collator("en", { numeric: true });

const optionsSchema = z.strictObject({
  seed: z.int().min(0).default(1),
  runs: z.int().min(1).default(100),
  chaos: z.custom<SimulationOptions["chaos"]>().default(true),
  faults: z.custom<SimulationOptions["faults"]>().default(false),
  varyLimits: z.boolean().default(false),
  eventLimit: z.int().min(1).default(2_000_000),
  callDurationNs: z.number().optional(),
});

/**
 * Runs `body` once for each seed, under chaos and the verifier. Rejects with a SeedFailure at the
 * first seed that hangs, breaks a rule or throws. Otherwise returns the verifier's distinct warnings.
 */
export async function runSeeds(
  body: SeedTest,
  options: SeedOptions = {},
): Promise<{ warnings: Finding[] }> {
  const { runs, ...first } = checked(optionsSchema, options, "runSeeds");
  const warnings = new Map<string, Finding>();
  for (let seed = first.seed; seed < first.seed + runs; seed++) {
    const run = await runOnce(body, { ...first, seed });
    if (run.failed)
      throw new SeedFailure(seed, run, await neededFreedoms(body, { ...first, seed }));
    for (const finding of run.findings) {
      const key = `${finding.rule} ${finding.object}`;
      // Of one warning under many seeds, the one with the highest figure says what is enough.
      const kept = warnings.get(key)?.message ?? "";
      if (BY_FIGURES.compare(finding.message, kept) >= 0) warnings.set(key, finding);
    }
  }
  return { warnings: [...warnings.values()] };
}

function neededFreedoms(body: SeedTest, setup: Setup): Promise<readonly Freedom[]> {
  const allowed = setup.chaos === true ? (Object.keys(FREEDOMS) as Freedom[]) : setup.chaos || [];
  return neededOf(allowed, async (chaos) => (await runOnce(body, { ...setup, chaos })).failed);
}
