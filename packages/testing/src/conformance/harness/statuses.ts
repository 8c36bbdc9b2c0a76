import assert from "node:assert/strict";
import { type NTSTATUS, STATUS_SUCCESS, statusName } from "@ndkpi/types";
import { isFailure } from "../../verifier/is-failure.ts";

export function assertStatus(actual: NTSTATUS | undefined, expected: NTSTATUS): void {
  if (actual === expected) return;
  const name = actual === undefined ? "no status" : statusName(actual);
  assert.fail(`Expected ${statusName(expected)}, not ${name}.`);
}

export function assertSuccess(actual: NTSTATUS | undefined): void {
  assertStatus(actual, STATUS_SUCCESS);
}

/** For a failure that the pages do not name. */
export function assertFailure(actual: NTSTATUS): void {
  assert.ok(isFailure(actual), `Expected a failure, not ${statusName(actual)}.`);
}
