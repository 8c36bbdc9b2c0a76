import * as z from "zod";
import { seedsAreExact } from "../seeds/seed-range.ts";
import { checked } from "../verifier/options.ts";
import type { ConformanceCase } from "./fixture/case.ts";
import type { ProviderUnderTest } from "./fixture/provider.ts";
import { type CaseResult, runCase } from "./run-case.ts";
import { CONFORMANCE_CASES } from "./suite.ts";
import { warningsAbout } from "./warnings.ts";

export interface ConformanceOptions {
  /** The first seed. Default 1. */
  readonly seed?: number;
  /** How many seeds each case runs under, counting up. Default 1. */
  readonly runs?: number;
  /** Asks the provider to take every freedom that the contract gives it. Default false. */
  readonly chaos?: boolean;
}

/** Each case counts once, however many seeds it ran under. */
export interface ConformanceResult {
  readonly passed: number;
  readonly failed: number;
  readonly skipped: number;
  readonly cases: readonly CaseResult[];
  /** What the provider does that is legal, but can hardly be meant. */
  readonly warnings: readonly string[];
}

const optionsSchema = z
  .strictObject({
    seed: z.int().min(0).default(1),
    runs: z.int().min(1).default(1),
    chaos: z.boolean().default(false),
  })
  .refine(seedsAreExact, {
    error: `the last seed must be at most ${Number.MAX_SAFE_INTEGER}`,
  });

/**
 * Holds a provider to the contract, case by case and under the verifier. A broken rule, a throw or
 * a hang is a failed case. It rejects only for bad options, or if `provider` gives no proper fixture.
 */
export async function runConformance(
  provider: ProviderUnderTest,
  options: ConformanceOptions = {},
): Promise<ConformanceResult> {
  if (typeof provider !== "function")
    throw new TypeError("runConformance: the provider must be a function that makes a fixture.");
  const settings = checked(optionsSchema, options, "runConformance");
  const cases: CaseResult[] = [];
  for (const each of CONFORMANCE_CASES) cases.push(await runUntilFailure(each, provider, settings));
  const count = (status: CaseResult["status"]): number =>
    cases.filter((result) => result.status === status).length;
  return {
    passed: count("passed"),
    failed: count("failed"),
    skipped: count("skipped"),
    cases,
    warnings: await warningsAbout(provider, settings),
  };
}

/** A case is skipped only if every seed skips it. */
async function runUntilFailure(
  conformanceCase: ConformanceCase,
  provider: ProviderUnderTest,
  { seed, runs, chaos }: Required<ConformanceOptions>,
): Promise<CaseResult> {
  let result = await runCase(conformanceCase, provider, { seed, chaos });
  for (let done = 1; done < runs && result.status !== "failed"; done++) {
    const next = await runCase(conformanceCase, provider, { seed: seed + done, chaos });
    if (next.status !== "skipped") result = next;
  }
  return result;
}
