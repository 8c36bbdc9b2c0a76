import type { Finding } from "../verifier/finding.ts";
import { Verifier } from "../verifier/verifier.ts";
import type { CaseOutcome, ConformanceCase } from "./fixture/case.ts";
import { messageOf } from "./fixture/message-of.ts";
import { checkFixture, type ProviderFixture, type ProviderUnderTest } from "./fixture/provider.ts";

/** In real time, for a provider whose own clock cannot tell that it hangs. */
const TIME_LIMIT_MS = 30_000;

interface Failure {
  readonly status: "failed";
  readonly reason: string;
  /** The first seed that failed. */
  readonly seed: number;
  /** What the verifier holds against the provider. */
  readonly findings: readonly Finding[];
  /** The calls and callbacks that led up to the failure, oldest first. */
  readonly recentCalls: readonly string[];
}

/** A case, the page or guide of Microsoft's that it rests on, and how it ended. */
export type CaseResult = { readonly name: string; readonly rule: string } & (CaseOutcome | Failure);

/** Runs one case once, under the verifier. Rejects only if the provider gives no proper fixture. */
export async function runCase(
  { name, rule, run }: ConformanceCase,
  provider: ProviderUnderTest,
  { seed, chaos }: Parameters<ProviderUnderTest>[0],
): Promise<CaseResult> {
  const fixture = await inTime("Making the fixture", async () => provider({ seed, chaos }));
  checkFixture(fixture);
  const verifier = new Verifier();
  const reasons: string[] = [];
  let outcome: CaseOutcome | undefined;
  let callsAtFailure: readonly string[] | undefined;
  const onFailure = (): void => {
    callsAtFailure = verifier.log.lines();
  };
  try {
    outcome = await inTime("The case", () => run(verified(fixture, verifier), onFailure));
    if (!outcome) throw new Error("The fixture's run did not return the result of its argument.");
    verifier.finish();
  } catch (error) {
    reasons.push(messageOf(error));
  }

  // Some cases break a consumer's rule on purpose, to see the provider's answer.
  const findings = verifier.findings.filter(({ blames }) => blames === "provider");
  if (outcome && reasons.length + findings.length === 0) return { name, rule, ...outcome };
  reasons.push(...findings.map((found) => `${found.rule}, on ${found.object}: ${found.message}`));
  const recentCalls = findings[0]?.recentCalls ?? callsAtFailure ?? verifier.log.lines();
  return { name, rule, status: "failed", reason: reasons.join("\n"), seed, findings, recentCalls };
}

function verified(fixture: ProviderFixture, verifier: Verifier): ProviderFixture {
  const { hosts, toleranceNs, settleNs } = fixture;
  return {
    hosts: [verifier.wrap(hosts[0]), verifier.wrap(hosts[1])],
    run: (main) => fixture.run(main),
    toleranceNs,
    settleNs,
  };
}

async function inTime<T>(what: string, work: () => Promise<T>): Promise<T> {
  let timer: NodeJS.Timeout | undefined;
  const tooLate = new Promise<never>((_, reject) => {
    timer = setTimeout(
      () => reject(new Error(`${what} hangs: it has not ended after ${TIME_LIMIT_MS / 1000} s.`)),
      TIME_LIMIT_MS,
    );
  });
  try {
    return await Promise.race([work(), tooLate]);
  } finally {
    clearTimeout(timer);
  }
}
