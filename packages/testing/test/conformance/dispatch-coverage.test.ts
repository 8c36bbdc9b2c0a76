import { runConformance, Verifier } from "@ndkpi/testing";
import { expect, test } from "vitest";
import { CONFORMANCE_CASES } from "../../src/conformance/suite.ts";
import { interceptedProvider, simulatedFixture } from "../support/simulated-fixture.ts";

test("the cases call all 70 entries of the ten tables", async () => {
  const called = new Set();
  const { failed } = await runConformance(
    interceptedProvider(({ name, args, real }) => {
      if (name.startsWith("Ndk")) called.add(`${args[0].Header.ObjectType} ${name}`);
      return real(...args);
    }),
  );
  expect({ failed, entries: called.size }).toEqual({ failed: 0, entries: 70 });
});

test("the cases keep the consumer's rules, but for the one that a case provokes", async () => {
  const broken = [];
  for (const { name, run } of CONFORMANCE_CASES) {
    const [fixture, verifier] = [simulatedFixture(), new Verifier()];
    await run({ ...fixture, hosts: fixture.hosts.map((host) => verifier.wrap(host)) });
    for (const { rule, severity } of verifier.finish())
      if (severity === "error") broken.push([name, rule]);
  }
  expect(broken).toEqual([
    ["MAXULONG with an unreachable count is the invalid mix", "invalid-moderation-mix"],
  ]);
});
