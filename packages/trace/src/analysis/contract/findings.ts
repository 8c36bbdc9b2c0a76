import { MAX_LISTED_BREACHES } from "../../diagnostics/limits.ts";
import { counted } from "../../diagnostics/wording.ts";

/** "cannot tell" means that the file lacks what a rule needs. It is never a pass. */
export type Verdict = "passed" | "breached" | "cannot tell";

export type ContractRule =
  | "interval-exceeded"
  | "count-exceeded"
  | "interrupt-without-arm"
  | "arm-not-satisfied"
  | "settings-not-applied";

export interface Breach {
  /** From the recording's first event. */
  readonly atNs: number;
  readonly rule: ContractRule;
  readonly message: string;
}

export interface ContractCheck {
  /** "breached" if any rule was, else "cannot tell" if any rule could not be judged. */
  readonly verdict: Verdict;
  readonly rules: readonly {
    readonly rule: ContractRule;
    readonly verdict: Verdict;
    readonly reason: string;
  }[];
  readonly breachCount: number;
  /** In order of time. Past a stated limit they are only counted. */
  readonly breaches: readonly Breach[];
}

const KEPT: Record<ContractRule, string> = {
  "interval-exceeded": "No interrupt came later than the interval allows.",
  "count-exceeded": "No interrupt came later than the count allows.",
  "interrupt-without-arm": "The CQ was armed before every interrupt since its first recorded arm.",
  "arm-not-satisfied": "Whenever the CQ was armed with new entries in it, an interrupt followed.",
  "settings-not-applied": "No interrupt waited under settings that should have been replaced.",
};
const RULES: readonly ContractRule[] = Object.keys(KEPT) as ContractRule[];

/** Why a rule cannot be judged. */
export interface Lack {
  readonly reason: string;
  /** Whether what looks like a breach may only be the missing events. */
  readonly voidsBreaches: boolean;
}

/** How many more breaches the sources of one recording may list between them. */
export interface Allowance {
  left: number;
}

export function worstVerdict(verdicts: readonly Verdict[]): Verdict {
  if (verdicts.includes("breached")) return "breached";
  return verdicts.includes("cannot tell") ? "cannot tell" : "passed";
}

/** Gathers one source's breaches and doubts, and turns them into a verdict for each rule. */
export class Findings {
  readonly #breaches: Map<ContractRule, { count: number; listed: Breach[] }> = new Map();
  readonly #doubts: Map<ContractRule, string> = new Map();
  readonly #listing: Allowance;

  constructor(listing: Allowance) {
    this.#listing = listing;
  }

  /** Only a breach that is listed is put into words, which is slow. */
  breach(rule: ContractRule, atNs: number, describe: () => string): void {
    const found = this.#breaches.get(rule) ?? { count: 0, listed: [] };
    this.#breaches.set(rule, found);
    if (found.count++ >= MAX_LISTED_BREACHES) return;
    if (this.#listing.left-- > 0 || found.count === 1)
      found.listed.push({ atNs, rule, message: describe() });
  }

  /** The first doubt of a rule is its reason. */
  doubt(rule: ContractRule, describe: () => string): void {
    if (!this.#doubts.has(rule)) this.#doubts.set(rule, describe());
  }

  conclude(lackOf: (rule: ContractRule) => Lack | undefined): ContractCheck {
    const rules = RULES.map((rule) => ({ rule, ...this.#judge(rule, lackOf(rule)) }));
    const upheld = rules.flatMap(({ rule, verdict }) =>
      verdict === "breached" ? (this.#breaches.get(rule) ?? []) : [],
    );
    return {
      verdict: worstVerdict(rules.map(({ verdict }) => verdict)),
      rules,
      breachCount: upheld.reduce((sum, { count }) => sum + count, 0),
      breaches: upheld
        .flatMap(({ listed }) => listed)
        .sort((a, b) => a.atNs - b.atNs)
        .slice(0, MAX_LISTED_BREACHES),
    };
  }

  #judge(rule: ContractRule, lack: Lack | undefined): { verdict: Verdict; reason: string } {
    const found = this.#breaches.get(rule);
    if (found && !lack?.voidsBreaches)
      return {
        verdict: "breached",
        reason: `Broken ${found.count === 1 ? "once" : counted(found.count, "time")}.`,
      };
    const reason = lack?.reason ?? this.#doubts.get(rule);
    return reason ? { verdict: "cannot tell", reason } : { verdict: "passed", reason: KEPT[rule] };
  }
}
