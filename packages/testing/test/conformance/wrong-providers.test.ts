import { expect, test } from "vitest";
import { runCase } from "../../src/conformance/run-case.ts";
import { CONFORMANCE_CASES } from "../../src/conformance/suite.ts";
import { WRONG_PROVIDERS } from "../support/wrong-providers.ts";

// That the same wrapper passes every case when it alters nothing is in dispatch-coverage.test.ts.
test.for(WRONG_PROVIDERS)("a provider fails if it %s", async ([, provider, caseName, reason]) => {
  const conformanceCase = CONFORMANCE_CASES.find(({ name }) => name === caseName);
  expect(await runCase(conformanceCase, provider, { seed: 1, chaos: false })).toMatchObject({
    status: "failed",
    reason: expect.stringMatching(reason),
  });
});
