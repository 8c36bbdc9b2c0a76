/**
 * The verifier, the many-seeds runner and the conformance suite.
 * @module ndkpi/testing
 */

export type { ProviderFixture, ProviderUnderTest } from "./conformance/fixture/provider.ts";
export { simulatedProvider } from "./conformance/fixture/simulated-provider.ts";
export type { CaseResult } from "./conformance/run-case.ts";
export {
  type ConformanceOptions,
  type ConformanceResult,
  runConformance,
} from "./conformance/run-conformance.ts";
export type { SeedTest } from "./seeds/one-run.ts";
export { runSeeds, type SeedContext, type SeedOptions } from "./seeds/run-seeds.ts";
export { SeedFailure } from "./seeds/seed-failure.ts";
export type { Finding } from "./verifier/finding.ts";
export type { RuleName } from "./verifier/rules/rules.ts";
export { Verifier, type VerifierOptions } from "./verifier/verifier.ts";
