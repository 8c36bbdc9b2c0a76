import { expect, test } from "vitest";
import { runCase } from "../../src/conformance/run-case.ts";
import { CONFORMANCE_CASES } from "../../src/conformance/suite.ts";
import { COMPLETIONS } from "../support/wrong-providers/completions.ts";
import { CONNECTIONS } from "../support/wrong-providers/connections.ts";
import { MANAGEMENT } from "../support/wrong-providers/management.ts";
import { MEMORY } from "../support/wrong-providers/memory.ts";
import { MODERATION } from "../support/wrong-providers/moderation.ts";
import { OBJECTS } from "../support/wrong-providers/objects.ts";
import { REQUESTS } from "../support/wrong-providers/requests.ts";

// A row breaks one rule: what it does, the provider, the case or cases that it fails, and the message.
const FAILURES = [OBJECTS, CONNECTIONS, REQUESTS, COMPLETIONS, MODERATION, MEMORY, MANAGEMENT]
  .flat()
  .flatMap(([fault, provider, cases, reason]) =>
    [cases].flat().map((name) => [fault, name, provider, reason]),
  );

// That the same wrapper passes every case when it alters nothing is in dispatch-coverage.test.ts.
test.for(FAILURES)("a provider that %s fails: %s", async ([, caseName, provider, reason]) => {
  const conformanceCase = CONFORMANCE_CASES.find(({ name }) => name === caseName);
  expect(await runCase(conformanceCase, provider, { seed: 1, chaos: false })).toMatchObject({
    status: "failed",
    reason: expect.stringMatching(reason),
  });
});

test("every case is shown to fail", () => {
  const shown = new Set(FAILURES.map(([, name]) => name));
  expect(CONFORMANCE_CASES.map(({ name }) => name).filter((name) => !shown.has(name))).toEqual([]);
});
