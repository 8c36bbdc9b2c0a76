// For the other ndkpi packages alone: any release may change what is not in the index.

export * from "./index.ts";
export { neededOf } from "./seeds/needed.ts";
export { seedsAreExact } from "./seeds/seed-range.ts";
export { VerifiedRun } from "./seeds/verified-run.ts";
export { KINDS } from "./verifier/host-watch.ts";
export { isFailure } from "./verifier/is-failure.ts";
export { Request } from "./verifier/ledgers/request.ts";
export type { CallSite } from "./verifier/rules/check.ts";
export { RULES } from "./verifier/rules/rules.ts";
