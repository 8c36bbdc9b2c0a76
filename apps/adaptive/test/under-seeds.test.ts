import { DimPolicy } from "@ndkpi/consumer";
import { expect } from "vitest";
import { testUnderSeeds } from "../../../packages/consumer/test/support/seeds-rig.ts";
import { runPhases } from "../src/phases.ts";
import { RatePolicy } from "../src/rate-policy.ts";

// Long enough for a policy to change its mind, and for a stall to fill the sender's window.
const PHASES = [
  { messagesPerSecond: 300_000, messages: 160 },
  { messagesPerSecond: 10_000, messages: 8 },
];

testUnderSeeds("adaptive moderation", async ({ seed, addHost }) => {
  const policy = seed % 2 === 0 ? new DimPolicy() : new RatePolicy();
  const delaysNs = await runPhases(addHost(), addHost(), PHASES, (cq) => cq.adapt(policy));
  // A message too many, or a phase with none, would give NaN.
  expect(delaysNs.map((delayNs) => delayNs > 0)).toEqual([true, true]);
});
