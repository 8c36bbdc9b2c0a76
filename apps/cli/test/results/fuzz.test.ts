import { readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { jsonMutations, mutations, numRuns, seed } from "../../../../test/support/fuzzing.ts";
import { expectRefusal, ndkpi, save } from "../support/run-cli.ts";

/** A whole command takes longer than a reader does. */
const RUNS = numRuns / 5;
const RESULTS = ["simulate", "tune", "calibrate", "analyze", "explain", "conform", "test-driver"];

test.for([
  ...RESULTS.map((command) => [`${command}.json`, "show"]),
  ["machine.json", "simulate --constant 1000 --completions 3 --machine"],
])(
  "a stored %s, damaged, is used or refused in one line",
  { timeout: numRuns * 200 },
  async ([name, command]) => {
    const file = readFileSync(new URL(`../fixtures/v1/${name}`, import.meta.url));
    const run = (bytes) => ndkpi(`${command} ${save("damaged.json", bytes)}`);
    expect(await run(file)).toMatchObject({ status: 0 });
    // The command throws for any error that is not the user's.
    const property = fc.asyncProperty(
      fc.oneof(mutations(file), jsonMutations(file)),
      async (bytes) => {
        const outcome = await run(bytes);
        if (outcome.status === 2) expectRefusal(outcome, /^ndkpi: /);
        else expect(outcome.stdout).not.toMatch(/\b(NaN|undefined)\b|\[object /);
      },
    );
    await fc.assert(property, { seed, numRuns: RUNS });
  },
);
