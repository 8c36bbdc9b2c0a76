import { expect } from "vitest";
import { testUnderSeeds } from "../../../packages/consumer/test/support/seeds-rig.ts";
import { fanIn } from "../src/fan-in.ts";

testUnderSeeds("fan-in", async ({ seed, addHost }) => {
  const [server, ...clients] = Array.from({ length: 4 }, addHost);
  expect(await fanIn(server, clients, 2, seed % 2 === 0 ? "any" : "solicited")).toBe(3 * 2 * 8);
});
