import { inspect } from "node:util";
import { DriverFailure } from "@ndkpi/driver";
import { expect, test } from "vitest";

test("a printed failure does not repeat its report, and its JSON still has it", () => {
  const report = {
    files: ["a.c"],
    seed: 1,
    runs: 1,
    faults: false,
    ndkCalls: 0,
    failures: [],
    warnings: [],
  };
  const failure = new DriverFailure(report, null);
  expect(inspect(failure, { depth: 5 })).not.toContain("ndkCalls");
  expect(failure.report).toBe(report);
  expect(JSON.parse(JSON.stringify(failure)).report).toEqual(report);
});
