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

/** The cases that break a consumer's rule on purpose, to see the provider's answer. */
const PROVOKED = {
  "invalid-moderation-mix": ["MAXULONG with an unreachable count is the invalid mix"],
  "call-out-of-order": ["a connector that is not connecting cannot complete"],
  "connection-reused": ["a connector cannot connect twice"],
  "wrong-kind-of-region": [
    "remote rights need a region that was prepared for them",
    "a call that fails ends a deferred chain, and has no completion",
  ],
  "over-limit": [
    "a CQ deeper than the maximum is refused",
    "a queue pair above any one maximum is refused",
    "a queue pair on a shared queue is refused above any one maximum",
    "oversized private data is refused",
    "a resized CQ keeps its entries",
    "a region cannot be prepared for too many pages",
    "a shared queue cannot be deeper than the maximum",
    "a shared queue can have the maximum depth and SGEs, and no more SGEs",
  ],
  "invalid-argument": [
    "an MDL chain with a gap is refused",
    "a registration longer than its buffer is refused",
    "a send from beyond its region fails",
    "a window cannot extend past its region",
  ],
};

test("the cases keep the consumer's rules, but for those that they provoke", async () => {
  const broken = [];
  for (const { name, run } of CONFORMANCE_CASES) {
    const [fixture, verifier] = [simulatedFixture(), new Verifier()];
    await run({ ...fixture, hosts: fixture.hosts.map((host) => verifier.wrap(host)) });
    for (const { rule, severity } of verifier.finish())
      if (severity === "error") broken.push([name, rule]);
  }
  expect(broken.filter(([name, rule]) => !PROVOKED[rule]?.includes(name))).toEqual([]);
  // Or a verifier that saw nothing would pass.
  expect(broken.map(([, rule]) => rule)).toContain("invalid-moderation-mix");
});
