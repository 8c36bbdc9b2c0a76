import type { StackFrame } from "../wasm/image.ts";

/** One mistake in a driver, however many seeds showed it. */
export interface DriverFinding {
  /** One of the verifier's rules, or of the kernel's. */
  readonly rule: string;
  readonly message: string;
  readonly fix: string;
  /** The first seed that showed it. */
  readonly seed: number;
  /** How many seeds did. */
  readonly seedCount: number;
  /** The driver's own frames, innermost first. */
  readonly stack: readonly StackFrame[];
}

/** A finding that ended its run, with what led to it under `seed`. */
export interface DriverFailureFinding extends DriverFinding {
  /** The freedoms without which it does not happen. */
  readonly neededFreedoms: readonly string[];
  /** The faults that had been injected. */
  readonly faults: readonly string[];
  /** Why the latest requests and connections had failed. */
  readonly causes: readonly string[];
  /** What the driver had printed with DbgPrint. */
  readonly debugOutput: readonly string[];
  /** The last calls and callbacks, oldest first. */
  readonly recentCalls: readonly string[];
}

export interface DriverReport {
  /** The C files that were compiled. */
  readonly files: readonly string[];
  /** The first seed. */
  readonly seed: number;
  /** How many seeds ran. A hang that takes seconds to show ends the test early. */
  readonly runs: number;
  readonly faults: boolean;
  /** The calls through dispatch tables, over all seeds. */
  readonly ndkCalls: number;
  readonly failures: readonly DriverFailureFinding[];
  readonly warnings: readonly DriverFinding[];
}
