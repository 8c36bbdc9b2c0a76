import type { RuleName } from "./rules/rules.ts";

/** A broken rule. Each rule is reported once for an object. */
export interface Finding {
  readonly rule: RuleName;
  readonly blames: "consumer" | "provider";
  readonly severity: "error" | "warning";
  /** Such as "host1 CQ 2". */
  readonly object: string;
  readonly atNs: number;
  readonly message: string;
  readonly fix: string;
  /** The calls and callbacks that led up to it, oldest first. */
  readonly recentCalls: readonly string[];
}
