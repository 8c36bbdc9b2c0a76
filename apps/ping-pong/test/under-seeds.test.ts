import { expect } from "vitest";
import { testUnderSeeds } from "../../../packages/consumer/test/support/seeds-rig.ts";
import { pingPong } from "../src/ping-pong.ts";

// The sample checks each round's byte itself.
testUnderSeeds("ping-pong", async ({ seed, addHost }) => {
  const moderation = seed % 2 === 0 ? "off" : { intervalUs: 20, count: 16 };
  expect(await pingPong(addHost(), addHost(), moderation, 20)).toBeGreaterThan(0);
});
